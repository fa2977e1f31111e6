# cython: boundscheck=True, wraparound=True
"""Reads running text, one sentence a line, and sentences that are already cut at spaces."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from rhparse.core.encodings import MAX_TOKENS, READING_BITS
from rhparse.core.machine import Machine
from rhparse.core.scene import Reading, Scene
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.shallow_rules import ATTACH, BREAK
from rhparse.dsl.symbols import LINE_START
from rhparse.inputs.segment import Multiword, Segment, spaced
from rhparse.lexicon.lexicon import Lexicon
from rhparse.tokens.emphasis import emphasis_marks
from rhparse.tokens.tokeniser import Tokeniser

_LINE_END = r"(?:\r\n|[\n\x85\u2028]|\r(?!\n))"
# The look-ahead only makes the search faster.
BLANK_LINE = re.compile(
    rf"(?=[\r\n\x85\u2028\f\u2029])(?:{_LINE_END}[^\S\r\n\x85\u2028]*{_LINE_END}|[\f\u2029])"
)
LINE_BREAK = re.compile(r"[\r\n\x85\u2028\f\u2029](?:(?<=\r)\n)?")
# More tokens than this are not kept as one sentence, whose analysis would have to be in memory whole.
LONGEST_SENTENCE = 10 * MAX_TOKENS
# Bounds the memory that a long run can take.
MAX_KNOWN_RUNS = 50_000
MAX_KNOWN_LENGTH = 100


class Paragraph:
    """The tokens of a paragraph or a line, before its sentences are found."""

    def __init__(self, text: str, start: int, end: int) -> None:
        self.text = text
        # With the white space before and after it.
        self.start = start
        self.end = end
        self.words: list[str] = []
        self.readings: list[Reading] = []
        self.spans: list[tuple[int, int]] = []
        self.glued: list[bool] = []
        # The positions of the words that have something other than one space before them.
        self.after_gaps: list[int] = []
        self.has_emphasis_marks = False

    def add(self, word: str, start: int, is_glued: bool) -> int:
        end = start + len(word)
        self.words.append(word)
        self.spans.append((start, end))
        self.glued.append(is_glued)
        return end

    def gap_before(self, position: int) -> str:
        start = self.spans[position - 1][1] if position else self.start
        end = self.spans[position][0] if position < len(self.spans) else self.end
        return self.text[start:end]

    def segment(self, first: int, following: int, part_number: int) -> Segment:
        words, spans, glued = (
            self.words[first:following],
            self.spans[first:following],
            self.glued[first:following],
        )
        glued[0] = False
        gaps = {}
        for index in range(bisect_right(self.after_gaps, first), bisect_right(self.after_gaps, following)):
            position = self.after_gaps[index]
            gaps[position - 1 - first] = self.gap_before(position)
        is_evenly_spaced = len(gaps) == (following - 1 - first in gaps)
        text = self.text[spans[0][0] : spans[-1][1]] if is_evenly_spaced else spaced(words, glued)
        segment = Segment(text, words, spans, glued, following < len(self.words) and self.glued[following])
        segment.part_number = part_number
        segment.gaps = gaps
        if first == 0:
            segment.indent = self.gap_before(0)
        return segment

    def attach(self, position: int) -> None:
        """Make a token part of the one before it. It leaves an empty word, until `close_up`."""
        self.words[position - 1] += self.words[position]
        self.spans[position - 1] = (self.spans[position - 1][0], self.spans[position][1])
        self.words[position] = ""

    def close_up(self, removed: list[int]) -> None:
        kept = [position for position in range(len(self.words)) if self.words[position]]
        self.words = [self.words[position] for position in kept]
        self.readings = [self.readings[position] for position in kept]
        self.spans = [self.spans[position] for position in kept]
        self.glued = [self.glued[position] for position in kept]
        self.after_gaps = _renumbered(self.after_gaps, removed)

    def finish(self, end: int) -> None:
        """`end` is where the last word ends."""
        if end < self.end and self.text[end : self.end] != " ":
            self.after_gaps.append(len(self.words))


def read_tokens(text: str) -> Iterator[Segment]:
    for start, end in _stretches(LINE_BREAK, text):
        paragraph = Paragraph(text, start, end)
        for word in text[start:end].split():
            first = _find(paragraph, word, start)
            start = paragraph.add(word, first, False)
        paragraph.finish(start)
        for first, following, part_number in _bounded([0, len(paragraph.words)]):
            yield paragraph.segment(first, following, part_number)


class TextReader:
    def __init__(self, grammar: Grammar, lexicon: Lexicon) -> None:
        self.ends_sentence = grammar.shallow.ends_sentence
        self.is_clitic = grammar.shallow.is_clitic
        self.lexicon = lexicon
        self.tokeniser = Tokeniser(grammar.tokens)
        self.program = grammar.program
        # For each run of characters between spaces: its tokens, each followed by its reading before tagging.
        # One flat tuple, since the time here goes on fetching objects from memory.
        self.known_runs: dict[str, tuple[Any, ...]] = {}

    def is_word(self, text: str) -> bool:
        return bool(self.lexicon.word_type(text).lemmas)

    def read(self, text: str, is_running_text: bool) -> Iterator[Segment]:
        """Running text has its sentences found; otherwise each line is one."""
        for start, end in _stretches(BLANK_LINE if is_running_text else LINE_BREAK, text):
            yield from self.sentences(self.paragraph(text, start, end), is_running_text)

    def paragraph(self, text: str, start: int, end: int) -> Paragraph:
        paragraph, own = Paragraph(text, start, end), text[start:end]
        paragraph.has_emphasis_marks = "*" in own or "_" in own
        for run in own.split():
            tokens = self.known_runs.get(run)
            if tokens is None:
                tokens = self.cut(run)
            start = _find(paragraph, run, start)
            for index in range(0, len(tokens), 2):
                start = paragraph.add(tokens[index], start, index > 0)
                paragraph.readings.append(tokens[index + 1])
        paragraph.finish(start)
        return paragraph

    def cut(self, run: str) -> tuple[Any, ...]:
        items: list[str | Reading] = []
        for word in self.tokeniser.cut(run):
            items += word, self.bare_reading(word)
        tokens = tuple(items)
        if len(self.known_runs) >= MAX_KNOWN_RUNS:
            self.known_runs.clear()
        if len(run) <= MAX_KNOWN_LENGTH:
            self.known_runs[run] = tokens
        return tokens

    def bare_reading(self, word: str) -> Reading:
        return self.lexicon.reading(self.lexicon.word_type(word), "")

    def sentences(self, paragraph: Paragraph, split: bool) -> list[Segment]:
        glued, line_starts = paragraph.glued, [0]
        for position in paragraph.after_gaps:
            if 0 < position < len(glued) and LINE_BREAK.search(paragraph.gap_before(position)):
                line_starts.append(position)
        machine = self.machine_over(paragraph.readings, glued, line_starts)
        stops: list[int] = []
        cuts = self.cuts(machine, paragraph.words, split, stops)
        if stops:
            for position in stops:
                paragraph.attach(position)
                paragraph.readings[position - 1] = self.bare_reading(paragraph.words[position - 1])
            paragraph.close_up(stops)
            cuts, glued = _renumbered(cuts, stops), paragraph.glued
            machine = Machine(self.program, Scene(paragraph.readings, glued))
        segments = []
        for first, following, part_number in _bounded(cuts):
            segment = paragraph.segment(first, following, part_number)
            for position in range(first + 1, following):
                if glued[position]:
                    machine.focus_word(position << READING_BITS)
                    if machine.run(self.is_clitic):
                        _join_to_previous(segment, position - first)
            if paragraph.has_emphasis_marks:
                segment.emphasis = emphasis_marks(segment.words, segment.glued)
            segments.append(segment)
        if split:
            segments[0].markers.append("# newpar")
        return segments

    def find_sentences(
        self, words: list[str], glued: list[bool], line_starts: list[int], split: bool
    ) -> list[int]:
        """Where each sentence of a paragraph starts, and where the last ends."""
        readings = [self.bare_reading(word) for word in words]
        return self.cuts(self.machine_over(readings, glued, line_starts), words, split, [])

    def machine_over(self, readings: list[Reading], glued: list[bool], line_starts: list[int]) -> Machine:
        """Its scene has the words of a paragraph, not yet tagged."""
        for position in line_starts:
            readings[position] = self.lexicon.with_facts(readings[position], LINE_START)
        return Machine(self.program, Scene(readings, glued))

    def cuts(self, machine: Machine, words: list[str], split: bool, stops: list[int]) -> list[int]:
        """`stops` receives the positions of the full stops that belong to abbreviations."""
        cuts, glued = [0], machine.scene.glued
        for position in range(len(words) - 1):
            is_stop = glued[position] and words[position] == "."
            if split or is_stop:
                machine.focus_word(position << READING_BITS)
                decision = machine.run(self.ends_sentence)
                if decision == BREAK and split:
                    cuts.append(position + 1)
                elif (
                    decision == ATTACH and is_stop and position > cuts[-1] and position - 1 not in stops[-1:]
                ):
                    stops.append(position)
        cuts.append(len(words))
        return cuts


def _renumbered(positions: list[int], removed: list[int]) -> list[int]:
    return [position - bisect_left(removed, position) for position in positions]


def _find(paragraph: Paragraph, run: str, start: int) -> int:
    """Where the next run begins, noting any gap before it that is not one space."""
    text = paragraph.text
    if text[start] == " " and text[start + 1] == run[0]:
        return start + 1
    paragraph.after_gaps.append(len(paragraph.words))
    return text.find(run, start)


def _bounded(cuts: list[int]) -> list[tuple[int, int, int]]:
    """The start, end and part number of each sentence, with what is far too long cut into parts."""
    sentences = []
    for first, following in pairwise(cuts):
        if following - first <= LONGEST_SENTENCE:
            sentences.append((first, following, 0))
        else:
            for number, start in enumerate(range(first, following, MAX_TOKENS), 1):
                sentences.append((start, min(start + MAX_TOKENS, following), number))
    return sentences


def _stretches(separator: re.Pattern[str], text: str) -> Iterator[tuple[int, int]]:
    """Each has some text, and ends with the first separator after that."""
    start = previous = 0
    for match in separator.finditer(text):
        if text[previous : match.start()].strip():
            yield start, match.end()
            start = match.end()
        previous = match.end()
    if text[previous:].strip():
        yield start, len(text)


def _join_to_previous(segment: Segment, position: int) -> None:
    first = position - 1
    if segment.multiwords and segment.multiwords[-1].last == first:
        first = segment.multiwords.pop().first
    segment.multiwords.append(Multiword(first, position, "".join(segment.words[first : position + 1])))
