"""Matches a rule's pattern against a row of chunks."""

from array import array

from rhparse.core.machine import Machine
from rhparse.core.paths import Path
from rhparse.core.tables import Rule


class Matcher:
    """Greedy, with backtracking. No step is tried twice at one chunk, so no pattern can run away."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.stamp = 0
        self.capacity = 0
        self.reserve(4096)
        self.head = 0

    def reserve(self, capacity: int) -> None:
        self.capacity = capacity
        self.stamp = 0
        self.visited = array("i", [0]) * capacity
        self.choices = array("i", [0]) * capacity
        # The function of each matched chunk, by its index in the row.
        self.functions = array("i", [0]) * capacity

    def match(self, rule: Rule, items: list[Path], start: int) -> int:
        """The index after the match that begins at `start`, or -1.

        After a match the machine is focused on its head and its edges, and `head` is the head's index.
        """
        count = len(items)
        needed = rule.size * (count + 1)
        if needed > self.capacity or self.stamp > 2_000_000_000:
            self.reserve(2 * needed)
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
                if function < -1:
                    self.choices[pending] = rule.steps[step + 2]
                    self.choices[pending + 1] = index
                    pending += 2
                    step = -3 - function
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

    def accepts(self, rule: Rule, items: list[Path], start: int, end: int) -> bool:
        self.head = start
        for index in range(start, end):
            if self.functions[index] == 0:
                self.head = index
        head = items[self.head]
        first = items[start]
        last = items[end - 1]
        self.machine.focus(head, head, 0)
        self.machine.first = first.start
        self.machine.last = last.end - 1
        return self.machine.run(rule.condition) == 1
