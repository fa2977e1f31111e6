# cython: boundscheck=True, wraparound=True
"""Reads running text, one sentence a line, and sentences that are already cut at spaces."""

import re
from collections.abc import Iterator
from itertools import pairwise

from rhparse.core.machine import Machine
from rhparse.core.scene import Scene
from rhparse.dsl.compiler import Grammar
from rhparse.inputs.segment import Multiword, Segment, spaced
from rhparse.shallow.lexicon import Lexicon
from rhparse.shallow.tokeniser import Tokeniser

_LINE_END = r"(?:\r\n|[\n\x85\u2028]|\r(?!\n))"
BLANK_LINE = re.compile(rf"{_LINE_END}[^\S\r\n\x85\u2028]*{_LINE_END}|[\f\u2029]")
LINE_BREAK = re.compile(rf"{_LINE_END}|[\f\u2029]")
_TOKEN = re.compile(r"\S+")

Spans = list[tuple[int, int]]


def read_tokens(text: str) -> Iterator[Segment]:
    for start, end in _between(LINE_BREAK, text):
        if spans := [token.span() for token in _TOKEN.finditer(text, start, end)]:
            yield _segment(text, spans, [False] * len(spans))


class TextReader:
    def __init__(self, grammar: Grammar, lexicon: Lexicon) -> None:
        self.ends_sentence = grammar.shallow.ends_sentence
        self.is_clitic = grammar.shallow.is_clitic
        self.lexicon = lexicon
        self.tokeniser = Tokeniser(grammar.tokens)
        self.machine = Machine(grammar.program)

    def read(self, text: str, is_running_text: bool) -> Iterator[Segment]:
        """Running text has its sentences found; otherwise each line is one."""
        for start, end in _between(BLANK_LINE if is_running_text else LINE_BREAK, text):
            yield from self.sentences(text, start, end, is_running_text)

    def sentences(self, text: str, start: int, end: int, split: bool) -> list[Segment]:
        lexicon, machine = self.lexicon, self.machine
        spans, glued, forms = [], [], []
        runs = text[start:end].split()
        cut_runs = self.tokeniser.cut(runs)
        for position in range(len(runs)):
            run = runs[position]
            tokens = cut_runs[position]
            start = first = text.find(run, start)
            for token in tokens:
                spans.append((start, start + len(token)))
                glued.append(start > first)
                forms.append(lexicon.reading(lexicon.word_type(token), ""))
                start += len(token)
        if not spans:
            return []
        machine.scene = Scene(forms, glued)
        cuts, clitics = [0], set()
        for position in range(len(spans)):
            machine.focus_word(4 * position)
            if glued[position] and machine.run(self.is_clitic):
                clitics.add(position)
            if position == len(spans) - 1 or (split and machine.run(self.ends_sentence)):
                cuts.append(position + 1)
        segments = []
        for first, following in pairwise(cuts):
            segment = _segment(text, spans[first:following], [False, *glued[first + 1 : following]])
            segment.glued_to_next = following < len(spans) and glued[following]
            for position in range(first + 1, following):
                if position in clitics:
                    _join_to_previous(segment, position - first)
            segments.append(segment)
        if split:
            segments[0].markers.append("# newpar")
        return segments


def _between(separator: re.Pattern[str], text: str) -> Iterator[tuple[int, int]]:
    start = 0
    for match in separator.finditer(text):
        yield start, match.start()
        start = match.end()
    yield start, len(text)


def _segment(text: str, spans: Spans, glued: list[bool]) -> Segment:
    words = [text[start:end] for start, end in spans]
    return Segment(spaced(words, glued), words, spans, glued)


def _join_to_previous(segment: Segment, position: int) -> None:
    first = position - 1
    if segment.multiwords and segment.multiwords[-1].last == first:
        first = segment.multiwords.pop().first
    segment.multiwords.append(Multiword(first, position, "".join(segment.words[first : position + 1])))
