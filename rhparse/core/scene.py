"""What conditions can know about the words of one sentence."""

from typing import Any

import cython

from rhparse.core.encodings import NO_WORD, READING_BITS, READINGS_PER_TOKEN
from rhparse.core.kinds import WordKind


@cython.no_gc
@cython.cclass
class Reading:
    """A word form with one tag: its lemma, and its facts as a bit set."""

    def __init__(
        self,
        text: str,
        tag: str,
        lemma: str,
        facts: bytes,
        lists: tuple[frozenset[str], ...],
        matches: bytearray,
    ) -> None:
        self.text = text
        self.tag = tag
        self.lemma = lemma
        self.spelling = text if text.islower() else text.lower()
        self.key = self.spelling if lemma == text else lemma if lemma.islower() else lemma.lower()
        self.facts = facts
        # The same. The compiled code holds it as a pointer.
        self.bits = facts
        self.lists = lists
        # For each regular expression: whether it matches, once it has been tried.
        self.matches = matches
        # Set by a machine when it is first needed.
        self.kind: WordKind | None = None
        # Whatever else a stage has worked out for this reading, under a key of its own.
        self.notes: dict[object, Any] | None = None

    def recall(self, key: object) -> Any:
        return None if self.notes is None else self.notes.get(key)

    def note(self, key: object, value: object) -> None:
        if self.notes is None:
            self.notes = {}
        self.notes[key] = value


class Scene:
    """The readings of a sentence's tokens, and what the locator has found among them."""

    def __init__(self, readings: list[Reading], glued: list[bool]) -> None:
        self.length = len(readings)
        # Indexed by word id. A token's first reading is its best.
        self.readings: list[Reading | None] = [None] * (READINGS_PER_TOKEN * self.length)
        for position in range(self.length):
            self.readings[position << READING_BITS] = readings[position]
        # A condition that looks sideways sees the best readings, and this off-best word id if there is one.
        self.varied = NO_WORD
        self.glued = glued
        # The positions before which a rule has cut, and the rules that offer a cut before each.
        self.cuts: list[int] = []
        self.offered_cuts: dict[int, list[str]] = {}
        self.chunk_heads = [False] * self.length
        # For each position, a bit for each `here` fact.
        self.here = [0] * (self.length + 1)
        # For each landmark that has been asked for, its position as seen from each token, as far as known.
        self.landmarks: list[list[int] | None] | None = None

    def reading(self, word: int) -> Reading:
        reading = self.readings[word]
        assert reading is not None
        return reading

    def readings_at(self, position: int) -> list[Reading]:
        """A token's readings, the best first."""
        best = position << READING_BITS
        return [reading for reading in self.readings[best : best + READINGS_PER_TOKEN] if reading]

    def keep_only_best(self, position: int) -> None:
        best = position << READING_BITS
        for word in range(best + 1, best + READINGS_PER_TOKEN):
            self.readings[word] = None

    def copy(self) -> "Scene":
        scene = Scene([self.reading(position << READING_BITS) for position in range(self.length)], self.glued)
        scene.readings, scene.chunk_heads, scene.here = self.readings[:], self.chunk_heads, self.here
        scene.cuts, scene.offered_cuts = self.cuts, self.offered_cuts
        return scene

    def offer(self, position: int, reading: Reading) -> None:
        """Add an off-best reading, unless the token has that tag already or has no room."""
        best = position << READING_BITS
        for word in range(best, best + READINGS_PER_TOKEN):
            other = self.readings[word]
            if other is None:
                self.readings[word] = reading
                return
            if other.tag == reading.tag:
                return

    def replace(self, position: int, reading: Reading) -> None:
        """Make a reading the token's best. If it was off-best, the two change places."""
        best = position << READING_BITS
        for word in range(best + 1, best + READINGS_PER_TOKEN):
            other = self.readings[word]
            if other is not None and other.tag == reading.tag:
                self.readings[word] = self.readings[best]
        self.readings[best] = reading
        self.landmarks = None
