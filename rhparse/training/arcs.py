"""The arcs of a derivation with the tests behind their scores, and the arcs in which two parses differ."""

from collections.abc import Iterator
from typing import Any

from attrs import frozen

from rhparse.core.encodings import position_of
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.dsl.blocks import Test
from rhparse.dsl.syntax import Node
from rhparse.pipeline import choices
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Dependency

# What the training commands return: plain data, ready for JSON.
Record = dict[str, Any]
# UD's relation for marks, which follow the rest of the tree.
PUNCTUATION = "punct"


@frozen(eq=False)
class ScoredArc:
    analysis: Analysis
    parent: ParsePath
    step: ParsePath
    depth: int

    @property
    def key(self) -> tuple[int, ...]:
        """Arcs are the same decision if they join the same heads in the same way, whatever their length."""
        step, child = self.step, self.step.child()
        own_score = child.score if self.is_chunk else 0
        return (
            self.parent.category,
            self.parent.head,
            step.function,
            child.category,
            child.start,
            child.head,
            step.context_score,
            own_score,
        )

    @property
    def is_chunk(self) -> bool:
        return self.step.child().category < self.analysis.grammar.symbols.chunk_count

    @property
    def tests(self) -> list[Test]:
        applies = self.step.arc >= 0 and self.analysis.stages.options.preferences
        return self.analysis.grammar.networks.arc_sources[self.step.arc].tests if applies else []

    def focused(self) -> Machine:
        """The machine as the arc's tests saw it."""
        machine = self.analysis.machine()
        machine.focus(self.step.previous or self.parent, self.step.child(), self.step.function)
        return machine

    def fired(self) -> list[tuple[Test, int]]:
        """Each test that gives something other than 0, whether or not another overrules it."""
        machine = self.focused()
        values = ((test, test.value(machine)) for test in self.tests)
        return [(test, value) for test, value in values if value]

    def blocking(self) -> list[Test]:
        """The tests that give it -1."""
        return [test for test, value in self.fired() if value < 0] if self.step.context_score < 0 else []

    @property
    def can_be_tested(self) -> bool:
        return self.step.arc >= 0 and not self.analysis.grammar.networks.arcs[self.step.arc].spliced

    def record(self) -> Record:
        grammar, step, child = self.analysis.grammar, self.step, self.step.child()
        words = self.analysis.segment.words
        place = grammar.networks.arc_sources[step.arc].node.place if step.arc >= 0 else None
        return {
            "depth": self.depth,
            "parent": grammar.category_names[self.parent.category],
            "parent_head": words[position_of(self.parent.head)],
            "category": grammar.category_names[child.category],
            "function": grammar.function_names[step.function],
            "start": child.start,
            "end": child.end,
            "text": " ".join(words[child.start : child.end]),
            "tps": step.score,
            "ps": child.score,
            "crs": step.context_score,
            "off_best": self.is_chunk and child.score < 0,
            "file": place and place.file,
            "line": place and place.line,
            "tests": [
                {
                    "name": test.name,
                    "score": value,
                    **where(test.node),
                    "extended": list(map(where, test.extensions)),
                }
                for test, value in self.fired()
            ],
        }


def dependencies(analysis: Analysis) -> list[Dependency]:
    pairs = zip(analysis.columns.relations, analysis.columns.heads, strict=True)
    return [Dependency(relation, head, position) for position, (relation, head) in enumerate(pairs, 1)]


def where(node: Node) -> Record:
    return {"file": node.source.name, "line": node.line, "end_line": max(node.line, node.end_line)}


def scored_arcs(analysis: Analysis) -> list[ScoredArc]:
    """The arcs above the chunks, parents first. Of an over-long sentence, those of its first piece."""
    chunk_count = analysis.grammar.symbols.chunk_count

    def under(node: ParsePath, depth: int) -> Iterator[ScoredArc]:
        for step in node.steps():
            yield ScoredArc(analysis, node, step, depth)
            if step.child().category >= chunk_count:
                yield from under(step.child(), depth + 1)

    return list(under(analysis.roots[0], 0))


def differing_arcs(one: Analysis, other: Analysis) -> tuple[list[ScoredArc], list[ScoredArc]]:
    left, right = scored_arcs(one), scored_arcs(other)
    shared = {arc.key for arc in left} & {arc.key for arc in right}
    return [arc for arc in left if arc.key not in shared], [arc for arc in right if arc.key not in shared]


def offers_taken(parse: Analysis, instead_of: Analysis) -> list[choices.Option]:
    """The offered chunks and cuts that one parse uses and another does not, as the other's tests saw them."""

    def taken(analysis: Analysis) -> set[tuple[str, int]]:
        chunks = [arc.step.child() for arc in scored_arcs(analysis) if arc.is_chunk]
        used = {(chunk.start, chunk.end, chunk.head, chunk.score) for chunk in chunks}
        return {
            (name, position_of(word))
            for chunk, (name, word) in analysis.pieces[0].origins.items()
            if (chunk.start, chunk.end, chunk.head, chunk.score) in used
            and name not in analysis.grammar.symbols.tags
        }

    new = taken(parse) - taken(instead_of)
    return (
        [option for option in choices.offers(instead_of) if (option.block[1], option.position) in new]
        if new
        else []
    )


def tests_favouring(winner: Analysis, loser: Analysis) -> list[tuple[Test, int]]:
    """The tests that put one parse ahead: its own +1s and the other's -1s, where the two differ."""
    balance: dict[tuple[Test, int], int] = {}
    for arcs, side in zip(differing_arcs(winner, loser), (1, -1), strict=True):
        for arc in arcs:
            for test, value in arc.fired() if arc.step.context_score else ():
                if value == arc.step.context_score:
                    balance[test, value] = balance.get((test, value), 0) + side * value
    return [fired for fired, lead in balance.items() if lead > 0]
