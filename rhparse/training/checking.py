"""Lints a grammar and runs its examples."""

from attrs import frozen

from rhparse.engine import Engine, Options
from rhparse.errors import GrammarError, GrammarSyntaxError, Problem
from rhparse.parser import Pipeline
from rhparse.project import Project
from rhparse.training.examples import check_example


@frozen
class CheckResult:
    problems: list[Problem]
    examples: int
    failed_examples: int


def check(project: Project, options: Options) -> CheckResult:
    try:
        grammar = project.compile()
    except GrammarSyntaxError:
        raise
    except GrammarError as error:
        return CheckResult(list(error.problems), 0, 0)
    pipeline = Pipeline(Engine(project, options, grammar))
    failures = [list(check_example(example, pipeline)) for example in grammar.examples]
    problems = [*grammar.warnings, *(problem for found in failures for problem in found)]
    return CheckResult(problems, len(failures), sum(map(bool, failures)))
