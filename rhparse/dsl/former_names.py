"""Reads `rename` and `retire`, by which a grammar says what became of a name that it once had."""

from collections.abc import Collection

from attrs import evolve, frozen

from rhparse.dsl.cache import read_rules_cached
from rhparse.dsl.editions import space_of
from rhparse.dsl.examples import quoted
from rhparse.dsl.names import SPACES, Key
from rhparse.dsl.syntax import Node, Report
from rhparse.support.errors import suggestion

# Declarations of these add up, so several may be renamed to one.
CAN_MERGE = ("layer", "group")
# What stands in for a retired name: it can be mentioned, and never holds. Other kinds need nothing.
STAND_INS = {
    "feature": "features builtin_retired { @ }",
    "part": "tag builtin_retired_@ of @ closed { }",
    "tag": "tag @ of builtin_retired closed { }",
    "class": "class @ = nothing exists",
    "condition": "condition @ = nothing exists",
    "landmark": "nearest @ = left nothing exists",
    "list": "lists { @ }",
    "flag": "flag @",
    "register": "register @",
    "function": "function @",
    "layer": "layer @ { }",
    "arcs": "arcs @ { }",
    "fact": "bar @ { match any }",
    "group": "features @ { }",
}


@frozen
class FormerName:
    node: Node
    kind: str
    key: Key
    # A retired name has none.
    successor: str | None
    reason: str

    @property
    def message(self) -> str:
        within = self.node.find("within")
        name = f"{self.kind} '{self.key[1]}'" + (f" of {within.name}" if within else "")
        return f"the built-in {name} " + ("was renamed" if self.successor else "was retired")

    def stand_in(self) -> list[Node]:
        name = self.node.children[1]
        text = STAND_INS.get(self.kind, "").replace(
            "@", name.text if name.kind == "NAME" else quoted(name.text)
        )
        return [_moved(node, name) for node in read_rules_cached(name.source.name, text)] if text else []


def read_former_names(nodes: list[Node], declared: Collection[Key], report: Report) -> dict[Key, FormerName]:
    """`declared` has the names that the same nodes declare."""
    formers: dict[Key, FormerName] = {}
    for node in nodes:
        if node.kind in ("rename", "retire") and _has_a_kind(node, report):
            kind, name, *successor = node.all("NAME", "STRING")
            doc, key = node.find("doc"), (space_of(node), name.text)
            if key in declared or key in formers:
                message = f"{kind.text} '{name.text}' is still declared, or is renamed or retired twice"
                report.error(name, message, "Remove one of the two.")
            else:
                new_name = successor[0].text if successor else None
                formers[key] = FormerName(node, kind.text, key, new_name, doc.name if doc else "")
    _check_successors(formers, declared, report)
    return formers


def _has_a_kind(node: Node, report: Report) -> bool:
    if node.name not in SPACES:
        advice = suggestion(node.name, SPACES, f"The kinds are {', '.join(sorted(SPACES))}.")
        report.error(node.label, f"unknown kind of name '{node.name}'", advice)
    elif (node.name == "state") != bool(node.find("within")):
        advice = f"Write: {node.kind} state NAME of NETWORK."
        report.error(node.label, "a state, and only a state, belongs to a network", advice)
    else:
        return True
    return False


def _check_successors(formers: dict[Key, FormerName], declared: Collection[Key], report: Report) -> None:
    taken = set()
    for (space, _), former in formers.items():
        if former.successor is None:
            continue
        name = former.node.all("NAME", "STRING")[-1]
        if (space, name.text) not in declared:
            known = [known for each, known in declared if each == space]
            advice = suggestion(name.text, known, "Give the name that it has now.")
            report.error(name, f"undefined {former.kind} '{name.text}'", advice)
        elif (space, name.text) in taken and former.kind not in CAN_MERGE:
            report.error(name, f"two names are renamed to '{name.text}'", "Retire one of them.")
        taken.add((space, name.text))


def _moved(node: Node, to: Node) -> Node:
    children = [_moved(child, to) for child in node.children]
    return evolve(node, children=children, source=to.source, line=to.line, column=to.column, end_line=to.line)
