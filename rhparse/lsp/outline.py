"""A file's declarations as a tree: tests in their blocks, rules in their layers, states in their networks."""

from lsprotocol.types import DocumentSymbol

from rhparse.dsl.names import DECLARES
from rhparse.dsl.syntax import Node
from rhparse.lsp.kinds import look_of
from rhparse.lsp.positions import Positions

MEMBERS = ("test", "rule", "state")
EXTENDED = {"extension": "network", "test_extension": "test", "relation_extension": "relation"}


def outline(nodes: list[Node], positions: Positions) -> list[DocumentSymbol]:
    return [_symbol(node, node.end_line, positions) for node in nodes if node.kind != "edition"]


def _symbol(node: Node, last_line: int, positions: Positions) -> DocumentSymbol:
    names = [name for name in _names(node) if name.text.strip()]
    kind = EXTENDED.get(node.kind, DECLARES.get(node.kind, node.kind))
    detail = f"extend {kind}" if node.kind in EXTENDED else kind
    whole = positions.of_lines(node, max([last_line, node.line, *(name.line for name in names)]))
    return DocumentSymbol(
        name=" ".join(name.text for name in names) or detail,
        detail=detail,
        kind=look_of(kind).symbol,
        range=whole,
        selection_range=positions.of_name(names[0]) if names else whole,
        children=[_symbol(each, _last_line(each, node), positions) for each in node.all(*MEMBERS)],
    )


def _names(node: Node) -> list[Node]:
    if node.kind in ("entry", "form"):
        return node.get("strings").children
    if node.kind == "block":
        return [node.label, *node.get("names").children]
    if node.kind == "case":
        return [node.get("example").label]
    return node.all("NAME", "STRING")


def _last_line(member: Node, owner: Node) -> int:
    """A state runs on over its arcs."""
    last = member
    for node in owner.children[owner.children.index(member) + 1 :] if member.kind == "state" else ():
        if node.kind not in ("arc", "also"):
            break
        last = node
    return last.end_line
