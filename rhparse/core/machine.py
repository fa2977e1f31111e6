"""The interpreter of compiled conditions."""

from rhparse.core.encodings import FAILS, HOLDS, NO_FUNCTION, NO_WORD, READING_BITS, REGISTER_MASK, UNTRIED
from rhparse.core.paths import ParsePath
from rhparse.core.program import LANDMARK_SIZE, Op, Program, Root
from rhparse.core.scene import Reading, Scene

# Plain integers, which the compiled module keeps in C variables.
HAS, EXISTS, GLUED, SAME, PRECEDES, FARTHER, LISTED, SHARES = map(int, list(Op)[:8])
SAME_LEMMA, SAME_SPELLING = map(int, list(Op)[8:10])
OWN_BIT, REF_BIT, HERE, LONGER, CATEGORY, PARENT, FUNCTION, RELATION, MATCHES = map(int, list(Op)[10:])
REF, HEAD, CONTENT, REF_CONTENT, FIRST, LAST, REGISTER, REF_REGISTER, NEIGHBOUR = map(int, list(Root)[:9])
NOTHING = int(Root.NOTHING)
NO_FACTS = b""
# What a word is to a landmark, as bits.
ASKED, SOUGHT, STOPS = 1, 2, 4


class Machine:
    """Runs conditions on a path, the reference that would extend it, and the words around them.

    It serves one scene, and one thread. Making another is cheap.
    """

    def __init__(self, program: Program, scene: Scene) -> None:
        self.program = program
        self.code = program.code
        self.subjects = program.subjects
        self.groups = program.groups
        self.landmarks = program.landmarks
        self.scene = scene
        self.path = ParsePath()
        self.ref = ParsePath()
        self.probe = ParsePath()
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
            reading.matches.extend(bytes(len(self.program.patterns)))
        if reading.matches[pattern] == UNTRIED:
            reading.matches[pattern] = HOLDS if self.program.patterns[pattern](reading.text) else FAILS
        return reading.matches[pattern] == HOLDS

    def context_holds(self, op: int, operand: int) -> bool:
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
        if op == LONGER:
            return self.last - self.first >= operand
        if op == HERE:
            facts = self.scene.here[self.first]
            return (facts >> operand) & 1 == 1
        return self.relation == operand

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
            return self.scene.reading(word).key == self.scene.reading(other).key
        if op == SAME_SPELLING:
            return self.scene.reading(word).spelling == self.scene.reading(other).spelling
        for fact in range(self.groups[operand], self.groups[operand + 1]):
            if self.has(word, fact) and self.has(other, fact):
                return True
        return False

    def word(self, subject: int) -> int:
        """The word id that a subject stands for, or NO_WORD."""
        root = self.subjects[subject]
        if root == REF:
            return self.ref.head
        if root == HEAD:
            return self.path.head
        if root == CONTENT:
            return self.path.content
        if root == REF_CONTENT:
            return self.ref.content
        if root == FIRST:
            return self.word_at(self.first)
        if root == LAST:
            return self.word_at(self.last)
        if root == NOTHING:
            return NO_WORD
        operand = self.subjects[subject + 1]
        if root == REGISTER:
            return self.path.load(operand, REGISTER_MASK) - 1
        if root == REF_REGISTER:
            return self.ref.load(operand, REGISTER_MASK) - 1
        base = self.word(operand)
        if base < 0:
            return NO_WORD
        if root == NEIGHBOUR:
            return self.word_at((base >> READING_BITS) + self.subjects[subject + 2])
        return self.word_at(self.landmark(self.subjects[subject + 2])[base >> READING_BITS])

    def word_at(self, position: int) -> int:
        if position < 0 or position >= self.scene.length:
            return NO_WORD
        return (
            self.scene.varied if self.scene.varied >> READING_BITS == position else position << READING_BITS
        )

    def landmark(self, number: int) -> list[int]:
        """For every token, the position of the nearest such landmark, or -1. One pass, on first use."""
        scene = self.scene
        table = scene.landmarks.get(number)
        if table is not None:
            return table
        path, ref, first, last, function = self.path, self.ref, self.first, self.last, self.function
        probe = self.probe
        self.probe = ParsePath()
        table = [-1] * scene.length
        leftward = self.landmarks[number] < 0
        nearest = -1
        for offset in range(scene.length):
            position = offset if leftward else scene.length - 1 - offset
            table[position] = nearest
            kind = self.to_landmark(position, number)
            if kind & SOUGHT and (not self.landmarks[number + 1] or scene.chunk_heads[position]):
                nearest = position
            elif kind & STOPS:
                nearest = -1
        self.probe = probe
        self.path, self.ref, self.first, self.last, self.function = path, ref, first, last, function
        scene.landmarks[number] = table
        return table

    def to_landmark(self, position: int, number: int) -> int:
        """Where that depends on the word alone, its reading keeps the answer."""
        reading = self.scene.reading(position << READING_BITS)
        index = number // LANDMARK_SIZE
        if index < len(reading.landmarks) and reading.landmarks[index]:
            return reading.landmarks[index]
        self.focus_word(position << READING_BITS)
        kind = (
            ASKED
            + SOUGHT * self.run(self.landmarks[number + 2])
            + STOPS * self.run(self.landmarks[number + 3])
        )
        if self.landmarks[number + 4]:
            if index >= len(reading.landmarks):
                reading.landmarks.extend(bytes(len(self.landmarks) // LANDMARK_SIZE))
            reading.landmarks[index] = kind
        return kind


def machine_for(program: Program, reading: Reading) -> Machine:
    """For conditions that see one word alone."""
    machine = Machine(program, Scene([reading], [False]))
    machine.focus_word(0)
    return machine
