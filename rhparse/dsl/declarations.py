"""Merges the declarations of the built-in files and of a project, by name."""

from collections import defaultdict
from collections.abc import Iterator

from attrs import frozen

from rhparse.dsl.syntax import Node, Report

# A later level replaces these by name. Other kinds only add up.
NAMED = frozenset(
    {"tag", "guess", "source", "boundary", "word", "nearest", "allow", "bar", "function", "flag"}
    | {
        "register",
        "category",
        "arcs",
        "network",
        "class",
        "condition",
        "morphology",
        "enhanced",
        "rule",
        "test",
        "suite",
        "case",
        "revision",
        "named_pattern",
    }
)
SINGLE = frozenset({"tagger", "clitics", "spans", "root", "fragments", "subtypes", "upos", "agreement"})
CAN_BE_DISABLED = ("test", "rule", "guess", "boundary", "network", "suite", "revision", "named_pattern")


@frozen
class Declared:
    node: Node
    level: int
    # The block of a test, or the layer of a rule.
    owner: Node


class Declarations:
    """What is in force once each level of files has been laid over the one before."""

    def __init__(self, levels: list[list[Node]], report: Report) -> None:
        self._report = report
        self._named: dict[str, dict[str, Declared]] = defaultdict(dict)
        self._added: dict[str, list[Node]] = defaultdict(list)
        self._file_levels: dict[Node, int] = {}
        self.disabled_networks: list[Node] = []
        for level, nodes in enumerate(levels):
            for node in nodes:
                self._declare(node, level, node)
            for node in nodes:
                if node.kind == "disable":
                    self._disable(node.label)

    def all(self, kind: str) -> list[Node]:
        """The declarations of a kind, in file order."""
        if kind in NAMED:
            return [declared.node for declared in self._named[kind].values()]
        return self._added[kind]

    def by_priority(self, kind: str) -> list[Declared]:
        """For kinds where the first match wins: a project's new ones come before the built-in ones."""
        return sorted(self._named[kind].values(), key=lambda declared: -declared.level)

    def single(self, kind: str) -> Node | None:
        declared = self._named[kind].get("")
        return declared.node if declared else None

    def with_examples(self) -> Iterator[Node]:
        for kind in (
            "boundary",
            "rule",
            "allow",
            "bar",
            "arcs",
            "network",
            "extension",
            "test",
            "test_extension",
            "suite",
            "case",
            "revision",
            "named_pattern",
        ):
            yield from self.all(kind)

    def _declare(self, node: Node, level: int, owner: Node) -> None:
        if node.kind not in NAMED and node.kind not in SINGLE:
            self._added[node.kind].append(node)
            for member in node.all("rule", "test"):
                self._declare(member, level, node)
            return
        name = node.name if node.kind in NAMED else ""
        earlier = self._named[node.kind].get(name)
        if earlier is None:
            self._named[node.kind][name] = Declared(node, level, owner)
        elif self._file_levels.get(earlier.node) == level:
            place = earlier.node.place
            self._report.error(
                node.label if name else node,
                f"{node.kind} {name!r} is declared twice" if name else f"'{node.kind}' is declared twice",
                f"Rename or remove one; the other is at {place.file}:{place.line}.",
            )
        else:
            # A replacement keeps its predecessor's place in the order.
            self._named[node.kind][name] = Declared(node, earlier.level, owner)
        self._file_levels[node] = level

    def _disable(self, name: Node) -> None:
        kinds = [kind for kind in CAN_BE_DISABLED if name.text in self._named[kind]]
        if not kinds:
            known = [known for kind in CAN_BE_DISABLED for known in self._named[kind]]
            self._report.undefined(name, "test, rule or network", known, "'test', 'chunk' or 'network'")
        for kind in kinds:
            node = self._named[kind].pop(name.text).node
            if kind == "network":
                self.disabled_networks.append(node)
