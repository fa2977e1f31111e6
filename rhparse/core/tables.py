"""The compiled form of shallow rules and networks, as the inner loops read it."""

import sys
from array import array
from collections.abc import Callable

from rhparse.core.encodings import MEMORY_WORDS, REGISTER_MASK
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.core.program import NO, YES

# A preference test written in Python, bound to its scope.
Callback = Callable[[Machine], int]
DIGEST_BITS = 21
WORD_RANGE = 0x1_0000_0000_0000_0000


def attributes(owner: object, names: str) -> tuple[None, dict[str, object]]:
    """The state from which `pickle` sets these attributes."""
    return None, {sys.intern(name): getattr(owner, name) for name in names.split()}


class Mask:
    """A set of memory bits."""

    def __init__(self, bits: int) -> None:
        self.words = [0, 0, 0, 0, 0, 0]
        # The words from here on are empty.
        self.size = 0
        while bits and self.size < MEMORY_WORDS:
            bits, self.words[self.size] = divmod(bits, WORD_RANGE)
            self.size += 1

    def __reduce__(self) -> tuple[object, ...]:
        return Mask, (sum([int(self.words[word]) * WORD_RANGE**word for word in range(MEMORY_WORDS)]),)

    def agree(self, one: ParsePath, other: ParsePath) -> bool:
        differences = 0
        for word in range(self.size):
            differences |= (one.memory[word] ^ other.memory[word]) & self.words[word]
        return differences == 0

    def digest(self, path: ParsePath) -> int:
        """A number below 2**DIGEST_BITS that is the same for paths that agree."""
        bits = 0
        for word in range(self.size):
            bits ^= path.memory[word] & self.words[word]
        return (bits ^ bits >> DIGEST_BITS ^ bits >> 2 * DIGEST_BITS) & ((1 << DIGEST_BITS) - 1)

    def copy(self, source: ParsePath, target: ParsePath) -> None:
        for word in range(self.size):
            target.memory[word] |= source.memory[word] & self.words[word]


class Setting:
    """Sets a flag from a condition, or a register from a subject."""

    def __init__(self, offset: int, is_register: bool, source: int) -> None:
        self.offset = offset
        self.is_register = is_register
        self.source = source

    def __reduce__(self) -> tuple[object, ...]:
        return Setting, (self.offset, self.is_register, self.source)

    def apply(self, machine: Machine, path: ParsePath) -> None:
        if self.is_register:
            path.store(self.offset, REGISTER_MASK, machine.word(self.source) + 1)
        else:
            path.store(self.offset, 1, machine.run(self.source))


class Tests:
    """The preference tests of one kind that apply to an arc. A program's result is its score plus one."""

    def __init__(self, addresses: list[int], callbacks: list[Callback]) -> None:
        self.addresses = array("i", addresses)
        self.size = len(addresses)
        self.callbacks = callbacks or None

    def __reduce__(self) -> tuple[object, ...]:
        return Tests, (list(self.addresses), self.callbacks)

    def score(self, machine: Machine) -> int:
        """-1 as soon as a test gives it; otherwise the highest value given."""
        highest = 0
        for index in range(self.size):
            value = machine.run(self.addresses[index]) - 1
            if value < 0:
                return -1
            highest |= value
        if self.callbacks is None:
            return highest
        for callback in self.callbacks:
            value = callback(machine)
            if value < 0:
                return -1
            highest |= value
        return highest


NO_MEMORY = Mask(0)
NO_TESTS = Tests([], [])


class Arc:
    def __init__(self, number: int, label: int, function: int, target: int) -> None:
        self.number = number
        self.label = label
        self.function = function
        self.target = target
        # Arcs written as one, through a category union, share a group; a cut spares its own group.
        self.group = number
        self.takes_content = False
        self.cut = False
        self.spliced = False
        # The robust strategy to which alone the arc belongs.
        self.strategy = ""
        # The parts of the arc's condition that run before and after its reference is built.
        self.pretest = YES
        self.filter = YES
        self.inherited = NO_MEMORY
        self.settings: list[Setting] = []
        self.independent = NO_TESTS
        self.dependent = NO_TESTS

    def __reduce__(self) -> tuple[object, ...]:
        names = (
            "group takes_content cut spliced strategy pretest filter inherited settings independent dependent"
        )
        return Arc, (self.number, self.label, self.function, self.target), attributes(self, names)


class State:
    def __init__(self, number: int, category: int, name: str) -> None:
        self.number = number
        self.category = category
        self.name = name
        self.arcs: list[Arc] = []
        self.robust_arcs: list[Arc] = []
        # The condition under which a constituent may end here.
        self.final = NO
        # The memory that any later test can read, on this path and on the finished constituent.
        self.live = NO_MEMORY
        self.exported = NO_MEMORY

    def __reduce__(self) -> tuple[object, ...]:
        state = attributes(self, "arcs robust_arcs final live exported")
        return State, (self.number, self.category, self.name), state

    def arcs_under(self, strategy: str) -> list[Arc]:
        """The arcs in force under a robust strategy, or with "" in an ordinary parse."""
        return [arc for arc in self.robust_arcs if arc.strategy == strategy] + self.arcs

    def all_arcs(self) -> list[Arc]:
        return self.robust_arcs + self.arcs


class PatternRule:
    """A shallow or locator rule: a pattern over chunks, and what to do with a match.

    The pattern has three integers for each step. A test is (condition, function, next step);
    a fork is (0, FORK - preferred step, other step); the step ACCEPT ends a match.
    """

    def __init__(self, number: int, name: str, steps: list[int], start: int) -> None:
        self.number = number
        self.name = name
        self.steps = array("i", steps)
        self.size = len(steps)
        self.start = start
        self.condition = YES
        self.offered = False
        # A chunk rule has a category, or else takes its head's; a word rule has a tag or facts, or cuts.
        self.category = -1
        self.tag = ""
        self.facts = 0
        self.cuts = False
        self.inherited = NO_MEMORY
        self.settings: list[Setting] = []

    def __reduce__(self) -> tuple[object, ...]:
        state = attributes(self, "condition offered category tag facts cuts inherited settings")
        return PatternRule, (self.number, self.name, list(self.steps), self.start), state


class Layer:
    def __init__(
        self,
        name: str,
        repeats: bool,
        rules: list[PatternRule],
        rules_by_category: list[list[PatternRule]],
        quoted_fact: int,
    ) -> None:
        self.name = name
        self.repeats = repeats
        self.rules = rules
        # For each category, the rules that a chunk of it can start, and the fact of any word that is
        # quoted at the start of a rule.
        self.rules_by_category = rules_by_category
        self.quoted_fact = quoted_fact
        # The sieve sets these. Its rules are bits of one set in `Openings`, from `shift` up. In a layer of
        # more than WORD_BITS some share a bit.
        self.rule_set = 0
        self.shift = 0
        self.bits = 0

    def __reduce__(self) -> tuple[object, ...]:
        return Layer, (self.name, self.repeats, self.rules, self.rules_by_category, self.quoted_fact)

    def category_count(self) -> int:
        return len(self.rules_by_category)

    def all_rules(self) -> list[PatternRule]:
        return self.rules

    def rules_for(self, item: ParsePath, machine: Machine) -> list[PatternRule]:
        return (
            self.rules if machine.has(item.head, self.quoted_fact) else self.rules_by_category[item.category]
        )
