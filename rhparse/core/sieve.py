"""Spares the matcher the rules whose first two items cannot fit, going by categories and words' own facts."""

from array import array
from typing import TypeAlias

from rhparse.core.encodings import ACCEPT, FORK, NO_FUNCTION, WORD_BITS
from rhparse.core.kinds import WordKind, as_mask, masked
from rhparse.core.openings import RULE_SETS, Openings
from rhparse.core.program import NO, YES, Op, Program
from rhparse.core.tables import Layer, PatternRule

HAS, CATEGORY = int(Op.HAS), int(Op.CATEGORY)
# Bounds the memory that a long run can take.
MAX_KNOWN = 50_000
# After this many open questions in a row, a condition is taken to be one that may hold.
MAX_GUESSES = 4

# The items that a category may fit, flattened, and the facts that they ask about.
Items: TypeAlias = "tuple[array[int], bytes]"


class Sieve:
    """Words that agree in the facts that those items ask about share one answer."""

    def __init__(self, program: Program, layers: list[Layer], by_category: dict[int, Items]) -> None:
        """`by_category` is filled as it is needed."""
        self.program = program
        self.layers = layers
        # For each item: its rule's set and bit, whether it comes second, and its condition.
        self.items: list[tuple[int, int, bool, int]] = []
        self.by_category = by_category
        self.known: dict[tuple[int, bytes], Openings] = {}
        # What stands after the last item: the rules that need no second.
        self.end = Openings()
        self.read(layers)
        program.answer_by_kind(*[item[3] for item in self.items])

    def __reduce__(self) -> tuple[object, ...]:
        count = self.layers[0].category_count() if self.layers else 0
        return Sieve, (self.program, self.layers, {each: self.for_category(each) for each in range(count)})

    def read(self, layers: list[Layer]) -> None:
        rule_set = shift = 0
        for layer in layers:
            rules = layer.all_rules()
            width = min(len(rules), WORD_BITS)
            if shift + width > WORD_BITS:
                # With very many rules the layers share bits, and are then tried for each other.
                rule_set, shift = (rule_set + 1) % RULE_SETS, 0
            layer.rule_set, layer.shift, layer.bits = rule_set, shift, ((1 << width) - 1) << shift
            for index, rule in enumerate(rules):
                bit = 1 << (shift + index % WORD_BITS)
                first = items_from(rule, [rule.start])
                second = items_from(rule, [rule.steps[step + 2] for step in first if step != ACCEPT])
                if ACCEPT in second:
                    self.end.second[rule_set] |= bit
                self.items += [(rule_set, bit, False, rule.steps[step]) for step in first if step != ACCEPT]
                self.items += [(rule_set, bit, True, rule.steps[step]) for step in second if step != ACCEPT]
            shift += width

    def for_category(self, category: int) -> Items:
        if category not in self.by_category:
            program, items = self.program, array("q")
            for rule_set, bit, is_second, condition in self.items:
                # No item of a pattern can ask about a parent or a function.
                address = program.settle(condition, -1, NO_FUNCTION, category)
                if address != NO:
                    items.extend((rule_set, bit, is_second, address))
            self.by_category[category] = items, as_mask(program.own_facts(*items[3::4]))
        return self.by_category[category]

    def of(self, kind: WordKind, category: int) -> Openings:
        """For an item of this category, headed by a word of this kind."""
        while len(kind.openings) <= category:
            kind.openings.append(None)
        openings = kind.openings[category]
        if openings is None:
            key = (category, masked(kind.facts, self.for_category(category)[1]))
            openings = self.known.get(key)
            if openings is None:
                if len(self.known) >= MAX_KNOWN:
                    self.known.clear()
                openings = self.known[key] = self.work_out(kind.facts, category)
            kind.openings[category] = openings
        return openings

    def work_out(self, facts: bytes, category: int) -> Openings:
        code, items = self.program.code, self.for_category(category)[0]
        openings = Openings()
        openings.second[:] = self.end.second
        for index in range(0, len(items), 4):
            if not may_hold(code, items[index + 3], facts, category, MAX_GUESSES):
                continue
            if items[index + 2]:
                openings.second[items[index]] |= items[index + 1]
            else:
                openings.first[items[index]] |= items[index + 1]
        return openings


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
