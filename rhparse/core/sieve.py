"""Spares the matcher the rules whose first two items cannot fit, going by categories and words' own facts."""

from array import array

from rhparse.core.encodings import ACCEPT, FORK, NO_FUNCTION, WORD_BITS
from rhparse.core.openings import Openings
from rhparse.core.program import NO, YES, Op, Program
from rhparse.core.scene import Reading
from rhparse.core.tables import Layer, PatternRule

HAS, CATEGORY = int(Op.HAS), int(Op.CATEGORY)
# Bounds the memory that a long run can take.
MAX_KNOWN = 50_000
# After this many open questions in a row, a condition is taken to be one that may hold.
MAX_GUESSES = 4


class Sieve:
    """Words that agree in the facts that those items ask about share one answer."""

    def __init__(self, program: Program, layers: list[Layer]) -> None:
        self.program = program
        self.layer_count = len(layers)
        # For each item: where its answer goes, its rule's bit, and its condition.
        self.items: list[tuple[int, int, int]] = []
        # For each category: the items that it may fit, flattened, and the facts that they ask about.
        self.by_category: dict[int, tuple[array[int], int]] = {}
        self.known: dict[tuple[int, int], Openings] = {}
        self.lone: list[int] = []
        self.read(layers)

    def read(self, layers: list[Layer]) -> None:
        for number, layer in enumerate(layers):
            layer.number, layer.lone = number, 0
            for index, rule in enumerate(layer.all_rules()):
                # In a long layer some rules share a bit, and are then tried for each other.
                rule.bit = 1 << index % WORD_BITS
                first = items_from(rule, [rule.start])
                second = items_from(rule, [rule.steps[step + 2] for step in first if step != ACCEPT])
                if ACCEPT in second:
                    layer.lone |= rule.bit
                self.add_items(rule, first, number)
                self.add_items(rule, second, self.layer_count + number)
            self.lone.append(layer.lone)

    def add_items(self, rule: PatternRule, steps: list[int], place: int) -> None:
        self.items += [(place, rule.bit, rule.steps[step]) for step in steps if step != ACCEPT]

    def for_category(self, category: int) -> "tuple[array[int], int]":
        if category not in self.by_category:
            program, items = self.program, array("q")
            for place, bit, condition in self.items:
                # No item of a pattern can ask about a parent or a function.
                address = program.settle(condition, -1, NO_FUNCTION, category)
                if address != NO:
                    items.extend((place, bit, address))
            code, reached = program.code, program.reachable(*items[2::3])
            asked = {code[at + 2] for at in reached if code[at] == HAS and code[at + 1] == 0}
            self.by_category[category] = items, sum([1 << fact for fact in asked])
        return self.by_category[category]

    def of(self, reading: Reading, category: int) -> Openings:
        """For an item of this category, headed by this reading."""
        openings = reading.openings.get(category)
        if openings is None or openings.sieve is not self:
            key = (category, int.from_bytes(reading.facts, "little") & self.for_category(category)[1])
            openings = self.known.get(key)
            if openings is None:
                if len(self.known) >= MAX_KNOWN:
                    self.known.clear()
                openings = self.known[key] = self.work_out(reading.facts, category)
            reading.openings[category] = openings
        return openings

    def work_out(self, facts: bytes, category: int) -> Openings:
        code, items = self.program.code, self.for_category(category)[0]
        both = array("q", [0] * self.layer_count + self.lone)
        # The same. The compiled code holds it as a C array.
        masks = both
        for index in range(0, len(items), 3):
            if may_hold(code, items[index + 2], facts, category, MAX_GUESSES):
                masks[items[index]] |= items[index + 1]
        return Openings(self, both[: self.layer_count], both[self.layer_count :])


def may_hold(code: "array[int]", address: int, facts: bytes, category: int, guesses: int) -> bool:
    """Any question but those about the item's own facts and category may go either way."""
    while address >= 0:
        if code[address] == CATEGORY:
            holds = code[address + 1] == category
        elif code[address] == HAS and code[address + 1] == 0:
            fact = code[address + 2]
            holds = (facts[fact >> 3] >> (fact & 7)) & 1 == 1
        elif guesses == 0 or may_hold(code, code[address + 5], facts, category, guesses - 1):
            return True
        else:
            holds, guesses = True, guesses - 1
        address = code[address + 4] if holds else code[address + 5]
    return address == YES


def items_from(rule: PatternRule, starts: list[int]) -> list[int]:
    """The steps that test an item, or accept, and that these reach through forks alone."""
    reached, found = set(), []
    while starts:
        step = starts.pop()
        if step not in reached:
            reached.add(step)
            if step != ACCEPT and rule.steps[step + 1] < NO_FUNCTION:
                starts += (FORK - rule.steps[step + 1], rule.steps[step + 2])
            else:
                found.append(step)
    return found
