"""Which arcs are worth trying at a position, going by the categories of the chunks that begin there."""

from array import array

from rhparse.core.encodings import SET_RANGE, WORD_BITS
from rhparse.core.tables import Arc, State

# What the search reads of an arc before it has anything to cross it with, as columns of `Outlooks.rows`.
LABEL, GROUP, PRETEST, FUNCTION, ROW_SIZE = range(5)


class Outlooks:
    """The networks as the search reads them, in an ordinary parse ("") or under one robust strategy.

    The tables are flat and small, since the search's time goes on fetching them from memory. A state's arcs
    come in *blocks* of at most WORD_BITS, so that a set of them is one integer. So is a set of chunk
    categories, in which some share a bit if there are many.
    """

    def __init__(
        self, states: list[State], entries: dict[int, int], root: int, first_chunks: list[int], strategy: str
    ) -> None:
        """`first_chunks` gives, for each category, the chunk categories that can begin it, as bits."""
        self.made_from = states, entries, root, first_chunks, strategy
        self.states = states
        self.root = root
        self.category_count = len(first_chunks)
        self.entries = array("i", [entries.get(category, -1) for category in range(len(first_chunks))])
        self.first_chunks = array("q", [folded(chunks) for chunks in first_chunks])
        self.finals = array("i", [state.final for state in states])
        self.arcs: list[Arc] = []
        first_blocks, first_arcs = [0], []
        for state in states:
            arcs = state.arcs_under(strategy)
            first_arcs += list(range(len(self.arcs), len(self.arcs) + len(arcs), WORD_BITS))
            first_blocks.append(len(first_arcs))
            self.arcs += arcs
        self.block_count = len(first_arcs)
        # By state, and by block. Each has one entry more, where the last ends.
        self.first_blocks = array("i", first_blocks)
        self.first_arcs = array("i", [*first_arcs, len(self.arcs)])
        rows: list[int] = []
        for arc in self.arcs:
            rows += (arc.label, arc.group, arc.pretest, arc.function)
        self.rows = array("i", rows)
        # By chunk category and block: the arcs that such a chunk can start.
        self.started = array("q", [0]) * (WORD_BITS * self.block_count)
        # By state: the chunk categories that can start any of its arcs.
        self.awaited = array("q", [0]) * len(states)
        for number in range(len(states)):
            for block in range(self.first_blocks[number], self.first_blocks[number + 1]):
                self.fill(number, block)

    def __reduce__(self) -> tuple[object, ...]:
        return Outlooks, self.made_from

    def fill(self, state: int, block: int) -> None:
        bit = 1
        for number in range(self.first_arcs[block], self.first_arcs[block + 1]):
            arc = self.arcs[number]
            chunks = self.first_chunks[arc.label]
            self.awaited[state] |= chunks
            for category in range(WORD_BITS):
                if (chunks >> category) & 1:
                    self.started[category * self.block_count + block] |= bit
            bit <<= 1


def folded(members: int) -> int:
    """A set of any size as one of WORD_BITS bits."""
    bits = 0
    while members:
        members, low = divmod(members, SET_RANGE)
        bits |= low
    return bits
