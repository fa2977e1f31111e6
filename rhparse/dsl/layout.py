"""Gathers each network's states and arcs from its declaration, its extensions and its `also` lines."""

from attrs import Factory, define

from rhparse.dsl.declarations import Declarations
from rhparse.dsl.syntax import Node, Report

START, END, SAME = "start", "end", "same"


@define
class StateLayout:
    header: Node
    is_final: bool = False
    final_condition: Node | None = None
    items: list[Node] = Factory(list)


class NetworkLayout:
    def __init__(self, node: Node, declarations: Declarations, report: Report) -> None:
        self.node = node
        self._report = report
        self._groups = {group.name: group for group in declarations.all("arcs")}
        self.states = {END: StateLayout(node, is_final=True)}
        # The state at which each category enters.
        self.entries = {node.name: START}
        # The states and groups whose arcs some `also` has borrowed.
        self.borrowed: set[str] = set()
        self._read(node)
        for extension in declarations.all("extension"):
            if extension.name == node.name:
                self._read(extension)
        if START not in self.states:
            report.error(node.label, f"network '{node.name}' has no start state", "Add 'start:'.")
            self.states[START] = StateLayout(node)

    def arcs(self, state: str) -> list[Node]:
        """A state's arcs in order, its own and borrowed ones, each once."""
        return list(dict.fromkeys(self._expand(self.states[state].items, {state})))

    def target(self, arc: Node, state: str) -> str:
        name = arc.all("NAME")[2]
        if name.text == SAME:
            return state
        if name.text not in self.states:
            self._report.undefined(name, "state", self.states, f"'{name.text}:' in network {self.node.name}")
            return END
        return name.text

    def _expand(self, items: list[Node], visited: set[str]) -> list[Node]:
        arcs = []
        for item in items:
            if item.kind == "arc":
                arcs.append(item)
            elif item.name not in self.states and item.name not in self._groups:
                known = [*self.states, *self._groups]
                self._report.undefined(item.label, "state or arc group", known, "'arcs NAME { }'")
            elif item.name not in visited:
                visited.add(item.name)
                self.borrowed.add(item.name)
                state = self.states.get(item.name)
                borrowed = state.items if state else self._groups[item.name].all("arc", "also")
                arcs += self._expand(borrowed, visited)
        return arcs

    def _read(self, node: Node) -> None:
        own: dict[str, list[Node]] = {}
        items = None
        for child in node.all("state", "arc", "also"):
            if child.kind == "state":
                if child.name in own or child.name in (END, SAME):
                    message = f"there is already a state '{child.name}'"
                    self._report.error(child.label, message, "Give this one another name.")
                items = own.setdefault(child.name, [])
                self._declare(child)
            elif items is None:
                self._report.error(
                    child, "this arc belongs to no state", "Put 'start:' or the like above it."
                )
            else:
                items.append(child)
        for name, added in own.items():
            # An extension's arcs come first, so that no built-in cut can bar them.
            self.states[name].items[:0] = added

    def _declare(self, header: Node) -> None:
        state = self.states.setdefault(header.name, StateLayout(header))
        when = header.find("when")
        if header.find("final"):
            state.is_final = True
            state.final_condition = when.only if when else None
        elif when:
            self._report.error(when, "only a final state has a condition", "Put 'final' before its name.")
        if header.find("entering"):
            self.entries[header.name] = header.name
