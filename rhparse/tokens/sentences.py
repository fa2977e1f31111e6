# cython: boundscheck=True, wraparound=True
"""Reads running text, one sentence a line, and sentences that are already cut at spaces."""

import re
from collections.abc import Iterator
from itertools import pairwise

from rhparse.core.encodings import MAX_TOKENS, READING_BITS
from rhparse.core.machine import Machine
from rhparse.core.scene import Scene
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.symbols import LINE_START
from rhparse.inputs.segment import Multiword, Segment, spaced
from rhparse.lexicon.lexicon import Lexicon
from rhparse.tokens.tokeniser import Tokeniser

_LINE_END = r"(?:\r\n|[\n\x85\u2028]|\r(?!\n))"
BLANK_LINE = re.compile(rf"{_LINE_END}[^\S\r\n\x85\u2028]*{_LINE_END}|[\f\u2029]")
LINE_BREAK = re.compile(rf"{_LINE_END}|[\f\u2029]")
_TOKEN = re.compile(r"\S+")
# More tokens than this are not kept as one sentence, whose analysis would have to be in memory whole.
LONGEST_SENTENCE = 10 * MAX_TOKENS
READ_AHEAD = 1 << 15

Spans = list[tuple[int, int]]


def read_tokens(text: str) -> Iterator[Segment]:
    for start, end in _between(LINE_BREAK, text):
        if spans := [token.span() for token in _TOKEN.finditer(text, start, end)]:
            for first, following, part_number in _bounded([0, len(spans)]):
                yield _segment(text, spans[first:following], [False] * (following - first), part_number)


class TextReader:
    def __init__(self, grammar: Grammar, lexicon: Lexicon) -> None:
        self.ends_sentence = grammar.shallow.ends_sentence
        self.is_clitic = grammar.shallow.is_clitic
        self.lexicon = lexicon
        self.tokeniser = Tokeniser(grammar.tokens)
        self.program = grammar.program

    def read(self, text: str, is_running_text: bool) -> Iterator[Segment]:
        """Running text has its sentences found; otherwise each line is one."""
        # One call to the tokeniser for many paragraphs is cheaper than one for each.
        self.tokeniser.cut(text[:READ_AHEAD].split())
        for start, end in _between(BLANK_LINE if is_running_text else LINE_BREAK, text):
            yield from self.sentences(text, start, end, is_running_text)

    def sentences(self, text: str, start: int, end: int, split: bool) -> list[Segment]:
        words: list[str] = []
        spans, glued, line_starts = [], [], [0]
        runs = text[start:end].split()
        cut_runs = self.tokeniser.cut(runs)
        for position in range(len(runs)):
            first = text.find(runs[position], start)
            if first > start + 1 or (first > start and text[start] != " "):
                line_starts += [len(words)] * bool(LINE_BREAK.search(text, start, first))
            tokens = cut_runs[position]
            start = first
            for token in tokens:
                spans.append((start, start + len(token)))
                glued.append(start > first)
                words.append(token)
                start += len(token)
        if not spans:
            return []
        machine = self.machine_over(words, glued, line_starts)
        cuts = self.cuts(machine, split)
        segments = []
        for first, following, part_number in _bounded(cuts):
            segment = _segment(
                text, spans[first:following], [False, *glued[first + 1 : following]], part_number
            )
            segment.glued_to_next = following < len(spans) and glued[following]
            for position in range(first + 1, following):
                machine.focus_word(position << READING_BITS)
                if glued[position] and machine.run(self.is_clitic):
                    _join_to_previous(segment, position - first)
            segments.append(segment)
        if split:
            segments[0].markers.append("# newpar")
        return segments

    def find_sentences(
        self, words: list[str], glued: list[bool], line_starts: list[int], split: bool
    ) -> list[int]:
        """Where each sentence of a paragraph starts, and where the last ends."""
        return self.cuts(self.machine_over(words, glued, line_starts), split)

    def machine_over(self, words: list[str], glued: list[bool], line_starts: list[int]) -> Machine:
        """Its scene has the words of a paragraph, not yet tagged."""
        lexicon = self.lexicon
        forms = [lexicon.reading(lexicon.word_type(word), "") for word in words]
        for position in line_starts:
            forms[position] = lexicon.with_facts(forms[position], LINE_START)
        return Machine(self.program, Scene(forms, glued))

    def cuts(self, machine: Machine, split: bool) -> list[int]:
        length = machine.scene.length
        cuts = [0]
        for position in range(length - 1 if split else 0):
            machine.focus_word(position << READING_BITS)
            if machine.run(self.ends_sentence):
                cuts.append(position + 1)
        return [*cuts, length]


def _bounded(cuts: list[int]) -> Iterator[tuple[int, int, int]]:
    """The start, end and part number of each sentence, with what is far too long cut into parts."""
    for first, following in pairwise(cuts):
        if following - first <= LONGEST_SENTENCE:
            yield first, following, 0
        else:
            for number, start in enumerate(range(first, following, MAX_TOKENS), 1):
                yield start, min(start + MAX_TOKENS, following), number


def _between(separator: re.Pattern[str], text: str) -> Iterator[tuple[int, int]]:
    start = 0
    for match in separator.finditer(text):
        yield start, match.start()
        start = match.end()
    yield start, len(text)


def _segment(text: str, spans: Spans, glued: list[bool], part_number: int) -> Segment:
    words = [text[start:end] for start, end in spans]
    return Segment(spaced(words, glued), words, spans, glued, part_number=part_number)


def _join_to_previous(segment: Segment, position: int) -> None:
    first = position - 1
    if segment.multiwords and segment.multiwords[-1].last == first:
        first = segment.multiwords.pop().first
    segment.multiwords.append(Multiword(first, position, "".join(segment.words[first : position + 1])))
