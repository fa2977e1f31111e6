"""What a Python preference test can see: the same as a test in the rule language."""

from collections.abc import Mapping
from typing import TypeVar

from rhparse.core.encodings import REGISTER_MASK, position_of
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.dsl.editions import CURRENT_EDITION
from rhparse.dsl.symbols import Symbols
from rhparse.support.errors import RhparseError, suggestion

T = TypeVar("T")


class Names:
    """The grammar's names, as a project of some edition knows them."""

    def __init__(self, symbols: Symbols, edition: int) -> None:
        self.symbols = symbols

        def known(kind: str, name: str) -> str:
            return symbols.upgrade.earlier(kind, name) if edition < CURRENT_EDITION else name

        self.categories = [known("category", name) for name in symbols.categories]
        self.functions = {number: known("function", name) for name, number in symbols.functions.items()}

    def look_up(self, table: Mapping[str, T], name: str, kind: str, what: str = "") -> T:
        current = self.symbols.upgrade.current(kind, name)
        if current not in table:
            raise RhparseError(f"undefined {what or kind} '{name}'. {suggestion(name, table, '')}".strip())
        return table[current]


class Word:
    """One reading of one token."""

    def __init__(self, machine: Machine, names: Names, word: int) -> None:
        self._machine = machine
        self._names = names
        self._symbols = names.symbols
        self._reading = machine.scene.reading(word)
        self.position = position_of(word)
        self.text = self._reading.text
        self.lemma = self._reading.lemma
        self.tag = self._reading.tag

    def has(self, feature: str) -> bool:
        fact = self._names.look_up(self._symbols.features, feature, "feature")
        return bool(self._reading.facts[fact >> 3] >> (fact & 7) & 1)

    def listed(self, name: str) -> frozenset[str]:
        """The lemmas in one of the word's lists, such as the prepositions that it expects."""
        return self._reading.lists[self._names.look_up(self._symbols.lists, name, "list")]

    def find(self, landmark: str) -> "Word | None":
        """The `previous` or `next` word, or one of the locator's landmarks."""
        position = self.position + {"previous": -1, "next": 1}.get(landmark, 0)
        if position == self.position:
            number, _ = self._names.look_up(self._symbols.landmarks, landmark, "landmark")
            position = self._machine.nearest(number, position)
        word = self._machine.word_at(position)
        return Word(self._machine, self._names, word) if word >= 0 else None


class Scope:
    """The path so far, and the reference that would extend it. Valid only while the test runs."""

    def __init__(self, machine: Machine, names: Names, block_type: str, sees_length: bool) -> None:
        self._machine = machine
        self._names = names
        self._symbols = names.symbols
        self._block_type = block_type
        self._sees_length = sees_length

    @property
    def parent(self) -> str:
        return self._names.categories[self._machine.path.category]

    @property
    def category(self) -> str:
        return self._names.categories[self._machine.ref.category]

    @property
    def function(self) -> str:
        return self._names.functions[self._machine.function]

    @property
    def head(self) -> Word | None:
        return self._optional(self._machine.path.head)

    @property
    def content(self) -> Word | None:
        return self._optional(self._machine.path.content)

    @property
    def ref(self) -> Word:
        return self._word(self._machine.ref.head)

    @property
    def ref_content(self) -> Word:
        return self._word(self._machine.ref.content)

    @property
    def first(self) -> Word:
        return self._word(self._machine.word_at(self._machine.first))

    @property
    def last(self) -> Word:
        return self._word(self._machine.word_at(self._whole_reference("last").end - 1))

    def seen(self, function: str) -> bool:
        return bool(
            self._machine.path.load(self._names.look_up(self._symbols.functions, function, "function"), 1)
        )

    def ref_has(self, function: str) -> bool:
        number = self._names.look_up(self._symbols.functions, function, "function")
        return bool(self._whole_reference("ref_has").load(number, 1))

    def value(self, name: str) -> Word | bool | None:
        """A flag or a register of the path."""
        return self._field(self._machine.path, name)

    def ref_value(self, name: str) -> Word | bool | None:
        """A flag or a register of the reference."""
        return self._field(self._whole_reference("ref_value"), name)

    def here(self, fact: str) -> bool:
        number = self._names.look_up(self._symbols.here, fact, "fact", "locator fact")
        return bool(self._machine.scene.here[self._machine.first] >> number & 1)

    def _field(self, path: ParsePath, name: str) -> Word | bool | None:
        field = self._names.look_up(self._symbols.fields, name, "flag", "flag or register")
        if field.is_register:
            return self._optional(path.load(field.offset, REGISTER_MASK) - 1)
        return bool(path.load(field.offset, 1))

    def _whole_reference(self, fact: str) -> ParsePath:
        if not self._sees_length:
            raise RhparseError(
                f"'{fact}' depends on the reference's length, which a {self._block_type} block cannot see; "
                "use FN2 or TAG2"
            )
        return self._machine.ref

    def _word(self, word: int) -> Word:
        return Word(self._machine, self._names, word)

    def _optional(self, word: int) -> Word | None:
        return self._word(word) if word >= 0 else None
