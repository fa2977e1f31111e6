"""Finds a project's errors and failing examples, as `rhparse check` does, but the open files' first."""

from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from time import monotonic

from attrs import evolve

from rhparse.dsl.compiler import Grammar, compile_grammar
from rhparse.dsl.examples import Example
from rhparse.dsl.syntax import Node
from rhparse.lsp.documents import Documents
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.support.errors import GrammarError, Place, Problem, RhparseError
from rhparse.training.examples import check_example, check_pin

# How long examples run before what they have shown so far is reported.
SECONDS_BETWEEN_REPORTS = 0.3
# A change to these leaves the tokeniser and the tagger as they are, which are slow to make.
AFTER_TAGGING = frozenset(
    {"block", "test_extension", "network", "extension", "arcs", "layer", "revision", "named_pattern"}
    | {"relation", "relation_extension", "penn", "suite", "case", "pin", "edition", "edition_names"}
)
WITHOUT_PYTHON = "The project's tests in Python were not run; `rhparse lsp --allow-python DIR` runs them."

Check = Callable[[Example, Pipeline], Iterator[Problem]]


class Checker:
    """For one project. One thread at a time may check, while any reads `pipeline`."""

    def __init__(self, runs_python: bool) -> None:
        self._runs_python = runs_python
        # The latest that compiled.
        self.pipeline: Pipeline | None = None
        self._words: object = None

    def check(self, documents: Documents, edited: Path) -> Iterator[list[Problem] | None]:
        """Gives all the problems so far when they are worth reporting, and None where it can be stopped."""
        problems: list[Problem] = []
        try:
            project, levels = documents.project, documents.levels()
            grammar = compile_grammar(levels, project.python_tests() if self._runs_python else [])
            problems += [*grammar.warnings, *grammar.declarations.notes]
            yield None
            pipeline = self._load(project, levels, grammar)
            lacks_python = not self._runs_python and bool(project.python_files())
            reported = monotonic()
            for failures in _run_examples(pipeline, {node.source.name for node in levels[-1]}, edited):
                problems += map(_as_doubtful, failures) if lacks_python else failures
                is_due = monotonic() - reported > SECONDS_BETWEEN_REPORTS
                reported = monotonic() if is_due else reported
                yield list(problems) if is_due else None
        except GrammarError as error:
            problems += error.problems
        except RhparseError as error:
            problems.append(Problem(Place(str(edited), 0, 0, ""), str(error), ""))
        yield problems

    def _load(self, project: Project, levels: list[list[Node]], grammar: Grammar) -> Pipeline:
        models = [(file, file.stat().st_mtime_ns) for file in project.files() if file.suffix.lower() != ".rh"]
        words = models, [_shape(node) for node in chain(*levels) if node.kind not in AFTER_TAGGING]
        self.pipeline = Pipeline(project, Options(), grammar, self.pipeline if words == self._words else None)
        self._words = words
        return self.pipeline


def _shape(node: Node) -> object:
    return node.kind, node.text, [_shape(child) for child in node.children]


def _run_examples(pipeline: Pipeline, own_files: set[str], edited: Path) -> Iterator[list[Problem]]:
    grammar = pipeline.grammar
    checks: list[tuple[Example, Check]] = [(example, check_example) for example in grammar.examples]
    checks += [(pin, check_pin) for pin in grammar.pins]
    for example, check in sorted(checks, key=lambda each: each[0].node.source.name != str(edited)):
        if example.node.source.name in own_files:
            failures = list(check(example, pipeline))
            if not example.is_known_failure:
                yield failures
            elif not failures:
                yield [
                    Problem(example.node.place, "this known failure now passes", "Remove 'known'.", "note")
                ]


def _as_doubtful(failure: Problem) -> Problem:
    return evolve(failure, severity="warning", advice=f"{failure.advice} {WITHOUT_PYTHON}")
