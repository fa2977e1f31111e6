"""A dependency pattern as the matcher reads it: steps that each follow one link and fill slots with words."""

from enum import IntEnum
from zlib import crc32

from rhparse.core.encodings import SET_RANGE, WORD_BITS
from rhparse.core.program import YES, Program
from rhparse.core.tables import attributes

# Words count from 1. A slot can also hold the root's head, or nothing.
ABOVE_ROOT, MISSING = 0, -1
# The slot that always holds ABOVE_ROOT.
ROOT_SLOT = 0


class Need(IntEnum):
    """What a pattern asks of a link."""

    REQUIRED = 0
    OPTIONAL = 1
    ABSENT = 2


class Aspect(IntEnum):
    """The third operand of `Op.MATCHES` in a pattern: what the predicate is asked of."""

    TEXT = 0
    SPELLING = 1
    LEMMA = 2
    RELATION = 3
    UPOS = 4
    # Each of these has several values, and one is enough.
    MORPHOLOGY = 5
    POSSIBLE_TAG = 6
    DEPENDENT_RELATION = 7


_LABEL_BITS: dict[str, int] = {}
# Bounds the memory that given trees with ever new labels can take.
MAX_LABELS = 10_000
# Looked up, since C would shift a 32-bit integer.
_POWERS = [SET_RANGE >> (WORD_BITS - bit) for bit in range(WORD_BITS)]


def bit_of(label: str) -> int:
    """A number that a relation shares with its subtypes, and with few other relations."""
    bit = _LABEL_BITS.get(label)
    if bit is None:
        if len(_LABEL_BITS) >= MAX_LABELS:
            _LABEL_BITS.clear()
        bit = _LABEL_BITS[label] = crc32(ascii(label.partition(":")[0]).encode()) % WORD_BITS
    return bit


class Relations:
    """Some relations with their subtypes. Without labels, every relation."""

    def __init__(self, labels: list[str]) -> None:
        self.labels = frozenset(labels)
        self.prefixes = tuple([f"{label}:" for label in labels])
        # A relation whose bit is not here is none of them.
        self.bits = sum({_POWERS[bit_of(label)] for label in labels}) or SET_RANGE - 1

    def __reduce__(self) -> tuple[object, ...]:
        return Relations, (sorted(self.labels),)

    def accepts(self, relation: str) -> bool:
        return not self.labels or relation in self.labels or relation.startswith(self.prefixes)


class End:
    """The head or the dependent of a link."""

    def __init__(self, slot: int, is_new: bool, is_named: bool) -> None:
        self.slot = slot
        # Whether this step fills the slot, rather than compares with it.
        self.is_new = is_new
        # A named word is a word of the sentence, and differs from every other named word.
        self.is_named = is_named

    def __reduce__(self) -> tuple[object, ...]:
        return End, (self.slot, self.is_new, self.is_named)


class Step:
    def __init__(self, need: int, relations: Relations, is_enhanced: bool, head: End, dependent: End) -> None:
        self.need = need
        self.relations = relations
        self.is_enhanced = is_enhanced
        self.head = head
        self.dependent = dependent
        # Addresses of conditions: what a link must meet to count, and what is asked after the step.
        self.filter = YES
        self.check = YES

    def __reduce__(self) -> tuple[object, ...]:
        arguments = self.need, self.relations, self.is_enhanced, self.head, self.dependent
        return Step, arguments, attributes(self, "filter check")


class Search:
    """The names of a match have the slots from 1 on. Those of unnamed and absent words follow."""

    def __init__(self, title: str, names: list[str], slot_count: int, steps: list[Step], program: Program):
        self.title = title
        self.names = names
        self.slot_count = slot_count
        self.steps = steps
        self.program = program
        self.code = program.code
        self.subjects = program.subjects
        self.groups = program.groups
        self.predicates = program.patterns
        # A sentence that has none of the relations of one of these cannot match.
        self.needs = [step.relations for step in steps if step.need == Need.REQUIRED and not step.is_enhanced]

    def __reduce__(self) -> tuple[object, ...]:
        return Search, (self.title, self.names, self.slot_count, self.steps, self.program)
