# cython: boundscheck=True
"""The traits of a word form, from its spelling and its entries. The built-in tagger knows no more of it.

A trait is a number: a hash, with the trait's kind in its low bits. Models depend on these numbers.
"""

from array import array
from unicodedata import category

from rhparse.dsl.compiler import Grammar
from rhparse.lexicon.lexicon import Lexicon, WordType

WORD, CASED, LEMMA, SHAPE, BRIEF_SHAPE, LENGTH, END, START, SCRIPT, TAGS, ODDS, FREQUENCY, FEATURE = range(13)
KIND_BITS, KIND_MASK = 4, 0xF
FNV_START, FNV_PRIME, LOW_32_BITS, LOW_31_BITS, FOLD = 2166136261, 16777619, 0xFFFFFFFF, 0x7FFFFFFF, 16
MAX_TRAITS = 128
LONGEST_WORD, LONGEST_END, LONGEST_START = 12, 4, 3
# A shape has at most this many like characters in a row, and a brief one this many characters.
LONGEST_RUN, BRIEF_LENGTH = 3, 3
# Frequencies and their ratios count by their binary digits, up to these.
LONGEST_ODDS, COMMONEST = 6, 7
# The features of a lemma count unless the form has another that is far more common.
LIKELY_ODDS = 3
UPPER, LOWER, DIGIT, SPACE, EQUALS = 88, 120, 100, 32, 61


class Traits:
    """It holds the traits of the word last described, so each thread needs its own."""

    def __init__(self, grammar: Grammar, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self.parts = {name: tag.parts[0] for name, tag in grammar.lexical.tags.items()}
        self.keys = array("i", [0]) * MAX_TRAITS
        self.count = 0

    def of(self, word: WordType) -> list[int]:
        self.describe(word)
        return [self.keys[index] for index in range(self.count)]

    def describe(self, word: WordType) -> None:
        self.count = 0
        self.add_spelling(word.text, word.lower)
        self.add_shapes(word.text)
        self.add_entries(word)

    def add(self, kind: int, value: int) -> None:
        if self.count < MAX_TRAITS:
            self.keys[self.count] = ((value ^ (value >> FOLD)) << KIND_BITS | kind) & LOW_31_BITS
            self.count += 1

    def add_spelling(self, text: str, lower: str) -> None:
        size = len(lower)
        self.add(WORD, _hash(FNV_START, lower))
        if text != lower:
            self.add(CASED, _hash(FNV_START, text))
        self.add(LENGTH, _mix(FNV_START, min(size, LONGEST_WORD)))
        end = start = FNV_START
        for index in range(min(size, max(1, size - 1), LONGEST_END)):
            end = _mix(end, ord(lower[size - 1 - index]))
            self.add(END, end)
            if index < LONGEST_START:
                start = _mix(start, ord(lower[index]))
                self.add(START, start)

    def add_shapes(self, text: str) -> None:
        shape = brief = FNV_START
        previous = -1
        run = runs = 0
        for char in text:
            kind = _kind(char)
            if kind != previous:
                previous = kind
                run = 0
                runs += 1
                if runs <= BRIEF_LENGTH:
                    brief = _mix(brief, kind)
            run += 1
            if run <= LONGEST_RUN:
                shape = _mix(shape, kind)
        self.add(SHAPE, shape)
        self.add(BRIEF_SHAPE, brief)

    def add_entries(self, word: WordType) -> None:
        # A sum, so that the order of the tags does not matter.
        tags = _kind(word.text[0])
        highest = -1
        commonest = ""
        frequencies = []
        for tag, lemma in word.lemmas.items():
            tags = (tags + _mix(_hash(FNV_START, tag), 0)) & LOW_32_BITS
            lemma = _lower(lemma, word)
            frequency = max(0, self.lexicon.frequency(lemma, self.parts[tag]))
            frequencies.append(frequency)
            if frequency > highest or (frequency == highest and lemma < commonest):
                highest, commonest = frequency, lemma
        self.add(TAGS, tags)
        if not frequencies:
            # Unicode's class of the first character: "€" is like "$".
            self.add(SCRIPT, _hash(FNV_START, category(word.lower[0])))
            return
        self.add(LEMMA, _hash(FNV_START, commonest))
        last_features = ""
        for index, (tag, lemma) in enumerate(word.lemmas.items()):
            frequency = frequencies[index]
            odds = _digits((highest + 1) // (frequency + 1), LONGEST_ODDS)
            name = _hash(FNV_START, tag)
            self.add(ODDS, _mix(name, odds))
            self.add(FREQUENCY, _mix(name, _digits(frequency, COMMONEST)))
            if odds <= LIKELY_ODDS:
                part = self.parts[tag]
                features = self.lexicon.derived.get(_lower(lemma, word)).properties.get(part, "")
                if features != last_features:
                    self.add_features(_hash(FNV_START, part), features)
                    last_features = features

    def add_features(self, part: int, features: str) -> None:
        """The names in a derived entry, up to its first list."""
        value = part
        for char in features:
            if ord(char) == EQUALS:
                return
            if ord(char) == SPACE:
                self.add(FEATURE, value)
                value = part
            else:
                value = _mix(value, ord(char))
        if features:
            self.add(FEATURE, value)


def names_the_word(trait: int) -> bool:
    """Whether a word that training never saw cannot have this trait."""
    return trait & KIND_MASK in (WORD, CASED, LEMMA)


def _lower(lemma: str, word: WordType) -> str:
    return lemma if lemma is word.lower else lemma.lower()


def _kind(char: str) -> int:
    return UPPER if char.isupper() else LOWER if char.isalpha() else DIGIT if char.isdigit() else ord(char)


def _digits(number: int, most: int) -> int:
    digits = 0
    while digits < most and number >> digits:
        digits += 1
    return digits


def _mix(value: int, item: int) -> int:
    """One step of 32-bit FNV-1a. Unlike `hash`, it is the same in every process."""
    return ((value ^ item) * FNV_PRIME) & LOW_32_BITS


def _hash(value: int, text: str) -> int:
    for char in text:
        value = _mix(value, ord(char))
    return value
