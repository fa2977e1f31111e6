"""Gives every declared name its number: features, categories, functions, flags and registers."""

from collections.abc import Container, Iterable

from attrs import evolve, frozen

from rhparse.core.encodings import FRAGMENT, HEAD, MEMORY_WORDS, REGISTER_BITS, REGISTER_MASK, WORD_BITS
from rhparse.core.program import LANDMARK_SIZE
from rhparse.core.scene import Reading
from rhparse.dsl.declarations import Declarations
from rhparse.dsl.names import HEADS_CATEGORY, entry_names
from rhparse.dsl.syntax import Node, Report

# The category of a word that no `word` declaration takes.
OTHER_WORD = "WORD"
BUILT_IN_FEATURES = ("guessed", "unusual", "line_start", "letters", "capitalised")
GUESSED, UNUSUAL, LINE_START, LETTERS, CAPITALISED = (1 << fact for fact in range(len(BUILT_IN_FEATURES)))
ROOTS = ("ref", "head", "content", "first", "last", "previous", "next", "nothing")
CONTEXT_NAMES = ("parent", "category", "function", "relation", "here")


@frozen
class Field:
    """A flag or a register in a path's memory."""

    offset: int
    is_register: bool
    promoted: bool

    @property
    def bits(self) -> int:
        return (REGISTER_MASK if self.is_register else 1) << self.offset


