"""The one node type from which words, chunks and output networks are built."""

import cython

from rhparse.core.encodings import HEAD, MEMORY_WORDS, NO_FUNCTION, NO_WORD, READING_BITS
from rhparse.core.openings import Openings


@cython.no_gc
@cython.cclass
class ParsePath:
    """A state of an output network, and so the one path that leads to it.

    A final state is a constituent. Chunks are paths too, and a word is a path without arcs.
    """

    def __init__(self) -> None:
        self.category = -1
        self.state = -1
        # Word ids: the syntactic head, and the word that heads the phrase in UD.
        self.head = NO_WORD
        self.content = NO_WORD
        # How many derivations were merged into this one: those of equal score, and all of them.
        self.count = 1.0
        self.total = 1.0
        # The last arc's function and number.
        self.function = NO_FUNCTION
        self.arc = -1
        # The shallow rule that built a chunk.
        self.rule = -1
        # Compiled code gets the rest as zeros and None without asking.
        if not cython.compiled:
            self.start = 0
            self.end = 0
            self.score = 0
            # Only a guided or robust parse has these: the constraints met less those relaxed, how much of
            # that is settled, and a digest of what is still open.
            self.merit = 0
            self.inner_merit = 0
            self.open_wants = 0
            # The sum of distances from dependents to heads; `pending` dependents still wait for theirs.
            self.distance = 0
            self.pending = 0
            self.height = 0
            self.arcs = 0
            # Bit fields: the functions seen, the flags and the registers.
            self.memory = [0] * MEMORY_WORDS
            # The last arc: where it came from, what it refers to, and its contexted score.
            self.previous: ParsePath | None = None
            self.reference: ParsePath | None = None
            self.context_score = 0
            self.relaxed = 0
            # Of a word or a chunk, while the shallow rules run.
            self.openings: Openings | None = None
            # In an agenda: a digest of all that could tell it from a rival, and the next path in its bucket.
            self.signature = 0
            self.link: ParsePath | None = None

    def at(self, category: int, position: int) -> "ParsePath":
        """Become the empty path with which a constituent begins."""
        self.category = category
        self.start = position
        self.end = position
        return self

    def of_word(self, category: int, word: int) -> "ParsePath":
        """Become one reading of one token."""
        self.at(category, word >> READING_BITS)
        self.end += 1
        self.head = word
        self.content = word
        return self

    def follow(
        self, previous: "ParsePath", reference: "ParsePath", function: int, takes_content: bool
    ) -> None:
        """Become `previous` extended by one arc."""
        self.category = previous.category
        self.start = previous.start
        self.end = reference.end
        self.head = previous.head
        self.content = previous.content
        self.score = previous.score + reference.score
        self.distance = previous.distance + reference.distance
        self.pending = previous.pending
        self.inner_merit = previous.inner_merit + reference.merit
        self.merit = self.inner_merit
        self.open_wants = 0
        self.relaxed = 0
        self.count = previous.count * reference.count
        self.total = previous.total * reference.total
        self.height = max(previous.height, reference.height + 1)
        self.arcs = previous.arcs + 1
        self.previous = previous
        self.reference = reference
        self.function = function
        self.memory[:] = previous.memory
        # Function number n owns memory bit n.
        self.store(function, 1, 1)
        position = reference.head >> READING_BITS
        if function == HEAD:
            self.head = reference.head
            self.distance += self.pending * position
            self.pending = 0
            if self.content < 0:
                self.content = reference.content
        elif self.head < 0:
            self.pending += 1
            self.distance -= position
        else:
            self.distance += position - (self.head >> READING_BITS)
        if takes_content:
            self.content = reference.content

    def relax(self, how: int) -> None:
        self.relaxed += how
        self.inner_merit -= 1
        self.merit -= 1

    def load(self, offset: int, mask: int) -> int:
        """The memory field at a bit offset. No field crosses a 64-bit word."""
        return (self.memory[offset >> 6] >> (offset & 63)) & mask

    def store(self, offset: int, mask: int, value: int) -> None:
        shift = offset & 63
        self.memory[offset >> 6] = (self.memory[offset >> 6] & ~(mask << shift)) | (value << shift)

    def steps(self) -> "list[ParsePath]":
        """The states along this path, one for each arc, from left to right."""
        states = []
        state: ParsePath | None = self
        while state is not None and state.reference is not None:
            states.append(state)
            state = state.previous
        states.reverse()
        return states

    def is_like(self, other: "ParsePath") -> bool:
        """Whether two constituents are the same derivation, though perhaps from two searches."""
        if (self.category, self.head, self.end, self.arcs) != (
            other.category,
            other.head,
            other.end,
            other.arcs,
        ):
            return False
        for step, other_step in zip(self.steps(), other.steps(), strict=True):
            is_same_arc = step.arc == other_step.arc and step.function == other_step.function
            if not (is_same_arc and step.child().is_like(other_step.child())):
                return False
        return True

    def child(self) -> "ParsePath":
        """What the last arc refers to."""
        assert self.reference is not None
        return self.reference
