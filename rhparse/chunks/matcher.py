"""Matches a rule's pattern against a row of chunks."""

from array import array

from rhparse.core.encodings import FORK, HEAD, NO_FUNCTION
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.core.tables import PatternRule

# Enough for the built-in rules on most sentences.
USUAL_CAPACITY = 2048
ZERO = array("i", [0])


class Matcher:
    """Greedy, with backtracking. No step is tried twice at one chunk, so no pattern can run away."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.stamp = 0
        # Many matchers never run, so each gets its arrays when it first does.
        self.capacity = 0
        self.head = 0

    def reserve(self, capacity: int) -> None:
        self.capacity = capacity
        self.stamp = 0
        self.visited = ZERO * capacity
        self.choices = ZERO * capacity
        # The function of each matched chunk, by its index in the row.
        self.functions = ZERO * capacity

    def match(self, rule: PatternRule, items: list[ParsePath], start: int) -> int:
        """The index after the match that begins at `start`, or -1.

        After a match the machine is focused on its head and its edges, and `head` is the head's index.
        """
        count = len(items)
        needed = rule.size * (count + 1)
        if needed > self.capacity:
            self.reserve(max(2 * needed, USUAL_CAPACITY))
        self.stamp += 1
        machine = self.machine
        step = rule.start
        index = start
        pending = 0
        while True:
            if step < 0:
                if self.accepts(rule, items, start, index):
                    return index
            elif self.visited[(index - start) * rule.size + step] != self.stamp:
                self.visited[(index - start) * rule.size + step] = self.stamp
                function = rule.steps[step + 1]
                if function < NO_FUNCTION:
                    self.choices[pending] = rule.steps[step + 2]
                    self.choices[pending + 1] = index
                    pending += 2
                    step = FORK - function
                    continue
                if index < count:
                    item = items[index]
                    machine.focus(item, item, function)
                    if machine.run(rule.steps[step]):
                        self.functions[index] = function
                        step = rule.steps[step + 2]
                        index += 1
                        continue
            if pending == 0:
                return -1
            pending -= 2
            step = self.choices[pending]
            index = self.choices[pending + 1]

    def accepts(self, rule: PatternRule, items: list[ParsePath], start: int, end: int) -> bool:
        self.head = start
        for index in range(start, end):
            if self.functions[index] == HEAD:
                self.head = index
        head = items[self.head]
        first = items[start]
        last = items[end - 1]
        self.machine.focus(head, head, HEAD)
        self.machine.first = first.start
        self.machine.last = last.end - 1
        return self.machine.run(rule.condition) == 1
