"""Text taken out of a source, with the way back to where each character stood."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable

from attrs import Factory, define

from rhparse.inputs.segment import LITERAL


@define
class Origins:
    """Maps a text onto its source, a stretch at a time. A stretch that changed its length maps as a whole."""

    # Where each stretch begins in the text, and at the end where the last one stops.
    positions: list[int] = Factory(lambda: [0])
    # Each stretch in the source.
    spans: list[tuple[int, int]] = Factory(list)
    # The code that each LITERAL stands for, by position.
    literals: dict[int, str] = Factory(dict)
    # Set if the source was itself taken out of another.
    outer: "Origins | None" = None

    def span(self, start: int, end: int) -> tuple[int, int]:
        first, last = bisect_right(self.positions, start) - 1, bisect_left(self.positions, end) - 1
        start = self.spans[first][0] + (start - self.positions[first] if self._is_verbatim(first) else 0)
        end = self.spans[last][1] - (self.positions[last + 1] - end if self._is_verbatim(last) else 0)
        return self.outer.span(start, end) if self.outer else (start, end)

    def within(self, start: int, end: int) -> "Origins":
        """All that is needed for a part of the text. Positions stay as they are."""
        first, following = bisect_right(self.positions, start) - 1, bisect_left(self.positions, end)
        positions = self.positions[first : following + 1]
        literals = {position: self.literals[position] for position in positions if position in self.literals}
        return Origins(positions, self.spans[first:following], literals, self.outer)

    def _is_verbatim(self, stretch: int) -> bool:
        start, end = self.spans[stretch]
        return end - start == self.positions[stretch + 1] - self.positions[stretch]


class Prose:
    """It is built from left to right."""

    def __init__(self, outer: Origins | None = None) -> None:
        self.origins = Origins(outer=outer)
        self._pieces: list[str] = []

    @property
    def text(self) -> str:
        return "".join(self._pieces)

    @property
    def length(self) -> int:
        return self.origins.positions[-1]

    @property
    def last_character(self) -> str:
        return self._pieces[-1][-1] if self._pieces else ""

    def add(self, text: str, start: int, end: int | None = None) -> None:
        """Without an end, the source has the same text."""
        if text:
            self._pieces.append(text)
            self.origins.positions.append(self.length + len(text))
            self.origins.spans.append((start, start + len(text) if end is None else end))

    def add_literal(self, code: str, start: int, end: int) -> None:
        if words := code.split():
            self.origins.literals[self.length] = " ".join(words)
            self.add(LITERAL, start, end)

    def add_escaped(
        self, raw: str, start: int, escape: re.Pattern[str], meaning: Callable[[str], str]
    ) -> None:
        done = 0
        for match in escape.finditer(raw):
            self.add(raw[done : match.start()], start + done)
            self.add(meaning(match.group()), start + match.start(), start + match.end())
            done = match.end()
        self.add(raw[done:], start + done)
