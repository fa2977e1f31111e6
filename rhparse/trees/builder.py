"""Builds the tree that users see from a derivation."""

from collections.abc import Callable, Iterator
from pathlib import PurePath

from rhparse.core.encodings import EARLY_END, FAILED_CONDITION, HEAD, NO_ARC, ROBUST_ARC
from rhparse.core.paths import ParsePath
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.syntax import Node
from rhparse.trees.tree import Token, Tree


class TreeBuilder:
    def __init__(
        self,
        grammar: Grammar,
        tokens: tuple[Token, ...],
        offset: int,
        confidence: Callable[[ParsePath], float] | None,
    ) -> None:
        self._grammar = grammar
        self._tokens = tokens
        self._offset = offset
        self._confidence = confidence
        self._is_licensed: dict[ParsePath, bool] = {}

    def build(self, node: ParsePath, function: str, score: int, is_fragment: bool = False) -> Tree:
        start, end = node.start + self._offset, node.end + self._offset
        has_fragments = self._confidence is not None and not self._licensed(node)
        children, relaxed = [], []
        for step, total, is_spliced in self._steps(node, 0):
            relaxed += self._relaxations(step) if step.relaxed else []
            if not is_spliced:
                name = self._grammar.function_names[step.function]
                children.append(
                    self.build(step.child(), name, total, has_fragments and self._licensed(step.child()))
                )
        return Tree(
            self._grammar.category_names[node.category],
            function,
            score,
            start,
            end,
            tuple(children),
            None if node.arcs else self._tokens[start],
            bool(relaxed),
            tuple(dict.fromkeys(filter(None, relaxed))),
            round(self._confidence(node), 3) if is_fragment and self._confidence else None,
        )

    def _steps(self, node: ParsePath, earlier_score: int) -> Iterator[tuple[ParsePath, int, bool]]:
        """Each arc with its total score, and whether the arcs of its reference follow in its place."""
        for step in node.steps():
            child, arcs = step.child(), self._grammar.networks.arcs
            is_spliced = step.function == HEAD and step.arc >= 0 and arcs[step.arc].spliced and child.arcs > 0
            yield step, earlier_score + step.score, is_spliced
            if is_spliced:
                yield from self._steps(child, earlier_score + step.score - child.score)

    def _licensed(self, node: ParsePath) -> bool:
        if node not in self._is_licensed:
            steps = node.steps()
            is_relaxed = any(step.relaxed for step in steps)
            self._is_licensed[node] = not is_relaxed and all(map(self._licensed, map(ParsePath.child, steps)))
        return self._is_licensed[node]

    def _relaxations(self, step: ParsePath) -> list[str]:
        """What a step sets aside. Fragments that are merely glued have "", as no one constraint failed."""
        grammar, networks = self._grammar, self._grammar.networks
        arc = f"{grammar.category_names[step.child().category]} as {grammar.function_names[step.function]}"
        how, found = step.relaxed % EARLY_END, []
        if how in (ROBUST_ARC, FAILED_CONDITION):
            what = f"{networks.arcs[step.arc].strategy} arc" if how == ROBUST_ARC else "the condition on"
            found.append(f"{what} {arc} ({_place(networks.arc_sources[step.arc].node)})")
        elif how == NO_ARC and step.previous:
            state = step.previous.state
            found.append(f"no arc {arc} at state {networks.states[state].name}" if state >= 0 else "")
        if step.relaxed >= EARLY_END:
            place = _place(networks.state_headers[step.state])
            found.append(f"no end at state {networks.states[step.state].name} ({place})")
        return found


def _place(node: Node) -> str:
    # The file's name alone, so that the output is the same wherever rhparse is installed.
    return f"{PurePath(node.source.name).name}:{node.line}"
