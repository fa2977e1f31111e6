# cython: boundscheck=True, wraparound=True
"""Lays out what the built-in tagger sees of a sentence."""

from array import array
from unicodedata import category

from rhparse.dsl.compiler import Grammar
from rhparse.lexicon.lexicon import Lexicon, WordType
from rhparse.tags.choices import Choices
from rhparse.tags.perceptron import MARGIN_ROWS
from rhparse.tags.templates import COLUMNS

FNV_START, FNV_PRIME, LOW_32_BITS = 2166136261, 16777619, 0xFFFFFFFF
WIDTH = len(COLUMNS)
STYLE, ENDING, SPACING, WORD, BRIEF = map(COLUMNS.index, ("style", "ending", "spacing", "word", "brief"))
FIRST_CELL = MARGIN_ROWS * WIDTH
NO_CAPITALS, FEW_CAPITALS, MANY_CAPITALS, ALL_CAPITALS = 1, 2, 3, 4
# Words that were cut beforehand have lost their spacing, which then says nothing.
UNKNOWN_SPACING, SPACED, GLUED_BEFORE, GLUED_AFTER = 0, 1, 2, 4
LONGEST_END, LONGEST_START = 5, 4
# A tag is among the likeliest if no lemma of the form is more than this many times as common as its own.
LIKELY_RATIO = 4
RARER_RATIO, RAREST_RATIO = 2, 8
# Frequencies above this are all alike.
COMMON = 16
_EMPTY_ROWS = bytes(array("i", [0] * FIRST_CELL))


class Sheets:
    def __init__(
        self, grammar: Grammar, lexicon: Lexicon, sure_words: dict[str, int], choices: Choices
    ) -> None:
        self.lexicon = lexicon
        self.parts = {name: tag.parts[0] for name, tag in grammar.lexical.tags.items()}
        self.sure_words = sure_words
        self.choices = choices

    def of(self, words: list[WordType], glued: list[bool]) -> "tuple[array[int], list[bytes]]":
        """A sentence's sheet, and the tags that each word may have."""
        rows = [_EMPTY_ROWS]
        choices = []
        capitalised = 0
        lower_case = 0
        for word in words:
            if word.described_by is not self:
                self.describe(word)
            rows.append(word.attributes)
            choices.append(word.choices)
            initial = word.text[0]
            capitalised += initial.isupper()
            lower_case += initial.islower()
        rows.append(_EMPTY_ROWS)
        sheet = array("i", b"".join(rows))
        cells = sheet
        style = NO_CAPITALS if not capitalised else FEW_CAPITALS
        if capitalised > lower_case:
            style = MANY_CAPITALS if lower_case else ALL_CAPITALS
        length = len(words)
        has_spacing = True in glued
        for position in range(length):
            row = FIRST_CELL + position * WIDTH
            cells[row + STYLE] = style
            cells[row + ENDING] = cells[FIRST_CELL + (length - 1) * WIDTH + BRIEF]
            cells[row + SPACING] = SPACED if has_spacing else UNKNOWN_SPACING
            if position and glued[position]:
                cells[row + SPACING] += GLUED_BEFORE
                cells[row - WIDTH + SPACING] += GLUED_AFTER
        return sheet, choices

    def describe(self, word: WordType) -> None:
        lower = word.lower
        size = len(lower)
        tags = sorted(word.lemmas)
        frequencies = [self.lexicon.frequency(word.lemmas[tag].lower(), self.parts[tag]) for tag in tags]
        highest = max(frequencies) if tags else 0
        likeliest = " ".join([tags[n] for n in range(len(tags)) if LIKELY_RATIO * frequencies[n] >= highest])
        commonest = tags[frequencies.index(highest)] if tags else ""
        sense = f"{commonest} {int.bit_length(min(highest, COMMON))}" if tags else ""
        lemma = word.lemmas[commonest].lower() if tags else lower
        row = [0] * WORD
        for value in (lower, word.text, _shape(word.text, 3), _shape(word.text, 1)[:3], " ".join(tags)):
            row.append(_hash(value, 0, len(value)))
        row.append(_hash(likeliest, 0, len(likeliest)) if likeliest else _hash(lower, size - 2, size))
        # For a word that the lexicon lacks, Unicode's class of its first character: "€" is like "$".
        odds = _odds(tags, frequencies, highest) if tags else category(lower[0])
        for value in (sense, odds, lemma):
            row.append(_hash(value, 0, len(value)))
        for length in range(1, LONGEST_END + 1):
            row.append(_hash(lower, size - length, size))
        for length in range(1, LONGEST_START + 1):
            row.append(_hash(lower, 0, length))
        choices = self.choices.of(word)
        row.append(self.sure_words.get(word.text, choices[0] if len(choices) == 1 else -1) + 1)
        word.attributes, word.choices, word.described_by = array("i", row).tobytes(), choices, self


def _odds(tags: list[str], frequencies: list[int], highest: int) -> str:
    """Each tag, with a sign of how far its lemma is from being the commonest."""
    parts = []
    for index in range(len(tags)):
        ratio = (highest + 1) // (max(frequencies[index], 0) + 1)
        parts.append(tags[index])
        parts.append("=" if ratio < RARER_RATIO else "<" if ratio < RAREST_RATIO else "!")
    return "".join(parts)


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
