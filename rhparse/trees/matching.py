"""Finds the matches of a dependency pattern in one sentence."""

from collections.abc import Callable

from rhparse.core.machine import Machine
from rhparse.core.program import YES, Op, Root
from rhparse.core.scene import Reading
from rhparse.core.searches import ABOVE_ROOT, MISSING, Aspect, End, Need, Search, Step, bit_of
from rhparse.lexicon.lexicon import Lexicon
from rhparse.support.files import log

# Plain integers, which the compiled module keeps in C variables.
HAS, EXISTS, GLUED, SAME, PRECEDES, FARTHER = map(
    int, (Op.HAS, Op.EXISTS, Op.GLUED, Op.SAME, Op.PRECEDES, Op.FARTHER)
)
LISTED, SAME_LEMMA, SAME_SPELLING, MATCHES = map(
    int, (Op.LISTED, Op.SAME_LEMMA, Op.SAME_SPELLING, Op.MATCHES)
)
SLOT, HEAD, NEIGHBOUR, LANDMARK = map(int, (Root.REGISTER, Root.HEAD, Root.NEIGHBOUR, Root.LANDMARK))
TEXT, SPELLING, LEMMA, RELATION, UPOS, MORPHOLOGY, POSSIBLE_TAG = map(int, list(Aspect)[:7])
REQUIRED, OPTIONAL, ABSENT = map(int, Need)
# Links that have no word in common multiply the work, so a search of one sentence follows only so many.
MAX_LINKS_FOLLOWED = 1_000_000

# The word of each of a pattern's names, or MISSING.
Found = tuple[int, ...]


class Links:
    """A sentence's basic or enhanced dependencies."""

    def __init__(self, heads: list[int], dependents: list[int], relations: list[str]) -> None:
        self.heads = heads
        self.dependents = dependents
        self.relations = relations
        # The `bit_of` each relation, and the set of them all.
        self.bits = bytearray(len(relations))
        self.present = 0
        self.index()

    def index(self) -> None:
        one = 1
        for link in range(len(self.relations)):
            bit = bit_of(self.relations[link])
            self.bits[link] = bit
            self.present |= one << bit


class Surroundings:
    """What few patterns ask about a sentence, and so is worked out only when one does."""

    def __init__(
        self,
        lexicon: Lexicon,
        glued: Callable[[], list[bool]],
        machine: Callable[[], Machine],
        labels: Callable[[], list[tuple[str, str]]],
        enhanced: Callable[[], list[list[tuple[int, str]]]],
    ) -> None:
        self.lexicon = lexicon
        self.glued = glued
        # For landmarks.
        self.machine = machine
        # Each word's UPOS and features.
        self.labels = labels
        self.enhanced = enhanced


class WordGraph:
    """A sentence's words and dependencies, ready for any number of searches by one thread."""

    def __init__(
        self, readings: list[Reading], heads: list[int], relations: list[str], surroundings: Surroundings
    ) -> None:
        self.readings = readings
        self.length = len(readings)
        self.surroundings = surroundings
        self.enhanced: Links | None = None
        self.machine: Machine | None = None
        self.glued: list[bool] | None = None
        self.set_tree(heads, relations)

    def set_tree(self, heads: list[int], relations: list[str]) -> None:
        if not len(heads) == len(relations) == self.length:
            raise ValueError("each word needs one head and one relation")
        self.basic = Links(heads, list(range(1, self.length + 1)), relations)

    def find(self, search: Search) -> list[Found]:
        """Every match, in the order of their words."""
        for relations in search.needs:
            if relations.bits & self.basic.present == 0:
                return []
        return Matcher(self, search, None).run()

    def still_matches(self, search: Search, found: Found) -> bool:
        return found in Matcher(self, search, found).run()

    def links(self, is_enhanced: bool) -> Links:
        if not is_enhanced:
            return self.basic
        if self.enhanced is None:
            heads, dependents, relations = [], [], []
            for word, edges in enumerate(self.surroundings.enhanced(), 1):
                for head, relation in edges:
                    heads.append(head)
                    dependents.append(word)
                    relations.append(relation)
            self.enhanced = Links(heads, dependents, relations)
        return self.enhanced

    def is_glued(self, word: int) -> bool:
        if self.glued is None:
            self.glued = self.surroundings.glued()
        return self.glued[word - 1]

    def landmark(self, word: int, number: int) -> int:
        if self.machine is None:
            self.machine = self.surroundings.machine()
        return self.machine.nearest(number, word - 1) + 1


