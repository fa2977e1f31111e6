"""The instruction set to which every condition of a grammar is compiled.

A program is a graph of yes-or-no questions. Each instruction is six integers: an operation, three
operands, and where to go on yes and on no. A negative address ends the run with a result.
"""

from array import array
from collections.abc import Callable
from enum import IntEnum
from typing import Any

from attrs import Factory, define, field


class Op(IntEnum):
    """Operands are listed after each name. A subject is an index into `Program.subjects`."""

    HAS = 0  # subject, fact
    EXISTS = 1  # subject
    GLUED = 2  # subject
    SAME = 3  # subject, subject
    PRECEDES = 4  # subject, subject
    FARTHER = 5  # subject, subject, distance
    LISTED = 6  # subject, subject, list
    SHARES = 7  # subject, subject, feature group
    SAME_LEMMA = 8  # subject, subject
    SAME_SPELLING = 9  # subject, subject
    OWN_BIT = 10  # memory offset
    REF_BIT = 11  # memory offset
    HERE = 12  # locator fact
    LONGER = 13  # length
    CATEGORY = 14  # category
    PARENT = 15  # category
    FUNCTION = 16  # function
    RELATION = 17  # relation
    MATCHES = 18  # subject, pattern


class Root(IntEnum):
    """How a subject finds its word. Each subject is three integers: one of these and two operands."""

    REF = 0
    HEAD = 1
    CONTENT = 2
    REF_CONTENT = 3
    FIRST = 4
    LAST = 5
    REGISTER = 6  # memory offset
    REF_REGISTER = 7  # memory offset
    NEIGHBOUR = 8  # subject, +1 or -1
    LANDMARK = 9  # subject, landmark
    NOTHING = 10


def result(value: int) -> int:
    """The address that ends a run with a value of 0 or more."""
    return -1 - value


_HAS, _CATEGORY, _FUNCTION = int(Op.HAS), int(Op.CATEGORY), int(Op.FUNCTION)
NO = result(0)
YES = result(1)
# How many integers an instruction takes, and a landmark.
INSTRUCTION_SIZE, LANDMARK_SIZE = 6, 4


@define
class Program:
    code: "array[int]" = Factory(lambda: array("i"))
    subjects: "array[int]" = Factory(lambda: array("i"))
    # Two integers each: the first fact of a feature group, and one past its last.
    groups: "array[int]" = Factory(lambda: array("i"))
    # For each: its direction, whether only chunk heads count, the sought and the stopping condition.
    landmarks: "array[int]" = Factory(lambda: array("i"))
    patterns: list[Callable[[str], bool]] = Factory(list)
    # The facts by which words are sorted into kinds.
    kind_facts: int = 0
    # What the machines that run it share. The first makes it, and the program cannot grow after that.
    linked: Any = field(default=None, init=False)

    def emit(self, op: Op, yes: int, no: int, a: int = 0, b: int = 0, c: int = 0) -> int:
        self.code.extend((op, a, b, c, yes, no))
        return len(self.code) - INSTRUCTION_SIZE

    def reachable(self, *starts: int) -> set[int]:
        """The instructions that runs from these addresses can come to."""
        found: set[int] = set()
        agenda = list(starts)
        while agenda:
            address = agenda.pop()
            if address >= 0 and address not in found:
                found.add(address)
                agenda += self.code[address + 4 : address + INSTRUCTION_SIZE]
        return found

    def own_facts(self, *starts: int) -> int:
        """The facts that runs from these addresses can ask of the word that they are about."""
        code = self.code
        asked = {code[at + 2] for at in self.reachable(*starts) if code[at] == _HAS and code[at + 1] == 0}
        return sum(1 << fact for fact in asked)

    def patterns_tried(self, *starts: int) -> list[int]:
        return sorted({self.code[at + 2] for at in self.reachable(*starts) if self.code[at] == Op.MATCHES})

    def answer_by_kind(self, *starts: int) -> None:
        """Make the kinds of word fine enough to keep the answers of these conditions."""
        self.kind_facts |= self.own_facts(*starts)

    def settle(self, address: int, parent: int, function: int, category: int) -> int:
        """Where a program goes once its opening questions about an arc's place have been answered."""
        code = self.code
        while address >= 0 and _CATEGORY <= code[address] <= _FUNCTION:
            holds = code[address + 1] == (category, parent, function)[code[address] - _CATEGORY]
            address = code[address + 4 if holds else address + 5]
        return address
