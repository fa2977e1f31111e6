"""Facts that follow from the networks as a whole, and that make the search smaller."""

from collections import defaultdict

from rhparse.core.program import NO
from rhparse.core.tables import Mask
from rhparse.dsl.networks import Networks


def mark_live_memory(networks: Networks) -> None:
    """Find the memory that a later test can read. Paths that agree on it can be merged safely."""
    live = [networks.final_reads.get(state.number, 0) for state in networks.states]
    exported: dict[int, int] = defaultdict(int)
    changed = True
    while changed:
        changed = False
        for state in reversed(networks.states):
            bits = live[state.number] | (exported[state.category] if state.final != NO else 0)
            for arc in state.all_arcs():
                source, later = networks.arc_sources[arc.number], live[arc.target]
                bits |= source.own_reads | (later & ~source.overwritten)
                wanted = exported[arc.label] | source.ref_reads | (later & source.inherited)
                changed |= wanted != exported[arc.label]
                exported[arc.label] = wanted
            changed |= bits != live[state.number]
            live[state.number] = bits
    for state in networks.states:
        state.live = Mask(live[state.number])
        state.exported = Mask(exported[state.category])


def first_chunks(networks: Networks, category_count: int, chunk_count: int, strategy: str) -> list[int]:
    """For each category, the set of chunk categories that can begin it, as bits."""
    first = [1 << category if category < chunk_count else 0 for category in range(category_count)]
    changed = True
    while changed:
        changed = False
        for category, entry in networks.entries.items():
            before = first[category]
            for arc in networks.states[entry].arcs_under(strategy):
                first[category] |= first[arc.label]
            changed |= first[category] != before
    return first
