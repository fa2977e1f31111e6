"""Which arcs are worth trying at a position, worked out once for each set of chunks that can begin there."""

from rhparse.core.encodings import FAILS, HOLDS, UNTRIED
from rhparse.core.program import NO
from rhparse.core.tables import Arc, State


class Outlook:
    """What the chunks that begin at a position allow. No arc is tried that none of them can start."""

    def __init__(self, viable_categories: list[bool], state_count: int, strategy: str) -> None:
        self.viable = bytes(viable_categories)
        self.strategy = strategy
        # For each state: whether a path can end there or try some arc.
        self.goes_on = bytearray(state_count)
        self.arcs_by_state: list[list[Arc] | None] = [None] * state_count

    def arcs(self, state: State) -> list[Arc]:
        arcs = self.arcs_by_state[state.number]
        if arcs is None:
            arcs = [arc for arc in state.arcs_under(self.strategy) if self.viable[arc.label]]
            self.arcs_by_state[state.number] = arcs
        return arcs

    def is_dead_end(self, state: State) -> bool:
        if self.goes_on[state.number] == UNTRIED:
            self.goes_on[state.number] = HOLDS if state.final != NO or self.arcs(state) else FAILS
        return self.goes_on[state.number] == FAILS


class Outlooks:
    """The networks as the search reads them, in an ordinary parse ("") or under one robust strategy."""

    def __init__(
        self, states: list[State], entries: dict[int, int], root: int, first_chunks: list[int], strategy: str
    ) -> None:
        self.states = states
        self.entries = [entries.get(category, -1) for category in range(len(first_chunks))]
        self.root = root
        # For each category, the set of chunk categories that can begin it, as bits.
        self.first_chunks = first_chunks
        self.strategy = strategy
        self.known: dict[int, Outlook] = {}

    def before(self, present: int) -> Outlook:
        """The outlook where chunks of this set of categories begin."""
        outlook = self.known.get(present)
        if outlook is None:
            viable = [first & present != 0 for first in self.first_chunks]
            outlook = self.known[present] = Outlook(viable, len(self.states), self.strategy)
        return outlook
