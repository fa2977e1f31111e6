"""Lints a grammar and runs its examples."""

from attrs import Factory, define

from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.support.errors import GrammarError, GrammarSyntaxError, Problem
from rhparse.training.examples import check_example, check_pin, is_own, without_own_revisions


@define
class CheckResult:
    problems: list[Problem]
    examples: int = 0
    failed_examples: int = 0
    known_failures: int = 0
    notes: list[Problem] = Factory(list)


def check(project: Project, options: Options) -> CheckResult:
    try:
        grammar = project.compile(warn=False)
    except GrammarSyntaxError:
        raise
    except GrammarError as error:
        return CheckResult(list(error.problems))
    pipeline = Pipeline(project, options, grammar)
    result = CheckResult(
        list(grammar.warnings), len(grammar.examples), notes=list(grammar.declarations.notes)
    )
    plain = without_own_revisions(pipeline)
    for example in grammar.examples:
        problems = list(check_example(example, pipeline if is_own(example.node, project) else plain))
        if not example.is_known_failure:
            result.problems += problems
            result.failed_examples += bool(problems)
        elif problems:
            result.known_failures += 1
        else:
            message = f"the known failure '{example.owner}' now passes"
            result.notes.append(Problem(example.node.place, message, "Remove 'known' to keep it so.", "note"))
    result.problems += [problem for pin in grammar.pins for problem in check_pin(pin, pipeline)]
    return result
