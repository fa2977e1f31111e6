"""The interpreter of compiled conditions."""

from rhparse.core.encodings import (
    FAILS,
    HOLDS,
    NO_FUNCTION,
    NO_WORD,
    READING_BITS,
    REGISTER_MASK,
    UNKNOWN_CATEGORY,
    UNTRIED,
)
from rhparse.core.kinds import WordKind, as_mask, masked
from rhparse.core.paths import ParsePath
from rhparse.core.program import LANDMARK_SIZE, Op, Program, Root
from rhparse.core.scene import Reading, Scene

# Plain integers, which the compiled module keeps in C variables.
HAS, EXISTS, GLUED, SAME, PRECEDES, FARTHER, LISTED, SHARES = map(int, list(Op)[:8])
SAME_LEMMA, SAME_SPELLING = map(int, list(Op)[8:10])
OWN_BIT, REF_BIT, HERE, LONGER, CATEGORY, PARENT, FUNCTION, RELATION, MATCHES = map(int, list(Op)[10:])
REF, HEAD, CONTENT, REF_CONTENT, FIRST, LAST, REGISTER, REF_REGISTER, NEIGHBOUR = map(int, list(Root)[:9])
LANDMARK = int(Root.LANDMARK)
NO_FACTS = b""
# What a word is to a landmark, as bits.
ASKED, SOUGHT, STOPS = 1, 2, 4
# In place of a landmark's position.
NOWHERE, NOT_LOOKED_FOR = -1, -2
# Bounds the memory that a long run can take.
MAX_KINDS = 20_000


class Linked:
    """A finished program as machines read it, with the kinds of word that they have met."""

    def __init__(self, program: Program) -> None:
        self.code = program.code
        self.subjects = program.subjects
        self.groups = program.groups
        self.landmarks = program.landmarks
        self.landmark_count = len(program.landmarks) // LANDMARK_SIZE
        self.patterns = program.patterns
        self.kind_facts = as_mask(program.kind_facts)
        self.kinds: dict[bytes, WordKind] = {}


