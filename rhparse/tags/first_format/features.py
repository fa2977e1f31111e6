# cython: boundscheck=True, wraparound=True
"""Lays out what the perceptrons see of a sentence."""

from array import array

from rhparse.dsl.compiler import Grammar
from rhparse.lexicon.lexicon import Lexicon, WordType
from rhparse.tags.first_format.perceptron import MARGIN_ROWS
from rhparse.tags.first_format.templates import COLUMNS

FNV_START, FNV_PRIME, LOW_32_BITS = 2166136261, 16777619, 0xFFFFFFFF
WIDTH = len(COLUMNS)
STYLE, WORD = map(COLUMNS.index, ("style", "word"))
FIRST_CELL = MARGIN_ROWS * WIDTH
NO_CAPITALS, FEW_CAPITALS, MANY_CAPITALS, ALL_CAPITALS = 1, 2, 3, 4
LONGEST_END, LONGEST_START = 5, 4
# A tag is among the likeliest if no lemma of the form is more than this many times as common as its own.
LIKELY_RATIO = 4
# Frequencies above this are all alike.
COMMON = 16
_EMPTY_ROWS = bytes(array("i", [0] * FIRST_CELL))


class Sheets:
    def __init__(self, grammar: Grammar, lexicon: Lexicon, sure_words: dict[str, int]) -> None:
        self.lexicon = lexicon
        self.parts = {name: tag.parts[0] for name, tag in grammar.lexical.tags.items()}
        self.sure_words = sure_words

    def of(self, words: list[WordType]) -> "array[int]":
        rows = [_EMPTY_ROWS]
        capitalised = 0
        lower_case = 0
        for word in words:
            if word.described_by is not self:
                self.describe(word)
            rows.append(word.attributes)
            initial = word.text[0]
            capitalised += initial.isupper()
            lower_case += initial.islower()
        rows.append(_EMPTY_ROWS)
        sheet = array("i", b"".join(rows))
        cells = sheet
        style = NO_CAPITALS if not capitalised else FEW_CAPITALS
        if capitalised > lower_case:
            style = MANY_CAPITALS if lower_case else ALL_CAPITALS
        for position in range(len(words)):
            cells[FIRST_CELL + position * WIDTH + STYLE] = style
        return sheet

    def describe(self, word: WordType) -> None:
        lower = word.lower
        size = len(lower)
        tags = sorted(word.lemmas)
        frequencies = [self.lexicon.frequency(word.lemmas[tag].lower(), self.parts[tag]) for tag in tags]
        highest = max(frequencies) if tags else 0
        likeliest = " ".join([tags[n] for n in range(len(tags)) if LIKELY_RATIO * frequencies[n] >= highest])
        commonest = tags[frequencies.index(highest)] if tags else ""
        sense = f"{commonest} {int.bit_length(min(highest, COMMON))}" if tags else ""
        row = [0] * WORD
        for value in (lower, word.text, _shape(word.text, 3), _shape(word.text, 1)[:3], " ".join(tags)):
            row.append(_hash(value, 0, len(value)))
        row.append(_hash(likeliest, 0, len(likeliest)) if likeliest else _hash(lower, size - 2, size))
        row.append(_hash(sense, 0, len(sense)))
        for length in range(1, LONGEST_END + 1):
            row.append(_hash(lower, size - length, size))
        for length in range(1, LONGEST_START + 1):
            row.append(_hash(lower, 0, length))
        row.append(self.sure_words.get(word.text, -1) + 1)
        word.attributes, word.described_by = array("i", row).tobytes(), self


def _shape(text: str, longest_run: int) -> str:
    shape = []
    previous = -1
    run = 0
    for char in text:
        kind = (
            ord("X")
            if char.isupper()
            else ord("x")
            if char.isalpha()
            else ord("d")
            if char.isdigit()
            else ord(char)
        )
        run = run + 1 if kind == previous else 1
        previous = kind
        if run <= longest_run:
            shape.append(chr(kind))
    return "".join(shape)


def _hash(text: str, start: int, end: int) -> int:
    """32-bit FNV-1a of a slice, less one bit. Unlike `hash`, it is the same in every process."""
    value = FNV_START
    for index in range(max(0, start), min(end, len(text))):
        value = ((value ^ ord(text[index])) * FNV_PRIME) & LOW_32_BITS
    return value >> 1