class Matcher:
    """One search of one sentence, by backtracking over the pattern's steps."""

    def __init__(self, graph: WordGraph, search: Search, only: Found | None) -> None:
        self.graph = graph
        self.search = search
        # When given, required links are followed only to these words.
        self.only = only
        self.name_count = len(search.names)
        self.slots = [MISSING] * search.slot_count
        self.slots[0] = ABOVE_ROOT
        self.found: list[Found] = []
        self.budget = MAX_LINKS_FOLLOWED

    def run(self) -> list[Found]:
        self.advance(0)
        if self.budget < 0:
            start = " ".join([reading.text for reading in self.graph.readings[:8]])
            log.warning("%s can match %r in too many ways; some are left out", self.search.title, start)
        return sorted(set(self.found)) if len(self.found) > 1 else self.found

    def advance(self, index: int) -> None:
        if index == len(self.search.steps):
            self.found.append(tuple(self.slots[1 : self.name_count + 1]))
            return
        step = self.search.steps[index]
        head, dependent = step.head, step.dependent
        names_a_word = (head.is_new and head.is_named) or (dependent.is_new and dependent.is_named)
        links = self.graph.links(step.is_enhanced)
        is_there = False
        first, following = 0, len(links.relations)
        if not step.is_enhanced and not dependent.is_new:
            # In a tree a word has one link above it.
            following = self.slots[dependent.slot]
            first = max(0, following - 1)
        for link in range(first, following):
            if (step.relations.bits >> links.bits[link]) & 1 == 0:
                continue
            if self.budget < 0:
                break
            if (
                self.fits(step, dependent, links.dependents[link])
                and self.fits(step, head, links.heads[link])
                and step.relations.accepts(links.relations[link])
                and self.holds(step.filter)
            ):
                is_there = True
                self.budget -= 1
                if step.need != ABSENT and self.holds(step.check):
                    self.advance(index + 1)
                if step.need == ABSENT or not names_a_word:
                    break
            self.clear(step)
        self.clear(step)
        if step.need != REQUIRED and not is_there and self.budget >= 0 and self.holds(step.check):
            self.advance(index + 1)

    def fits(self, step: Step, end: End, word: int) -> bool:
        """Whether the word can stand at this end of the link. If the end is new, it then does."""
        if not end.is_new:
            bound = self.slots[end.slot]
            return bound == word and word != MISSING
        # A given tree can name a head that is not there.
        if word < ABOVE_ROOT or word > self.graph.length:
            return False
        if end.is_named:
            if word == ABOVE_ROOT:
                return False
            if self.only is not None and step.need == REQUIRED and self.only[end.slot - 1] != word:
                return False
            for slot in range(1, self.name_count + 1):
                bound = self.slots[slot]
                if bound == word:
                    return False
        self.slots[end.slot] = word
        return True

    def clear(self, step: Step) -> None:
        if step.head.is_new:
            self.slots[step.head.slot] = MISSING
        if step.dependent.is_new:
            self.slots[step.dependent.slot] = MISSING

    def holds(self, address: int) -> bool:
        search = self.search
        while address >= 0:
            word = self.word(search.code[address + 1])
            answer = word > ABOVE_ROOT and self.answer(
                search.code[address], word, search.code[address + 2], search.code[address + 3]
            )
            address = search.code[address + 4] if answer else search.code[address + 5]
        return address == YES

    def word(self, subject: int) -> int:
        root, operand = self.search.subjects[subject], self.search.subjects[subject + 1]
        if root == SLOT:
            return self.slots[operand]
        if root != HEAD and root != NEIGHBOUR and root != LANDMARK:
            return MISSING
        word = self.word(operand)
        if word <= ABOVE_ROOT:
            return MISSING
        if root == HEAD:
            return self.graph.basic.heads[word - 1]
        if root == LANDMARK:
            return self.graph.landmark(word, self.search.subjects[subject + 2])
        word += self.search.subjects[subject + 2]
        return word if word <= self.graph.length else MISSING

    def answer(self, op: int, word: int, second: int, third: int) -> bool:
        reading = self.graph.readings[word - 1]
        if op == HAS:
            return has_fact(reading, second)
        if op == MATCHES:
            return self.satisfies(word, reading, self.search.predicates[second], third)
        if op == EXISTS:
            return True
        if op == GLUED:
            return self.graph.is_glued(word)
        other = self.word(second)
        if other <= ABOVE_ROOT:
            return False
        if op == SAME:
            return word == other
        if op == PRECEDES:
            return word < other
        if op == FARTHER:
            return abs(word - other) > third
        others = self.graph.readings[other - 1]
        if op == LISTED:
            return reading.key in others.lists[third]
        if op == SAME_LEMMA:
            return reading.key == others.key
        if op == SAME_SPELLING:
            return reading.spelling == others.spelling
        for fact in range(self.search.groups[third], self.search.groups[third + 1]):
            if has_fact(reading, fact) and has_fact(others, fact):
                return True
        return False

    def satisfies(self, word: int, reading: Reading, predicate: Callable[[str], bool], aspect: int) -> bool:
        if aspect == SPELLING:
            return predicate(reading.spelling)
        if aspect == LEMMA:
            return predicate(reading.key)
        if aspect == TEXT:
            return predicate(reading.text)
        basic, surroundings = self.graph.basic, self.graph.surroundings
        if aspect == RELATION:
            return predicate(basic.relations[word - 1])
        if aspect == UPOS:
            return predicate(surroundings.labels()[word - 1][0])
        if aspect == MORPHOLOGY:
            return any(map(predicate, surroundings.labels()[word - 1][1].split("|")))
        if aspect == POSSIBLE_TAG:
            return any(map(predicate, surroundings.lexicon.word_type(reading.text).lemmas))
        for link in range(self.graph.length):
            head = basic.heads[link]
            if head == word and predicate(basic.relations[link]):
                return True
        return False


def has_fact(reading: Reading, fact: int) -> bool:
    return (reading.facts[fact >> 3] >> (fact & 7)) & 1 == 1