class Machine:
    """Runs conditions on a path, the reference that would extend it, and the words around them.

    It serves one scene, and one thread. Making another is cheap.
    """

    def __init__(self, program: Program, scene: Scene) -> None:
        if program.linked is None:
            program.linked = Linked(program)
        self.linked: Linked = program.linked
        self.code = self.linked.code
        self.subjects = self.linked.subjects
        self.scene = scene
        self.path = self.ref = self.probe = ParsePath()
        # The probe for landmarks, which are sought in the middle of a run.
        self.scout: ParsePath | None = None
        # Set whenever a run asks about more than the facts and the relation of `ref`'s head.
        self.looked_further = False
        # Set whenever a run without a reference asks about more than the place where one would begin.
        self.read_path = False
        self.first = 0
        self.last = 0
        self.function = NO_FUNCTION
        self.relation = -1

    def focus(self, path: ParsePath, ref: ParsePath, function: int) -> None:
        if self.path is not path:
            self.path = path
        if self.ref is not ref:
            self.ref = ref
        self.first = ref.start
        self.last = ref.end - 1
        self.function = function

    def focus_word(self, word: int) -> None:
        probe = self.probe
        probe.head = word
        probe.content = word
        probe.start = word >> READING_BITS
        probe.end = probe.start + 1
        self.focus(probe, probe, NO_FUNCTION)

    def run(self, address: int) -> int:
        # Questions about one word tend to come together, so its facts are kept at hand.
        subject = -1
        facts = NO_FACTS
        is_word = False
        while address >= 0:
            op = self.code[address]
            a = self.code[address + 1]
            if op == HAS:
                if a != subject:
                    subject = a
                    word = self.ref.head if a == 0 else self.word(a)
                    is_word = word >= 0
                    if is_word:
                        reading = self.scene.readings[word]
                        is_word = reading is not None
                        if reading is not None:
                            facts = reading.bits
                fact = self.code[address + 2]
                holds = is_word and (facts[fact >> 3] >> (fact & 7)) & 1 == 1
            elif op == MATCHES:
                word = self.word(a)
                holds = word >= 0 and self.matches(word, self.code[address + 2])
            elif op >= OWN_BIT:
                holds = self.context_holds(op, a)
            else:
                holds = self.words_hold(op, self.word(a), self.code[address + 2], self.code[address + 3])
            address = self.code[address + 4] if holds else self.code[address + 5]
        return -1 - address

    def has(self, word: int, fact: int) -> bool:
        reading = self.scene.readings[word]
        return reading is not None and (reading.bits[fact >> 3] >> (fact & 7)) & 1 == 1

    def matches(self, word: int, pattern: int) -> bool:
        """Regular expressions are slow, so each is tried on a word only when asked, and only once."""
        reading = self.scene.reading(word)
        if pattern >= len(reading.matches):
            reading.matches.extend(bytes(len(self.linked.patterns)))
        if reading.matches[pattern] == UNTRIED:
            reading.matches[pattern] = HOLDS if self.linked.patterns[pattern](reading.text) else FAILS
        return reading.matches[pattern] == HOLDS

    def context_holds(self, op: int, operand: int) -> bool:
        if op == RELATION:
            return self.relation == operand
        self.looked_further = True
        if op == HERE:
            facts = self.scene.here[self.first]
            return (facts >> operand) & 1 == 1
        self.read_path = True
        if op == OWN_BIT:
            return self.path.load(operand, 1) == 1
        if op == REF_BIT:
            return self.ref.load(operand, 1) == 1
        if op == CATEGORY:
            return self.ref.category == operand
        if op == PARENT:
            return self.path.category == operand
        if op == FUNCTION:
            return self.function == operand
        return self.last - self.first >= operand

    def words_hold(self, op: int, word: int, subject: int, operand: int) -> bool:
        if word < 0:
            return False
        if op == EXISTS:
            return True
        if op == GLUED:
            return self.scene.glued[word >> READING_BITS]
        other = self.word(subject)
        if other < 0:
            return False
        if op == SAME:
            return word >> READING_BITS == other >> READING_BITS
        if op == PRECEDES:
            return word >> READING_BITS < other >> READING_BITS
        if op == FARTHER:
            return abs((word >> READING_BITS) - (other >> READING_BITS)) > operand
        if op == LISTED:
            return self.scene.reading(word).key in self.scene.reading(other).lists[operand]
        if op == SAME_LEMMA:
            return is_same(self.scene.reading(word).key, self.scene.reading(other).key)
        if op == SAME_SPELLING:
            return is_same(self.scene.reading(word).spelling, self.scene.reading(other).spelling)
        for fact in range(self.linked.groups[operand], self.linked.groups[operand + 1]):
            if self.has(word, fact) and self.has(other, fact):
                return True
        return False

    def word(self, subject: int) -> int:
        """The word id that a subject stands for, or NO_WORD."""
        self.looked_further = True
        root = self.subjects[subject]
        if root in (NEIGHBOUR, LANDMARK):
            base = self.word(self.subjects[subject + 1])
            if base < 0:
                return NO_WORD
            if root == NEIGHBOUR:
                return self.word_at((base >> READING_BITS) + self.subjects[subject + 2])
            return self.word_at(self.nearest(self.subjects[subject + 2], base >> READING_BITS))
        if root == FIRST:
            return self.word_at(self.first)
        if root == LAST:
            return self.word_at(self.last)
        self.read_path = True
        if root == HEAD:
            return self.path.head
        if root == REF:
            return self.ref.head
        if root == CONTENT:
            return self.path.content
        if root == REF_CONTENT:
            return self.ref.content
        if root == REGISTER:
            return self.path.load(self.subjects[subject + 1], REGISTER_MASK) - 1
        if root == REF_REGISTER:
            return self.ref.load(self.subjects[subject + 1], REGISTER_MASK) - 1
        return NO_WORD

    def word_at(self, position: int) -> int:
        if position < 0 or position >= self.scene.length:
            return NO_WORD
        return (
            self.scene.varied if self.scene.varied >> READING_BITS == position else position << READING_BITS
        )

    def kind_of(self, reading: Reading) -> WordKind:
        kind = reading.kind
        if kind is None:
            linked = self.linked
            facts = masked(reading.facts, linked.kind_facts)
            kind = linked.kinds.get(facts)
            if kind is None:
                if len(linked.kinds) >= MAX_KINDS:
                    linked.kinds.clear()
                kind = linked.kinds[facts] = WordKind(facts, linked.landmark_count)
            reading.kind = kind
        return kind

    def category_of(self, word: int, address: int) -> int:
        """The result of the grammar's one program for the categories of words."""
        kind = self.kind_of(self.scene.reading(word))
        if kind.category != UNKNOWN_CATEGORY:
            return kind.category
        self.focus_word(word)
        self.looked_further = False
        category = self.run(address)
        if not self.looked_further:
            kind.category = category
        return category

    def nearest(self, landmark: int, position: int) -> int:
        """The position of the nearest such landmark, or -1. No token is passed twice in search of it."""
        scene, linked = self.scene, self.linked
        if scene.landmarks is None:
            scene.landmarks = [None] * linked.landmark_count
        number = landmark // LANDMARK_SIZE
        table = scene.landmarks[number]
        if table is None:
            table = scene.landmarks[number] = [NOT_LOOKED_FOR] * scene.length
        step, at = linked.landmarks[landmark], position
        found = table[position]
        while found == NOT_LOOKED_FOR:
            at += step
            if at < 0 or at >= scene.length:
                found = NOWHERE
                break
            kind = self.kind_of(scene.reading(at << READING_BITS))
            role = kind.landmarks[number] or self.ask_role(at, landmark, kind)
            if role & SOUGHT and (not linked.landmarks[landmark + 1] or scene.chunk_heads[at]):
                found = at
            else:
                found = NOWHERE if role & STOPS else table[at]
        while position != at:
            table[position] = found
            position += step
        return found

    def ask_role(self, position: int, landmark: int, kind: WordKind) -> int:
        """What a token is to a landmark. This interrupts a run, and so leaves the focus as it was."""
        path, ref, first, last, function = self.path, self.ref, self.first, self.last, self.function
        probe, varied, read_path = self.probe, self.scene.varied, self.read_path
        self.probe, self.scene.varied = ParsePath() if self.scout is None else self.scout, NO_WORD
        self.scout = self.probe
        self.focus_word(position << READING_BITS)
        self.looked_further = False
        role = ASKED + SOUGHT * self.run(self.linked.landmarks[landmark + 2])
        role += STOPS * self.run(self.linked.landmarks[landmark + 3])
        if not self.looked_further:
            kind.landmarks[landmark // LANDMARK_SIZE] = role
        self.probe, self.scene.varied, self.read_path, self.looked_further = probe, varied, read_path, True
        self.path, self.ref, self.first, self.last, self.function = path, ref, first, last, function
        return role


def is_same(one: str, other: str) -> bool:
    """Most words differ in length, which takes no call to see."""
    return len(one) == len(other) and one == other


def machine_for(program: Program, reading: Reading) -> Machine:
    """For conditions that see one word alone."""
    machine = Machine(program, Scene([reading], [False]))
    machine.focus_word(0)
    return machine
