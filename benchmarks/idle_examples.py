"""Lists the tests, shallow rules and revisions whose examples all pass without them, and so show nothing.

    python benchmarks/idle_examples.py [--project DIR]

It fails if there is one. The grammar is compiled once, and each rule is switched off in its tables.
"""

import argparse
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path

from rhparse.core.program import NO
from rhparse.core.tables import Tests
from rhparse.dsl.blocks import BLOCK_TYPES, DEPENDENT, INDEPENDENT, LABEL, OFFER, Test, table_of
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.examples import read_examples
from rhparse.dsl.syntax import Node
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.training.examples import check_example


def replace(undo: ExitStack, owner: object, attribute: str, value: object) -> None:
    undo.callback(setattr, owner, attribute, getattr(owner, attribute))
    setattr(owner, attribute, value)


@contextmanager
def without_test(grammar: Grammar, node: Node) -> Iterator[None]:
    def others(tests: list[Test], block_types: tuple[str, ...]) -> Tests:
        return table_of({test: test.address for test in tests if test.node is not node}, block_types)

    choices = grammar.choices
    tables = [
        (choices.offers, choices.blocks.of_type(OFFER)),
        (choices.labels, choices.blocks.of_type(LABEL)),
    ]
    with ExitStack() as undo:
        for arc, source in zip(grammar.networks.arcs, grammar.networks.arc_sources, strict=True):
            if any(test.node is node for test in source.tests):
                replace(undo, arc, "independent", others(source.tests, INDEPENDENT))
                replace(undo, arc, "dependent", others(source.tests, DEPENDENT))
        for table, tests in tables:
            undo.callback(table.update, dict(table))
            table.update({key: others(tests[key], BLOCK_TYPES) for key in table})
        if choices.bracketing:
            table = choices.bracketing.tests
            undo.callback(table.update, dict(table))
            table.update({key: others(choices.blocks.for_arc(*key).tests, INDEPENDENT) for key in table})
        yield


@contextmanager
def without_shallow_rule(grammar: Grammar, node: Node) -> Iterator[None]:
    shallow = grammar.shallow
    with ExitStack() as undo:
        for layer in (*shallow.word_layers, *shallow.chunk_layers):
            for rule in layer.all_rules():
                if shallow.sources[rule.number] is node:
                    replace(undo, rule, "condition", NO)
        yield


@contextmanager
def without_revision(grammar: Grammar, node: Node) -> Iterator[None]:
    every = list(grammar.revisions)
    grammar.revisions[:] = [revision for revision in every if revision.node is not node]
    try:
        yield
    finally:
        grammar.revisions[:] = every


SWITCHES: dict[str, Callable[[Grammar, Node], AbstractContextManager[None]]] = {
    "test": without_test,
    "rule": without_shallow_rule,
    "revision": without_revision,
}


def idle_rules(pipeline: Pipeline) -> Iterator[tuple[Node, str]]:
    """Each rule that no example shows at work, and why."""
    for kind, without in SWITCHES.items():
        for node in pipeline.grammar.declarations.all(kind):
            examples = read_examples(node)
            with without(pipeline.grammar, node):
                is_needed = any(any(check_example(example, pipeline)) for example in examples)
            if not is_needed:
                yield node, "its examples pass without it" if examples else "it has no example"


def main() -> int:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("--project", type=Path)
    pipeline = Pipeline(Project.open(options.parse_args().project), Options())
    idle = list(idle_rules(pipeline))
    for node, reason in idle:
        print(f"{node.place}: {node.name}: {reason}")
    total = sum(len(pipeline.grammar.declarations.all(kind)) for kind in SWITCHES)
    print(f"Idle: {len(idle)} of {total} rules.")
    return 1 if idle else 0


if __name__ == "__main__":
    raise SystemExit(main())
