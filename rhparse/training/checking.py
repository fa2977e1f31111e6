"""Lints a grammar and runs its examples."""

from attrs import Factory, define

from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.robust.model import fingerprint
from rhparse.support.errors import GrammarError, GrammarSyntaxError, Place, Problem
from rhparse.training.examples import check_example, check_pin


@define
class CheckResult:
    problems: list[Problem]
    examples: int = 0
    failed_examples: int = 0
    known_failures: int = 0
    notes: list[Problem] = Factory(list)


def check(project: Project, options: Options) -> CheckResult:
    try:
        grammar = project.compile()
    except GrammarSyntaxError:
        raise
    except GrammarError as error:
        return CheckResult(list(error.problems))
    pipeline = Pipeline(project, options, grammar)
    result = CheckResult(list(grammar.warnings), len(grammar.examples))
    for example in grammar.examples:
        problems = list(check_example(example, pipeline))
        if not example.is_known_failure:
            result.problems += problems
            result.failed_examples += bool(problems)
        elif problems:
            result.known_failures += 1
        else:
            message = f"the known failure '{example.owner}' now passes"
            result.notes.append(Problem(example.node.place, message, "Remove 'known' to keep it so.", "note"))
    result.notes += _stale_model(pipeline)
    result.problems += [problem for pin in grammar.pins for problem in check_pin(pin, pipeline)]
    return result


def _stale_model(pipeline: Pipeline) -> list[Problem]:
    models = pipeline.stages.tools.models
    if models.path is None or models.model.fingerprint == fingerprint(pipeline.grammar):
        return []
    message = "the robust stage's model is stale: the networks or chunk rules have changed since it was built"
    advice = "It goes on working without the changes. `rhparse build robust` takes them in."
    return [Problem(Place(str(models.path), 0, 0, ""), message, advice, "note")]
