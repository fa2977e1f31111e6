"""Checks on the shape of the networks: recursion, heads, and parts that nothing reaches."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from rhparse.core.encodings import HEAD
from rhparse.core.program import NO
from rhparse.dsl.layout import END
from rhparse.dsl.networks import Networks
from rhparse.dsl.symbols import Symbols
from rhparse.dsl.syntax import Report


def check_networks(networks: Networks, roots: Iterable[int], symbols: Symbols, report: Report) -> None:
    names = list(symbols.categories)
    _check_left_recursion(networks, names, report)
    for entry in networks.entries.values():
        _check_heads(networks, entry, report)
    _check_reachability(networks, roots, symbols, report)


def _check_left_recursion(networks: Networks, names: list[str], report: Report) -> None:
    first_arcs = {category: networks.states[entry].all_arcs() for category, entry in networks.entries.items()}
    graph = {category: [arc.label for arc in arcs] for category, arcs in first_arcs.items()}
    while True:
        try:
            TopologicalSorter(graph).prepare()
            return
        except CycleError as error:
            cycle = error.args[1][::-1]
            arc = next(arc for arc in first_arcs[cycle[0]] if arc.label == cycle[1])
            report.error(
                networks.arc_sources[arc.number].node,
                f"left recursion: {' -> '.join(names[category] for category in cycle)}",
                "A top-down parser would never read a word. Begin with a smaller category, and loop.",
            )
            graph[cycle[0]] = [label for label in graph[cycle[0]] if label != cycle[1]]


def _check_heads(networks: Networks, entry: int, report: Report) -> None:
    reached = {(entry, False)}
    agenda = [(entry, False)]
    while agenda:
        number, has_head = agenda.pop()
        state = networks.states[number]
        if number == entry and state.final != NO and not has_head:
            message = "a constituent cannot be empty"
            report.error(networks.state_headers[number], message, "Do not make an entry state final.")
        for arc in state.all_arcs():
            node = networks.arc_sources[arc.number].node
            if has_head and arc.function == HEAD:
                report.error(node, "this arc can give a path a second HEAD", "Give it another function.")
            following = (arc.target, has_head or arc.function == HEAD)
            if not following[1] and networks.states[arc.target].final != NO:
                advice = "Every path to a final state needs one arc 'as HEAD'."
                report.error(node, "this arc can end a constituent that has no HEAD", advice)
            if following not in reached:
                reached.add(following)
                agenda.append(following)


def _check_reachability(networks: Networks, roots: Iterable[int], symbols: Symbols, report: Report) -> None:
    labels: dict[int, set[int]] = {category: set() for category in networks.entries}
    for state in networks.states:
        labels[state.category].update(arc.label for arc in state.all_arcs())
    used = set(roots)
    agenda = list(used)
    while agenda:
        new = labels.get(agenda.pop(), set()) - used
        used |= new
        agenda += new
    for layout in networks.layouts:
        categories = {symbols.categories[name] for name in layout.entries}
        if not categories & used:
            message = f"network '{layout.node.name}' is never used"
            report.warn(layout.node.label, message, "Add an arc with its name as label, or remove it.")
        reached = {state.name for state in networks.states if state.category in categories}
        for name, written in layout.states.items():
            if name not in reached | layout.borrowed | {END}:
                message = f"state '{name}' is unreachable"
                report.warn(written.header.label, message, f"Add an arc '-> {name}', or remove the state.")
            elif not written.items and not written.is_final:
                message = f"state '{name}' is a dead end"
                report.warn(written.header.label, message, "Make it final, or give it an arc.")
