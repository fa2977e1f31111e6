"""Which built-in names the author of a rule file could have known.

An edition is the set of built-in names of one release. The built-in grammar lists the earlier editions.
"""

from collections import defaultdict

from rhparse.dsl.names import SPACES, Key, state_space
from rhparse.dsl.syntax import Node, Report

FIRST_EDITION = 1
CURRENT_EDITION = 2


def space_of(node: Node) -> str:
    """The space of the names that a `rename`, a `retire` or a line of an edition is about."""
    within = node.find("within")
    return state_space(within.name) if within else SPACES.get(node.name, node.name)


def with_edition(nodes: list[Node], edition: int) -> list[Node]:
    """The declarations of a file, as if it began with `edition N`. One of its own overrides that."""
    if not nodes:
        return nodes
    source = nodes[0].source
    return [Node("edition", "", [Node("NUMBER", str(edition), [], source, 1, 1)], source, 1, 1), *nodes]


class Editions:
    def __init__(self, built_in: list[Node], own: list[Node], report: Report) -> None:
        self._names: dict[int, set[Key]] = defaultdict(set)
        for node in built_in if own else ():
            for line in node.all("known_names") if node.kind == "edition_names" else ():
                space = space_of(line)
                self._names[_number(node, report)].update((space, name.text) for name in line.all("STRING"))
        self._of_files = {node.source.name: _number(node, report) for node in own if node.kind == "edition"}

    def is_earlier(self, node: Node) -> bool:
        """Whether a node of the project was written for an earlier edition."""
        return self._edition(node) in self._names

    def knew(self, node: Node, key: Key) -> bool:
        """Whether a name of the built-in grammar was there when this node of the project was written."""
        return not self.is_earlier(node) or key in self._names[self._edition(node)]

    def rename_space(self, old: str, new: str) -> None:
        for names in self._names.values():
            names |= {(new, name) for space, name in names if space == old}

    def was_in_first(self, key: Key) -> bool:
        return key in self._names.get(FIRST_EDITION, ())

    def _edition(self, node: Node) -> int:
        return self._of_files.get(node.source.name, CURRENT_EDITION)


def _number(node: Node, report: Report) -> int:
    number = node.only
    if not (number.text.isdecimal() and FIRST_EDITION <= int(number.text) <= CURRENT_EDITION):
        message = f"this rhparse knows editions {FIRST_EDITION} to {CURRENT_EDITION}, not {number.text}"
        report.error(number, message, "Upgrade it, or correct the number.")
        return CURRENT_EDITION
    return int(number.text)
