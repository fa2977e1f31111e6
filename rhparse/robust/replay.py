"""Runs a context-free derivation through the networks, relaxing whatever stands in its way.

That gives each phrase its heads, flags, registers and scores, and records what the grammar did not license.
"""

from rhparse.core.encodings import EARLY_END, FAILED_CONDITION, NO_ARC, NO_FUNCTION
from rhparse.core.paths import ParsePath
from rhparse.core.program import NO
from rhparse.core.tables import Arc
from rhparse.overlay.pruning import best_first
from rhparse.robust.chart import Chart
from rhparse.robust.unpacking import Derivation


class Replayer:
    def __init__(self, chart: Chart) -> None:
        self._grammar = chart.grammar
        self._machine = chart.machine
        self._overlay = chart.overlay("", 1)

    def replay(self, derivation: Derivation | ParsePath) -> ParsePath:
        if isinstance(derivation, ParsePath):
            return derivation
        functions = self._grammar.symbols.functions
        children = [(functions[function], self.replay(child)) for function, child in derivation.children]
        return self.phrase(self._grammar.symbols.categories[derivation.category], children)

    def phrase(self, category: int, children: list[tuple[int, ParsePath]]) -> ParsePath:
        """The path over these children, with these functions, that relaxes least."""
        paths = [ParsePath().at(category, children[0][1].start)]
        paths[0].state = self._grammar.networks.entries[category]
        for function, child in children:
            best: dict[int, ParsePath] = {}
            for longer in best_first([step for path in paths for step in self._steps(path, function, child)]):
                best.setdefault(longer.state, longer)
            paths = list(best.values())
        for path in paths:
            final = self._grammar.networks.states[path.state].final
            self._machine.focus(path, path, NO_FUNCTION)
            if final == NO or not self._machine.run(final):
                path.relax(EARLY_END)
        return best_first(paths)[0]

    def _steps(self, path: ParsePath, function: int, child: ParsePath) -> list[ParsePath]:
        def fitting(arcs: list[Arc]) -> list[Arc]:
            return [arc for arc in arcs if arc.label == child.category and arc.function == function]

        networks = self._grammar.networks
        if arcs := fitting(networks.states[path.state].arcs):
            return [self._cross(path, arc, child) for arc in arcs]
        # The network may have such an arc at another state, and then goes on from that arc's target.
        states = (state for state in networks.states if state.category == path.category)
        steps = [self._overlay.force(path, arc, child) for state in states for arc in fitting(state.arcs)]
        if not steps:
            steps = [ParsePath()]
            steps[0].follow(path, child, function, function in self._grammar.symbols.content_functions)
            steps[0].state = path.state
        for step in steps:
            step.relax(NO_ARC)
        return steps

    def _cross(self, path: ParsePath, arc: Arc, child: ParsePath) -> ParsePath:
        self._machine.focus(path, child, arc.function)
        holds = self._machine.run(arc.pretest) and self._machine.run(arc.filter)
        longer = self._overlay.force(path, arc, child)
        if not holds:
            longer.relax(FAILED_CONDITION)
        return longer
