"""Searches the bracketings of the modifiers inside a chunk.

Nothing outside a chunk can see how it is bracketed, so each chunk is settled alone, before the overlay parser
runs. The best bracketing has the highest sum of test scores, and then keeps most of the chunker's own.
"""

from rhparse.core.encodings import HEAD, READING_BITS
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.dsl.choices import Bracketing

# The search is cubic, and a longer run of modifiers is no phrase. It stays as the chunker left it.
MAX_PARTS = 12
# One arc's worth. Each outweighs any sum of those after it, the last of which is low attachment.
WANTED, SCORED, PROPOSED = 10_000_000, 100_000, 1000


class Bracketer:
    def __init__(
        self, rules: Bracketing, machine: Machine, preferences: bool, wanted: list[int] | None
    ) -> None:
        """`wanted` gives a head's position for each token, in a guided parse."""
        self.categories = rules.categories
        self.functions = rules.functions
        self.group_category = rules.group_category
        self.tests = rules.tests
        self.machine = machine
        self.preferences = preferences
        self.wanted = wanted
        # The run that is being searched: its parts, the function of each, and its head by the chunker.
        self.parts: list[ParsePath] = []
        self.roles: list[int] = []
        self.proposed: list[int] = []
        # For each stretch of parts: where the first group under its last part ends.
        self.splits: list[int] = []

    def settle_all(self, lattice: list[ParsePath]) -> None:
        for chunk in lattice:
            self.settle(chunk)

    def settle(self, chunk: ParsePath) -> None:
        """Bracket a chunk, and those inside it, in place. Its edges, heads and memory stay as they are."""
        if chunk.end - chunk.start < 3 or chunk.category not in self.categories:
            return
        steps = chunk.steps()
        for step in steps:
            self.settle(step.child())
        first, last = self.read_run(steps)
        if 3 <= len(self.parts) <= MAX_PARTS and self.search(chunk):
            path = ParsePath().at(chunk.category, chunk.start)
            for step in steps[:first]:
                path = extended(path, step.child(), step.function)
            path = self.with_parts(path, 0, len(self.parts) - 1)
            for step in steps[last + 1 :]:
                path = extended(path, step.child(), step.function)
            chunk.previous, chunk.reference, chunk.function = path.previous, path.reference, path.function
            chunk.arcs, chunk.height = path.arcs, path.height

    def read_run(self, steps: list[ParsePath]) -> tuple[int, int]:
        """Take the head and the modifiers before it as the run. Returns their first and last steps."""
        last = 0
        step = steps[last]
        while step.function != HEAD:
            last += 1
            step = steps[last]
        first = last
        while first > 0 and steps[first - 1].function in self.functions:
            first -= 1
        self.parts, self.roles, self.proposed = [], [], []
        for index in range(first, last + 1):
            modifier = steps[index]
            self.add_parts(modifier.child(), modifier.function, step.child().content >> READING_BITS)
        return first, last

    def add_parts(self, node: ParsePath, function: int, head: int) -> None:
        if self.is_group(node):
            for step in node.steps():
                if step.function == HEAD:
                    self.add_parts(step.child(), function, head)
                else:
                    self.add_parts(step.child(), step.function, node.content >> READING_BITS)
        else:
            self.parts.append(node)
            self.roles.append(function)
            self.proposed.append(head)

    def is_group(self, node: ParsePath) -> bool:
        """Whether a chunk is only modifiers and their head, and so one of the bracketings."""
        if node.category != self.group_category or node.arcs < 2 or node.function != HEAD:
            return False
        return all(step.function == HEAD or step.function in self.functions for step in node.steps())

    def score(self, chunk: ParsePath, modifier: int, head: int) -> int:
        """What the tests say of one part as a modifier of a later one."""
        part, governor = self.parts[modifier], self.parts[head]
        tests = self.tests.get((chunk.category, self.roles[modifier], part.category))
        if tests is None or not self.preferences:
            return 0
        self.focus(chunk, part, governor, self.roles[modifier])
        return tests.score(self.machine)

    def focus(self, chunk: ParsePath, part: ParsePath, governor: ParsePath, function: int) -> None:
        path = ParsePath().at(chunk.category, chunk.start)
        path.head, path.content = governor.head, governor.content
        self.machine.focus(path, part, function)

    def search(self, chunk: ParsePath) -> bool:
        """Fill `splits`. Returns whether the result may differ from the chunker's."""
        count = len(self.parts)
        worth = [0] * (count * count)
        is_contested = False
        for head in range(1, count):
            governor = self.parts[head]
            position = governor.content >> READING_BITS
            for modifier in range(head):
                part = self.parts[modifier]
                value = SCORED * self.score(chunk, modifier, head) if modifier < count - 2 else 0
                if self.wanted is not None and self.wanted[part.content >> READING_BITS] == position:
                    value += WANTED
                is_proposed = self.proposed[modifier] == position
                is_contested |= value < 0 if is_proposed else value > 0
                worth[modifier * count + head] = value + PROPOSED * is_proposed - (head - modifier)
        if not is_contested:
            return False
        best = [0] * (count * count)
        self.splits = [0] * (count * count)
        for width in range(1, count):
            for first in range(count - width):
                last = first + width
                for split in range(first, last):
                    value = best[first * count + split] + worth[split * count + last]
                    value += best[(split + 1) * count + last]
                    if split == first or value > best[first * count + last]:
                        best[first * count + last], self.splits[first * count + last] = value, split
        return True

    def with_parts(self, path: ParsePath, first: int, last: int) -> ParsePath:
        """Extend a path by a stretch of parts, the last of which is its head."""
        while first < last:
            split = self.splits[first * len(self.parts) + last]
            group = self.parts[first]
            if split > first:
                group = self.with_parts(ParsePath().at(self.group_category, group.start), first, split)
            path = extended(path, group, self.roles[split])
            first = split + 1
        return extended(path, self.parts[last], HEAD)


def extended(path: ParsePath, child: ParsePath, function: int) -> ParsePath:
    longer = ParsePath()
    longer.follow(path, child, function, False)
    return longer
