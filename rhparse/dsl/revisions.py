"""Compiles revisions: a dependency pattern, and what to make of each match."""

from collections.abc import Iterator

from attrs import frozen

from rhparse.core.searches import ROOT_SLOT, Relations, Search
from rhparse.dsl.dependency_patterns import ANY, ROOT, PatternCompiler, in_revision
from rhparse.dsl.pattern_conditions import Vocabulary
from rhparse.dsl.syntax import Node, Report
from rhparse.support.errors import suggestion


@frozen
class Change:
    """A dependency to make, between the words in two slots."""

    # Empty to keep the dependent's.
    relation: str
    head: int
    dependent: int
    # The head was below the dependent, and takes its place in the tree.
    is_swap: bool = False
    # Which of the dependent's own dependents go to the new head in a swap.
    taken: Relations | None = None


@frozen(eq=False)
class Revision:
    name: str
    node: Node
    search: Search
    changes: tuple[Change, ...]


def made_relations(revisions: list[Node]) -> Iterator[str]:
    for node in revisions:
        for action in node.all("make", "swap"):
            yield from (_label(link.get("label")) for link in action.all("new_link"))


def compile_revision(node: Node, vocabulary: Vocabulary, report: Report) -> Revision:
    search = PatternCompiler(vocabulary, in_revision(), report).compile(
        node.get("search"), f"revision '{node.name}'"
    )
    changes = []
    for action in node.all("make", "swap"):
        taking = action.find("labels")
        labels = list(map(_label, taking.children)) if taking else []
        taken = Relations([] if ANY in labels else labels) if taking else None
        for link in action.all("new_link"):
            change = Change(*_read_link(link, search.names, report), action.kind == "swap", taken)
            if change.is_swap and change.head == ROOT_SLOT:
                report.error(link, "a word cannot swap with ROOT", "Name its head: swap REL(word, head).")
            changes.append(change)
    return Revision(node.name, node, search, tuple(changes))


def _label(node: Node) -> str:
    return ":".join(node.texts())


def _read_link(link: Node, names: list[str], report: Report) -> tuple[str, int, int]:
    label, head, dependent = link.children
    relation = _label(label)
    if relation.split() != [relation]:
        report.error(label, "a UD label is one word", "Write it like nsubj:pass.")
    if (relation == "root") != (head.text == ROOT):
        report.error(label, "'root' and ROOT go together", f"Write root(ROOT, {dependent.text}), or neither.")
    if head.text == dependent.text:
        report.error(dependent, "no word depends on itself", "Use two names.")
    slots = {name: slot for slot, name in enumerate(names, ROOT_SLOT + 1)}
    for name in (dependent,) if head.text == ROOT else (head, dependent):
        if name.text not in slots:
            advice = suggestion(name.text, names, f"Its names are {', '.join(names)}.")
            report.error(name, f"the pattern has no word '{name.text}'", advice)
    return "" if relation == ANY else relation, slots.get(head.text, ROOT_SLOT), slots.get(dependent.text, 0)
