"""Rewrites the syntax trees of a project and of the grammar under it, so that the project keeps its meaning.

Former built-in names become the present ones. Where the project has a name of its own that the built-in
grammar took later, the built-in one gives way, and is known as `builtin_NAME`.
"""

from collections.abc import Collection, Iterable

from attrs import evolve

from rhparse.dsl.editions import Editions
from rhparse.dsl.former_names import CAN_MERGE, FormerName, read_former_names
from rhparse.dsl.names import (
    CAN_BE_DISABLED,
    SPACES,
    Key,
    Use,
    declared_names,
    entry_names,
    state_space,
    uses,
)
from rhparse.dsl.syntax import Node, Report
from rhparse.support.errors import Problem

BUILT_IN_PREFIX, OWN_PREFIX = "builtin_", "own_"


class Upgrade:
    def __init__(self, levels: list[list[Node]], report: Report) -> None:
        self.levels = levels
        # What the project should write instead of a former name.
        self.former_notes: list[Problem] = []
        # Which built-in names it hides. These ask for no change.
        self.clash_notes: list[Problem] = []
        self.formers: dict[Key, FormerName] = {}
        # The name in force for one that the project writes, and for a built-in one that it hides.
        self.translations: dict[Key, str] = {}
        self.hidden: dict[Key, str] = {}
        self.retired_categories: set[str] = set()
        # The new text of each name that changes.
        self.new_texts: dict[Node, str] = {}
        self._dropped: set[Node] = set()
        self._earlier_names: dict[Key, str] = {}
        built_in, own = levels[0], [node for level in levels[1:] for node in level]
        self._editions = Editions(built_in, own, report)
        for node in own:
            if node.kind in ("rename", "retire", "edition_names"):
                message = "only the grammar under a project can say what became of its names"
                report.error(node, message, "Remove this. To switch a rule off, write 'disable NAME'.")
        if len(levels) > 1 or any(node.kind in ("rename", "retire") for node in built_in):
            self._built_in = _keys(declared_names(built_in))
            self.formers = read_former_names(built_in, self._built_in, report)
        if len(levels) > 1:
            self._rewrite(built_in, own)

    def current(self, kind: str, name: str) -> str:
        """The name in force for one that the project has written."""
        return self.translations.get((SPACES[kind], name), name)

    def earlier(self, kind: str, name: str) -> str:
        """What a name in force was called before it was renamed."""
        return self._earlier_names.get((SPACES[kind], name), name)

    def in_derived_lexicon(self, is_built_in: bool) -> dict[str, str]:
        """The name in force for each feature or list that a derived lexicon stores under another."""
        names = self.hidden if is_built_in else self.translations
        return {name: new for (space, name), new in names.items() if space == SPACES["feature"]}

    def _rewrite(self, built_in: list[Node], own: list[Node]) -> None:
        own_declarations = list(declared_names(own))
        self._own = _keys(own_declarations)
        self._forget_reused_names(own_declarations)
        self._hide_clashes(own_declarations, [node.label for node in own if node.kind == "disable"])
        self._find_translations()
        for use in uses(built_in if self.hidden else []):
            if key := self._meant(use, self.hidden):
                self.new_texts[use.node] = self.hidden[key]
        own_uses = [
            evolve(use, network=self.current("network", use.network)) if use.network else use
            for use in uses(own)
        ]
        self._set_states_apart(own_uses)
        retired = {use.node for use in own_uses if self._translate(use)}
        for node in own if retired else ():
            self._drop_retired(node, retired)
        own_levels = [
            self._changed(level) if self.new_texts or retired else level for level in self.levels[1:]
        ]
        self.levels = [self._changed(built_in) if self.hidden else list(built_in), *own_levels]
        for key, former in self.formers.items():
            if not former.successor and (key not in self._own or former.kind in CAN_MERGE):
                self.levels[0] += former.stand_in()

    def _forget_reused_names(self, own_declarations: list[Use]) -> None:
        """A former name is free for a file that was written after it went, or before it came."""
        for use in own_declarations:
            for key in use.declared_keys:
                if not (self._editions.is_earlier(use.node) and self._editions.knew(use.node, key)):
                    self.formers.pop(key, None)

    def _hide_clashes(self, own_declarations: list[Use], disabled: list[Node]) -> None:
        claims = [(use.node, use.keys[0]) for use in own_declarations if use.kinds[0] != "state"]
        for name in filter(self._editions.is_earlier, disabled):
            # `disable` takes the name from every kind, but meant only those that its author knew.
            keys = [(SPACES[kind], name.text) for kind in CAN_BE_DISABLED]
            if any(key in self._own or self._editions.knew(name, key) for key in keys):
                claims += [(name, key) for key in keys]
        for name, key in claims:
            if self._is_newer(key, name) and key not in self.hidden:
                self.hidden[key] = self._unused(BUILT_IN_PREFIX, key)
                self._note_clash(name, self.hidden[key])

    def _note_clash(self, name: Node, built_in_name: str) -> None:
        message = f"the built-in grammar now has a '{name.text}' too"
        advice = f"Each keeps its meaning. To use or replace the built-in one, write '{built_in_name}'."
        self.clash_notes.append(Problem(name.place, message, advice, "note"))

    def _is_newer(self, key: Key, name: Node) -> bool:
        """Whether the built-in grammar gained something after this name of the project was written."""
        return key in self._built_in and not self._editions.knew(name, key)

    def _unused(self, prefix: str, key: Key) -> str:
        space, name = key[0], prefix + key[1]
        while (space, name) in self._built_in or (space, name) in self._own:
            name = prefix + name
        return name

    def _find_translations(self) -> None:
        for space, name in self._built_in:
            prefixed = (space, BUILT_IN_PREFIX + name)
            if not self._editions.was_in_first((space, name)) and (space, name) not in self.hidden:
                self.translations[prefixed] = name
        for key, former in self.formers.items():
            if former.successor:
                self.translations[key] = self.hidden.get((key[0], former.successor), former.successor)
                self._earlier_names[key[0], self.translations[key]] = key[1]
                if key[0] == SPACES["network"]:
                    self._editions.rename_space(state_space(key[1]), state_space(self.translations[key]))
            elif key[0] == SPACES["category"] and key not in self._own:
                self.retired_categories.add(key[1])

    def _set_states_apart(self, own_uses: list[Use]) -> None:
        """The project's states and groups of arcs give way instead, as their names show in no output."""
        # A project that extends a network newer than its edition knows that network's states.
        extended = {
            self.current("network", use.node.text)
            for use in own_uses
            if use.kinds == ("network",) and use.keys[0] not in self._own
            if self._editions.knew(use.node, use.keys[0])
        }
        candidates = [
            use
            for use in own_uses
            if use.kinds[0] in ("state", "arcs")
            if not (use.network in extended and self._editions.knew(use.node, use.keys[0]))
        ]
        apart = set()
        for use in candidates:
            name, networks = use.node, extended & {use.network} if use.network else extended
            rivals = [(state_space(network), name.text) for network in networks]
            rivals += [(SPACES["arcs"], name.text)] if use.network and networks else []
            if use.declaration and any(self._is_newer(key, name) for key in rivals):
                apart.add(name.text)
                self._note_clash(name, BUILT_IN_PREFIX + name.text)
        for use in candidates:
            if use.node.text in apart:
                self.new_texts[use.node] = self._unused(OWN_PREFIX, use.keys[0])

    def _translate(self, use: Use) -> bool:
        """Returns whether it names something that is retired."""
        if key := self._meant(use, self.translations):
            self.new_texts[use.node] = self.translations[key]
        if not (key := self._meant(use, self.formers)):
            return False
        former = self.formers[key]
        advice = f"Write '{self.translations[key]}'. {former.reason}" if former.successor else former.reason
        self.former_notes.append(Problem(use.node.place, former.message, advice.strip(), "note"))
        return not former.successor and (former.kind == "state" or key not in self._own)

    def _meant(self, use: Use, among: Collection[Key]) -> Key | None:
        """The thing that a name stands for, if it is among these."""
        keys, name = use.keys, use.node.text
        if use.kinds[0] == "state" and use.network:
            if keys[0] not in among and keys[0] in self._built_in and use.kinds[1] == "arcs":
                return None
        elif use.kinds[0] == "state":
            # A group of arcs names the states of whichever network borrows it.
            states = [key for key in self.formers if key[1] == name and self.formers[key].kind == "state"]
            is_own = any(
                key[1] == name and key[0].startswith(state_space("")) for key in self._own - {*states}
            )
            keys += [] if is_own else states
        return next((key for key in keys if key in among), None)

    def _drop_retired(self, node: Node, retired: set[Node]) -> None:
        """Leave out what only changes something that is gone."""
        if node.kind in ("disable", "test_extension", "extension") and node.label in retired:
            self._dropped.add(node)
            self.retired_categories.update(name.text for name in entry_names(node))
        elif node.kind in ("extension", "arcs"):
            in_retired_state = False
            for child in node.all("state", "arc", "also"):
                if child.kind == "state":
                    in_retired_state = child.label in retired
                if in_retired_state or child.all("NAME")[-1] in retired:
                    self._dropped.add(child)

    def _changed(self, nodes: list[Node]) -> list[Node]:
        """Copies, as the same trees may be compiled again."""
        return [
            evolve(node, text=self.new_texts.get(node, node.text), children=self._changed(node.children))
            for node in nodes
            if node not in self._dropped
        ]


def _keys(declarations: Iterable[Use]) -> set[Key]:
    return {key for use in declarations for key in use.declared_keys}
