"""Matches a rule's pattern against a row of chunks."""

from array import array
from threading import local

from rhparse.core.encodings import FORK, HEAD, NO_FUNCTION
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.core.tables import PatternRule

# Enough for the built-in rules on most sentences.
USUAL_CAPACITY = 2048
ZERO = array("i", [0])
_THREAD = local()


class Scratch:
    """The working memory of a match. A thread has one, since making it takes longer than most matches."""

    def __init__(self) -> None:
        self.reserve(USUAL_CAPACITY)

    def reserve(self, capacity: int) -> None:
        self.capacity = capacity
        self.stamp = 0
        self.visited = array("q", [0]) * capacity
        self.choices = ZERO * capacity
        # The function of each matched chunk, by its index in the row.
        self.functions = ZERO * capacity


class Matcher:
    """Greedy, with backtracking. No step is tried twice at one chunk, so no pattern can run away."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        if not hasattr(_THREAD, "scratch"):
            _THREAD.scratch = Scratch()
        self.scratch: Scratch = _THREAD.scratch
        self.head = 0

    def match(self, rule: PatternRule, items: list[ParsePath], start: int) -> int:
        """The index after the match that begins at `start`, or -1.

        After a match the machine is focused on its head and its edges, and `head` is the head's index.
        """
        count = len(items)
        needed = rule.size * (count + 1)
        scratch = self.scratch
        if needed > scratch.capacity:
            scratch.reserve(2 * needed)
        scratch.stamp += 1
        machine = self.machine
        step = rule.start
        index = start
        pending = 0
        while True:
            if step < 0:
                if self.accepts(rule, items, start, index):
                    return index
            elif scratch.visited[(index - start) * rule.size + step] != scratch.stamp:
                scratch.visited[(index - start) * rule.size + step] = scratch.stamp
                function = rule.steps[step + 1]
                if function < NO_FUNCTION:
                    scratch.choices[pending] = rule.steps[step + 2]
                    scratch.choices[pending + 1] = index
                    pending += 2
                    step = FORK - function
                    continue
                if index < count:
                    item = items[index]
                    machine.focus(item, item, function)
                    if machine.run(rule.steps[step]):
                        scratch.functions[index] = function
                        step = rule.steps[step + 2]
                        index += 1
                        continue
            if pending == 0:
                return -1
            pending -= 2
            step = scratch.choices[pending]
            index = scratch.choices[pending + 1]

    def accepts(self, rule: PatternRule, items: list[ParsePath], start: int, end: int) -> bool:
        self.head = start
        for index in range(start, end):
            if self.scratch.functions[index] == HEAD:
                self.head = index
        head = items[self.head]
        first = items[start]
        last = items[end - 1]
        self.machine.focus(head, head, HEAD)
        self.machine.first = first.start
        self.machine.last = last.end - 1
        return self.machine.run(rule.condition) == 1
