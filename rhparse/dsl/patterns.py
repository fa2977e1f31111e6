"""Compiles the patterns of shallow and locator rules."""

from attrs import evolve

from rhparse.core.encodings import ACCEPT, FORK, HEAD, NO_FUNCTION
from rhparse.core.program import NO, YES, Op
from rhparse.dsl.conditions import Conditions
from rhparse.dsl.subjects import Context
from rhparse.dsl.syntax import Node


class Pattern:
    """A pattern as a graph of steps, in the form that `Rule` describes."""

    def __init__(self, node: Node, conditions: Conditions, where: Context) -> None:
        self._conditions = conditions
        self._where = evolve(where, topic=conditions.subjects.ref, sees=where.sees - {"head"})
        self.steps: list[int] = []
        self._items: dict[int, Node] = {}
        # A pattern that names no function is its own head.
        default = NO_FUNCTION if _names_functions(node) else HEAD
        self.start = self._alternatives(node, default, ACCEPT)

    def first_categories(self) -> set[int]:
        """The categories of chunk with which a match can begin, quoted words apart."""
        symbols = self._conditions.symbols
        categories: set[int] = set()
        for item in self._first_items():
            if name := item.find("NAME"):
                categories.update(symbols.members(name))
            elif not item.find("STRING", "word_set"):
                categories.update(range(symbols.chunk_count))
        return categories

    def first_words(self) -> list[str]:
        """The quoted words with which a match can begin."""
        quoted = (words for item in self._first_items() for words in item.all("STRING", "word_set"))
        return [word for words in quoted for word in words.texts() or [words.text]]

    def _first_items(self) -> list[Node]:
        return [self._items[step] for step in sorted(self._tests_from(self.start) - {ACCEPT})]

    def matches_nothing(self) -> bool:
        return ACCEPT in self._tests_from(self.start)

    def unlabelled(self) -> list[Node]:
        return [item for step, item in self._items.items() if self.steps[step + 1] == NO_FUNCTION]

    def head_counts(self) -> set[int]:
        """How many heads a match can have; 2 stands for more as well."""
        reached = {(step, 0) for step in self._tests_from(self.start)}
        agenda = list(reached)
        while agenda:
            step, heads = agenda.pop()
            if step != ACCEPT:
                heads = min(2, heads + (self.steps[step + 1] == HEAD))
                new = {(following, heads) for following in self._tests_from(self.steps[step + 2])} - reached
                reached |= new
                agenda += new
        return {heads for step, heads in reached if step == ACCEPT}

    def _tests_from(self, start: int) -> set[int]:
        visited, agenda = set(), [start]
        while agenda:
            step = agenda.pop()
            if step not in visited:
                visited.add(step)
                if step != ACCEPT and step not in self._items:
                    agenda += (FORK - self.steps[step + 1], self.steps[step + 2])
        return {step for step in visited if step == ACCEPT or step in self._items}

    def _alternatives(self, node: Node, function: int, following: int) -> int:
        starts = []
        for sequence in node.children:
            start = following
            for element in reversed(sequence.children):
                start = self._element(element, function, start)
            starts.append(start)
        start = starts.pop()
        while starts:
            start = self._fork(starts.pop(), start)
        return start

    def _element(self, node: Node, function: int, following: int) -> int:
        role, quantifier = node.find("role"), node.find("QUANTIFIER")
        if role:
            function = self._conditions.symbols.function(role.label)
        if quantifier is None:
            return self._once(node.only, function, following)
        if quantifier.text == "?":
            return self._fork(self._once(node.only, function, following), following)
        loop = self._fork(ACCEPT, following)
        body = self._once(node.only, function, loop)
        self.steps[loop + 1] = FORK - body
        return loop if quantifier.text == "*" else body

    def _once(self, node: Node, function: int, following: int) -> int:
        if node.kind == "group":
            return self._alternatives(node.only, function, following)
        conditions = self._conditions
        name, words = node.find("NAME"), node.find("STRING", "word_set")
        if words:
            single = conditions.compile(words, self._where)
            # A quoted word matches that word alone, not a chunk that it heads.
            address = conditions.program.emit(Op.LONGER, NO, single, 1)
        else:
            address = conditions.optional(node.find("filter"), self._where) if node.children else YES
        if name:
            self._check_is_chunk(name)
            address = conditions.categories(name, Op.CATEGORY, address, NO)
        self._items[len(self.steps)] = node
        self.steps += (address, function, following)
        return len(self.steps) - 3

    def _check_is_chunk(self, name: Node) -> None:
        symbols = self._conditions.symbols
        if any(category >= symbols.chunk_count for category in symbols.members(name)):
            message = f"'{name.text}' is built by a network, after the patterns have run"
            self._conditions.report.error(name, message, "Use a word or chunk category.")

    def _fork(self, preferred: int, other: int) -> int:
        self.steps += (0, FORK - preferred, other)
        return len(self.steps) - 3


def _names_functions(node: Node) -> bool:
    return node.kind == "role" or any(_names_functions(child) for child in node.children)
