"""A project's pinned decisions, found by the text of their sentence."""

from collections import defaultdict

from rhparse.dsl.compiler import Grammar
from rhparse.dsl.examples import Example
from rhparse.pipeline.constraints import Constraints
from rhparse.support.errors import RhparseError
from rhparse.support.files import log


class Pins:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._by_text: dict[str, list[Example]] = defaultdict(list)
        for pin in grammar.pins:
            self._by_text[self._key(pin.text.split())].append(pin)

    def of(self, words: list[str]) -> list[Example]:
        return self._by_text.get(self._key(words), []) if self._by_text else []

    def constraints(self, pins: list[Example], words: list[str]) -> Constraints:
        """What the pins ask for. A claim that does not fit these words is reported, and the rest stand."""
        constraints, normalise = Constraints(are_pins=True), self._grammar.tokens.normalise
        for claim in (claim for pin in pins for claim in pin.claims):
            try:
                constraints.add(claim.reworded(normalise), list(map(normalise, words)), self._grammar)
            except RhparseError as error:
                log.warning("%s: the pin %s cannot be used: %s", claim.node.place, claim, error)
        return constraints

    def _key(self, words: list[str]) -> str:
        # Neither the spacing nor the cut into words nor the kind of quote matters.
        return self._grammar.tokens.normalise("".join("".join(words).split()))
