"""Syntax trees as JSON, for the caches."""

import json
from typing import Any

from rhparse.dsl.syntax import Node, Source


def encode(node: Node) -> list[object]:
    return [node.kind, node.text, list(map(encode, node.children)), node.line, node.column, node.end_line]


def decode(item: list[Any], source: Source) -> Node:
    kind, text, children, line, column, end_line = item
    return Node(kind, text, [decode(child, source) for child in children], source, line, column, end_line)


class PackedNode(Node):
    """Its children stay text until they are asked for. Parsing never asks, and so starts sooner."""

    __slots__ = ("_packed",)

    def __init__(
        self,
        kind: str,
        text: str,
        children: str | list[Node],
        source: Source,
        line: int,
        column: int,
        end_line: int = 0,
    ) -> None:
        self.kind, self.text, self.source = kind, text, source
        self.line, self.column, self.end_line = line, column, end_line
        if isinstance(children, str):
            self._packed = children
        else:
            # A copy, as `evolve` makes.
            self.children = children

    def __getattr__(self, name: str) -> list[Node]:
        if name != "children":
            raise AttributeError(name)
        children = [decode(item, self.source) for item in json.loads(self._packed)]
        self.children = children
        return children


def packed(node: Node) -> tuple[object, ...]:
    """The arguments of its `PackedNode`."""
    children = json.dumps(list(map(encode, node.children)), separators=(",", ":"))
    return node.kind, node.text, children, node.source, node.line, node.column, node.end_line


def packable(shared: set[Node]) -> set[Node]:
    """Among these and all below them: those whose descendants are not shared, and are from the same file."""
    found: set[Node] = set()

    def is_self_contained(node: Node) -> bool:
        below = [is_self_contained(child) and child not in shared for child in node.children]
        if not (all(below) and all(child.source is node.source for child in node.children)):
            return False
        if below:
            found.add(node)
        return True

    for node in shared:
        is_self_contained(node)
    return found
