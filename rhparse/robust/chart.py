"""The chart that all robust strategies share: what a failed parse left, filled out with fragments."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from attrs import Factory, define

from rhparse.core.encodings import FRAGMENT, HEAD, NO_ARC
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.core.scene import Scene
from rhparse.dsl.compiler import Grammar
from rhparse.overlay.control import Overlay
from rhparse.overlay.guide import Guide
from rhparse.robust.model import ModelFile

# The edges that begin at each position.
Edges = list[list[ParsePath]]


class OutOfSteps(Exception):
    """A strategy has used up its budget."""


@define
class Tools:
    """What the robust stage keeps from one sentence to the next."""

    grammar: Grammar
    preferences: bool
    max_steps: int
    models: ModelFile
    # What the strategies have worked out from the model and the grammar.
    derived: dict[object, Any] = Factory(dict)
    _untouched: dict[str, set[int]] = Factory(dict)

    def untouched_by(self, strategy: str) -> set[int]:
        """The categories in which no arc of a strategy can occur, however deep."""
        if strategy not in self._untouched:
            untouched, known = set(self.grammar.networks.entries), 0
            while known != len(untouched):
                known, touched = len(untouched), self.grammar.networks.entries.keys() - untouched
                untouched -= {
                    state.category
                    for state in self.grammar.networks.states
                    if any(arc.strategy or arc.label in touched for arc in state.arcs_under(strategy))
                }
            self._untouched[strategy] = untouched
        return self._untouched[strategy]


class Chart:
    """Filling it takes one step budget, and each strategy gets another."""

    def __init__(
        self,
        tools: Tools,
        attempt: Overlay,
        chunks: list[ParsePath],
        lattice: list[ParsePath],
        widen: Callable[[int, bool], tuple[Machine, list[ParsePath]]],
    ) -> None:
        self.tools = tools
        self.grammar = tools.grammar
        self.attempt = attempt
        self.machine = attempt.machine
        self.length = attempt.length
        self.chunks = chunks
        self.lattice = lattice
        # Gives a machine whose scene has more readings, and the lattice of that scene.
        self._widen = widen
        self._wider_scenes: dict[ParsePath, Scene] = {}
        # The paths that one strategy has found and the next can use.
        self.derived: dict[object, list[list[ParsePath]]] = {}
        # The steps of the strategies. Those that fill the chart are counted by `attempt`.
        self.steps = 0
        self.steps_left = tools.max_steps

    @cached_property
    def edges(self) -> Edges:
        """The fragments and the chunks. The chunks alone make a path through the sentence."""
        grammar, attempt = self.grammar, self.attempt
        attempt.max_steps = attempt.steps + self.tools.max_steps
        edges = by_start(self.lattice, self.length)
        phrases = [category for category in grammar.fragments if category >= grammar.symbols.chunk_count]
        # From right to left, so that each invocation finds what it needs in the cache.
        for start in reversed(range(self.length)):
            if edges[start]:
                for category in phrases:
                    edges[start] += attempt.invoke(category, start, 0)
        return edges

    def passive_edges(self) -> list[ParsePath]:
        """Every constituent that the grammar has built, fragment or not."""
        return [edge for finals in (self.edges and self.attempt.cache) if finals for edge in finals]

    def spend(self, steps: int) -> None:
        self.steps += steps
        self.steps_left -= steps
        if self.steps_left < 0:
            raise OutOfSteps

    def is_phrase(self, edge: ParsePath) -> bool:
        return edge.category in self.grammar.fragments

    def glue(self, fragments: list[ParsePath], function: int = FRAGMENT) -> ParsePath:
        """A root over a path of edges. The first of the best-ranked category is its head."""
        ranks = self.grammar.fragments
        head = min(fragments, key=lambda fragment: ranks.get(fragment.category, len(ranks)))
        root = ParsePath().at(self.grammar.root, 0)
        for fragment in fragments:
            longer = ParsePath()
            longer.follow(root, fragment, HEAD if fragment is head else function, False)
            longer.relax(NO_ARC)
            root = longer
        return root

    def scene_of(self, tree: ParsePath) -> Scene:
        return self._wider_scenes.get(tree, self.machine.scene)

    def overlay(self, strategy: str, keep: int) -> Overlay:
        """A new search of the same lattice, under the same guide."""
        overlay = self._overlay_on(self.machine, self.lattice, strategy, keep)
        overlay.guide = self.attempt.guide
        return overlay

    def _overlay_on(self, machine: Machine, lattice: list[ParsePath], strategy: str, keep: int) -> Overlay:
        outlooks = self.grammar.outlooks[strategy]
        return Overlay(outlooks, machine, lattice, "safe", self.tools.preferences, keep, self.steps_left)

    def parse_again(self, overlay: Overlay, n: int) -> list[ParsePath]:
        """The best full parses that a new search finds."""
        overlay.max_steps = self.steps_left
        parses = overlay.full_parses()
        # What it found before its budget ran out is still a parse.
        self.steps += overlay.steps
        self.steps_left -= overlay.steps
        return parses[:n]

    def parse_wider(self, n: int, margins: int, every_reading: bool) -> list[ParsePath]:
        """The same with a wider lattice."""
        machine, lattice = self._widen(margins, every_reading)
        if not lattice:
            return []
        overlay, guide = self._overlay_on(machine, lattice, "", n), self.attempt.guide
        if guide is not None:
            overlay.guide = Guide(self.grammar, machine, guide.heads, guide.relations, guide.weights)
        parses = self.parse_again(overlay, n)
        self._wider_scenes |= dict.fromkeys(parses, machine.scene)
        return parses


def by_start(edges: list[ParsePath], length: int) -> Edges:
    starting: Edges = [[] for _ in range(length)]
    for edge in edges:
        starting[edge.start].append(edge)
    return starting
