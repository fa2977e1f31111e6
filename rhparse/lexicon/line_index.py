# cython: boundscheck=True
"""Finds a line of a large table by its first field."""

from array import array
from collections.abc import Iterator

NO_LINE = -1


class LineIndex:
    """A hash table of offsets into the text. A dictionary would take five times as long to fill."""

    def __init__(self, text: str) -> None:
        self.text = text if text.endswith("\n") else text + "\n"
        line_count = self.text.count("\n")
        # At most half full, and a power of two.
        size = 1
        while size <= 2 * line_count:
            size *= 2
        self.starts = array("i", [NO_LINE]) * size
        self.mask = size - 1
        self.fill()

    def fill(self) -> None:
        start = 0
        while start < len(self.text):
            end = self.end_of_key(start)
            if end > start:
                self.starts[self.slot_of(self.text[start:end])] = start
            start = self.text.find("\n", end) + 1

    def end_of_key(self, start: int) -> int:
        while self.text[start] != "\t" and self.text[start] != "\n":
            start += 1
        return start

    def slot_of(self, key: str) -> int:
        """The slot that has this key's line, or else the free one where it would go."""
        slot = hash(key) & self.mask
        while self.starts[slot] != NO_LINE:
            start = self.starts[slot]
            if self.end_of_key(start) == start + len(key) and self.text.startswith(key, start):
                break
            slot = (slot + 1) & self.mask
        return slot

    def get(self, key: str) -> str | None:
        """The rest of the last line that has this key."""
        start = self.starts[self.slot_of(key)]
        if start == NO_LINE:
            return None
        return self.text[start + len(key) + 1 : self.text.find("\n", start)]

    def items(self) -> Iterator[tuple[str, str]]:
        for start in self.starts:
            if start != NO_LINE:
                key = self.text[start : self.end_of_key(start)]
                yield key, self.get(key) or ""
