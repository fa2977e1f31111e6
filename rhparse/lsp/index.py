"""Where each name of a project and of the grammar under it is declared and used."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from attrs import evolve

from rhparse.dsl.names import SPACES, Key, Use, pattern_variables, state_space, uses
from rhparse.dsl.syntax import Node, Report
from rhparse.dsl.upgrade import Upgrade


@lru_cache(maxsize=20_000)
def _uses_in(declaration: Node) -> list[Use]:
    # A name that `recovery` supplied is empty.
    return [use for use in uses([declaration]) if use.node.text]


def length_of(name: Node) -> int:
    """As written. A string loses its quotes and escapes when it is read."""
    if name.kind != "STRING":
        return len(name.text)
    rest, end = name.place.source_line[name.column :], 0
    while end < len(rest) and rest[end] != '"':
        end += 2 if rest[end] == "\\" else 1
    return end + 2


def nodes_around(nodes: list[Node], line: int, column: int) -> list[Node]:
    """From a declaration down to the name or string at a place, which may be just after its end."""
    for node in reversed(nodes):
        if not node.children:
            if node.text and node.line == line and node.column <= column <= node.column + length_of(node):
                return [node]
        elif node.line <= line <= node.end_line and (inner := nodes_around(node.children, line, column)):
            return [node, *inner]
    return []


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in node.children:
        yield from walk(child)


def variable_places(declaration: Node) -> list[Node]:
    """Each place at which a revision or a pattern names one of its words."""
    variables, declared = (
        pattern_variables(declaration) - {"_", "ROOT"},
        {use.node for use in _uses_in(declaration)},
    )
    return [
        name
        for node in (walk(declaration) if variables else ())
        for name in (node.all("NAME") if node.kind == "new_link" else node.children[:1])
        if node.kind in ("placeholder", "new_link", "path")
        and name.text in variables
        and name not in declared
    ]


class Index:
    def __init__(self, levels: list[list[Node]]) -> None:
        self.upgrade = Upgrade(levels, Report())
        self.files: dict[str, list[Node]] = defaultdict(list)
        self.built_in_files = {node.source.name for node in levels[0]} if len(levels) > 1 else set()
        self.uses: dict[Node, Use] = {}
        # In the order of the files, so the one in force is the last.
        self.declarations: dict[Key, list[Use]] = defaultdict(list)
        for node in (node for level in levels for node in level):
            self.files[node.source.name].append(node)
            for use in _uses_in(node):
                self.uses[use.node] = use
                for key in self._in_force(use).declared_keys if use.declaration else ():
                    self.declarations[key].append(use)

    def meanings(self, use: Use) -> list[Key]:
        """What a name stands for. After `disable`, in a claim or in a group of arcs it can be several."""
        keys = self._in_force(use).keys
        if use.kinds[0] == "state" and not use.network:
            keys += [
                key for key in self.declarations if key[1] == keys[0][1] and key[0].startswith(keys[0][0])
            ]
        keys = [key for key in keys if key in self.declarations]
        if use.kinds[0] == "state" and use.network and keys:
            # An entry is best known as a category, and a state hides a group of arcs.
            return self._in_force(self.declarations[keys[0]][0]).keys[:1]
        return keys[:1] if use.declaration else keys

    def definitions(self, use: Use) -> list[Use]:
        """From a declaration, those that it replaces or adds to."""
        found = []
        for key in self.meanings(use):
            others = [each for each in self.declarations[key] if each is not use] or [use]
            adds_up = others[-1].kinds[0] in ("layer", "group", "state", "part") or _is_chunk(others[-1])
            found += others if adds_up else others[-1:]
        return found

    def references(self, use: Use) -> list[Use]:
        wanted = set(self.meanings(use))
        names = {name for _, name in wanted}
        return [
            other
            for other in self.uses.values()
            if self.name_in_force(other) in names and wanted.intersection(self.meanings(other))
        ]

    def name_in_force(self, use: Use) -> str:
        return self.upgrade.new_texts.get(use.node, use.node.text)

    def of_kind(self, kind: str, network: str = "") -> dict[str, Use]:
        """The declaration in force of each name of a kind. Without a network, the states of them all."""
        space = state_space(self.upgrade.current("network", network)) if kind == "state" else SPACES[kind]
        return {
            name: declared[-1]
            for (each, name), declared in self.declarations.items()
            if each == space or (kind == "state" and not network and each.startswith(space))
            if kind in declared[-1].kinds
        }

    def _in_force(self, use: Use) -> Use:
        if not self.upgrade.new_texts:
            return use
        is_built_in = use.node.source.name in self.built_in_files
        renamed = self.upgrade.hidden if is_built_in else self.upgrade.translations
        network = renamed.get((SPACES["network"], use.network), use.network)
        return evolve(use, node=evolve(use.node, text=self.name_in_force(use)), network=network)


def _is_chunk(use: Use) -> bool:
    return use.kinds == ("category",) and use.declaration is not None and use.declaration.kind == "rule"