class Symbols:
    def __init__(self, declarations: Declarations, report: Report) -> None:
        self._report = report
        self.upgrade = declarations.upgrade
        # The kind of each name that can stand in a condition. They share one name space.
        self.kinds = dict.fromkeys((*ROOTS, *CONTEXT_NAMES, "glued"), "built-in name")
        # The reader of running text gives `line_start`, and the lexicon the others.
        self.features = {name: fact for fact, name in enumerate(BUILT_IN_FEATURES)}
        self.kinds |= dict.fromkeys(self.features, "feature")
        self.fact_count = len(self.features)
        self.groups: dict[str, range] = {}
        self.tags: dict[str, int] = {}
        self.parts: list[str] = []
        self.lists: dict[str, int] = {}
        # Facts that conditions ask for as they are compiled.
        self.word_sets: dict[tuple[str, frozenset[str]], int] = {}
        self.possible_tags: dict[str, int] = {}
        self.relations: dict[str, int] = {}
        self._declare_features(declarations)
        self.macros = {
            node.name: node
            for kind in ("class", "condition")
            for node in declarations.all(kind)
            if self._claim(node.label, kind)
        }
        landmarks = [node for node in declarations.all("nearest") if self._claim(node.label, "landmark")]
        self.landmarks = {node.name: (LANDMARK_SIZE * number, node) for number, node in enumerate(landmarks)}
        here = [*declarations.all("allow"), *declarations.all("bar")]
        self.here = {node.name: number for number, node in enumerate(here)}
        if len(here) > WORD_BITS:
            report.error(here[-1].label, f"more than {WORD_BITS} locator facts", "Remove some.")
        self._declare_categories(declarations)
        self._declare_memory(declarations)

    def new_fact(self) -> int:
        self.fact_count += 1
        return self.fact_count - 1

    def feature_mask(self, names: Iterable[Node]) -> int:
        mask = 0
        for name in names:
            if name.text in self.features:
                mask |= 1 << self.features[name.text]
            else:
                self._report.undefined(name, "feature", self.features, "'features GROUP { name }'")
        return mask

    def features_of(self, reading: Reading) -> list[str]:
        """All but its tag, and what its spelling shows."""
        facts = int.from_bytes(reading.facts, "little") & ~(LETTERS | CAPITALISED)
        return [name for name, fact in self.features.items() if facts >> fact & 1 and name != reading.tag]

    def check_tag(self, name: Node) -> bool:
        if name.text not in self.tags:
            self._report.undefined(name, "tag", self.tags, "'tag NAME of PART { }'")
        return name.text in self.tags

    def check_part(self, name: Node) -> bool:
        if name.text not in self.parts:
            self._report.undefined(name, "part of speech", self.parts, "'tag NAME of PART { }'")
        return name.text in self.parts

    def function(self, name: Node) -> int:
        name = self._in_force(name, "function", self.functions)
        if name.text not in self.functions:
            self._report.undefined(name, "function", self.functions, "'function NAME'")
        return self.functions.get(name.text, 0)

    def members(self, name: Node, within: tuple[str, ...] = ()) -> list[int]:
        """The categories that a name stands for: one, or those of a union."""
        name = self._in_force(name, "category", self.categories)
        if name.text in self.categories:
            return [self.categories[name.text]]
        if name.text in within:
            self._report.error(name, f"category '{name.text}' contains itself", "Remove it from the union.")
        elif name.text in self._unions:
            inner = (*within, name.text)
            found = [self.members(member, inner) for member in self._unions[name.text].children]
            return list(dict.fromkeys(category for members in found for category in members))
        elif name.text not in self._absent:
            known = [*self.categories, *self._unions]
            self._report.undefined(name, "category", known, "'network', 'chunk', 'word' or 'category'")
        return []

    def _in_force(self, name: Node, kind: str, known: Container[str]) -> Node:
        """The blocks of tests in Python still have the names with which they were written."""
        return name if name.text in known else evolve(name, text=self.upgrade.current(kind, name.text))

    def _claim(self, name: Node, kind: str) -> bool:
        if name.text in self.kinds:
            message = f"'{name.text}' is already a {self.kinds[name.text]}"
            self._report.error(name, message, f"Give this {kind} another name.")
            return False
        self.kinds[name.text] = kind
        return True

    def _declare_features(self, declarations: Declarations) -> None:
        members: dict[str, list[Node]] = {}
        for node in declarations.all("features"):
            members.setdefault(node.name, []).extend(node.get("names").children)
        tags = declarations.all("tag")
        parts = {part.text: part for node in tags for part in node.get("parts").children}
        self.parts = list(parts)
        members.setdefault("part", []).extend(parts.values())
        for group, names in members.items():
            start = self.fact_count
            for name in names:
                if self._claim(name, "feature"):
                    self.features[name.text] = self.new_fact()
            self.groups[group] = range(start, self.fact_count)
        start = self.fact_count
        for node in tags:
            self.tags[node.name] = self.new_fact()
            if node.label.kind == "NAME" and self._claim(node.label, "feature"):
                self.features[node.name] = self.tags[node.name]
        self.groups["tag"] = range(start, self.fact_count)
        for node in declarations.all("lists"):
            for name in node.get("names").children:
                if self._claim(name, "list"):
                    self.lists[name.text] = len(self.lists)

    def _declare_categories(self, declarations: Declarations) -> None:
        chunks = [chunk.name for rule in declarations.all("rule") for chunk in rule.all("chunk")]
        chunks = [name for name in chunks if name != HEADS_CATEGORY]
        shallow = dict.fromkeys([OTHER_WORD, *(node.name for node in declarations.all("word")), *chunks])
        self.categories = {name: number for number, name in enumerate(shallow)}
        # Categories below this number are words and chunks; the rest are built by networks.
        self.chunk_count = len(shallow)
        self._absent = declarations.lost_categories
        self._unions: dict[str, Node] = {}
        for node in [*declarations.all("network"), *declarations.all("extension")]:
            for name in entry_names(node):
                if self._is_new_category(name):
                    self.categories[name.text] = len(self.categories)
        for node in declarations.all("category"):
            if self._is_new_category(node.label):
                self._unions[node.name] = node.get("alternatives")
        for union in self._unions.values():
            for member in union.children:
                self.members(member)

    def _is_new_category(self, name: Node) -> bool:
        if name.text in self.categories:
            self._report.error(name, f"'{name.text}' is already a category", "Give this one another name.")
        return name.text not in self.categories

    def _declare_memory(self, declarations: Declarations) -> None:
        self.functions = {"HEAD": HEAD, "FRAGMENT": FRAGMENT}
        self._used_bits = len(self.functions)
        self.content_functions: set[int] = set()
        self.conjunct_functions: set[int] = set()
        for node in declarations.all("function"):
            if node.name in self.functions:
                self._report.error(node.label, f"{node.name} is built in", "Remove this declaration.")
                continue
            number = self.functions[node.name] = self._allocate(node, 1)
            if node.find("content"):
                self.content_functions.add(number)
            if node.find("conjunct"):
                self.conjunct_functions.add(number)
        self.fields: dict[str, Field] = {}
        for node in [*declarations.all("flag"), *declarations.all("register")]:
            if self._claim(node.label, node.kind):
                is_register = node.kind == "register"
                offset = self._allocate(node, REGISTER_BITS if is_register else 1)
                self.fields[node.name] = Field(offset, is_register, bool(node.find("promoted")))

    def _allocate(self, node: Node, width: int) -> int:
        offset = self._used_bits
        if offset % 64 + width > WORD_BITS:
            offset += 64 - offset % 64
        if offset >= 64 * MEMORY_WORDS:
            self._report.error(
                node.label,
                "too many functions, flags and registers",
                f"A path has {WORD_BITS * MEMORY_WORDS} bits: one for each function or flag, "
                f"{REGISTER_BITS} for each register. Remove some.",
            )
            return 0
        self._used_bits = offset + width
        return offset
