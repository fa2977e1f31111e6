"""Merges the declarations of the built-in files and of a project, by name."""

from collections import defaultdict
from collections.abc import Iterator

from attrs import evolve, frozen

from rhparse.dsl.names import CAN_BE_DISABLED, DECLARES, SPACES, declared_names
from rhparse.dsl.syntax import Node, Report
from rhparse.dsl.upgrade import Upgrade
from rhparse.support.errors import Problem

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
SWITCHABLE = [declaration for declaration, kind in DECLARES.items() if kind in CAN_BE_DISABLED]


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
        self.upgrade = Upgrade(levels, report)
        # For the author of a project. They stop nothing, and fail no check.
        self.notes: list[Problem] = [*self.upgrade.former_notes, *self.upgrade.clash_notes]
        # Categories whose declarations were replaced or disabled. A mention of one matches nothing.
        self.lost_categories = set(self.upgrade.retired_categories)
        for level, nodes in enumerate(self.upgrade.levels):
            for node in nodes:
                self._declare(node, level, node)
            for node in nodes:
                if node.kind == "disable":
                    self._disable(node.label)
        if len(levels) > 1:
            self._drop_outdated_extensions(self.upgrade.levels[0])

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
            self._lose(earlier.node)
            # A replacement keeps its predecessor's place in the order.
            self._named[node.kind][name] = Declared(node, earlier.level, owner)
        self._file_levels[node] = level

    def _disable(self, name: Node) -> None:
        kinds = [kind for kind in SWITCHABLE if name.text in self._named[kind]]
        if not kinds:
            known = [known for kind in SWITCHABLE for known in self._named[kind]]
            self._report.undefined(name, "test, rule or network", known, "'test', 'chunk' or 'network'")
        for kind in kinds:
            self._lose(self._named[kind].pop(name.text).node)

    def _lose(self, node: Node) -> None:
        keys = (use.keys[0] for use in declared_names([node]))
        self.lost_categories.update(name for space, name in keys if space == SPACES["category"])

    def _drop_outdated_extensions(self, built_in: list[Node]) -> None:
        """A built-in extension goes with what it extends, when a project replaces or disables that."""
        originals = {node for owner in built_in for node in (owner, *owner.all("test"))}
        in_force = {(kind, node.name): node for kind in ("network", "test") for node in self.all(kind)}
        for kind, extended in (("extension", "network"), ("test_extension", "test")):
            for node in [node for node in self._added[kind] if node in originals]:
                target = in_force.get((extended, node.name))
                if target not in originals and not (target and kind == "extension" and self._fits_any(node)):
                    self._added[kind].remove(node)
                    self._lose(node)
        own_relations = (node for node in self._added["relation"] if node not in originals)
        replaced = {name.text for node in own_relations for name in node.all("NAME")}
        self._added["relation_extension"] = [
            evolve(node, children=[each for each in node.children if each.text not in replaced])
            if node in originals and replaced
            else node
            for node in self._added["relation_extension"]
        ]

    def _fits_any(self, extension: Node) -> bool:
        """Whether it adds only robust arcs that need no state of the network."""
        groups = self._named["arcs"]
        borrowed = [groups.get(also.name) for also in extension.all("also")]
        owners = [extension, *(group.node for group in borrowed if group)]
        arcs = [arc for owner in owners for arc in owner.all("arc")]
        return all(borrowed) and all(
            arc.find("robust") and arc.all("NAME")[-1].text in ("same", "end") for arc in arcs
        )
