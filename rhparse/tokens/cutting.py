"""Cuts a stream of text into passages that can be parsed apart, with the same result as the whole."""

import re
from collections.abc import Iterable, Iterator

from rhparse.core.encodings import MAX_TOKENS
from rhparse.inputs.limits import MAX_RECORD_SIZE, too_large
from rhparse.support.decoding import line_ends
from rhparse.support.errors import RhparseError
from rhparse.tokens.mending import PAGE_MARGIN
from rhparse.tokens.passages import Passage, plain_segments
from rhparse.tokens.sentences import BLANK_LINE, LINE_BREAK, LONGEST_SENTENCE, TextReader

BLOCK_SIZE = 1 << 14
# A paragraph longer than this is cut between two of its sentences, found in a stretch of the second size.
LONG_PARAGRAPH, SAMPLE = 1 << 17, 1 << 12
# So many characters with no boundary at all are cut between two of the parts that the reader makes of them.
ENDLESS = 1 << 18

_WORD = re.compile(r"\S")


def cut(pieces: Iterable[str], name: str, mode: str, reader: TextReader) -> Iterator[Passage]:
    pending, offset, line, is_mid_paragraph = "", 0, 1, False
    searched, too_long = 0, ENDLESS
    for piece in pieces:
        pending += piece
        while True:
            end, is_inside = _break_in(pending, mode, searched), False
            if not end and mode == "text" and len(pending) > max(LONG_PARAGRAPH, searched + SAMPLE):
                end, is_inside = _sentence_start(pending, reader), True
            if not end and mode != "conllu" and len(pending) > too_long:
                end, is_inside = _part_start(pending, mode, reader), True
                too_long = ENDLESS if end else 2 * too_long
            if not end:
                searched = max(0, len(pending) - SAMPLE)
                break
            text, pending, searched = pending[:end], pending[end:], 0
            yield Passage(text, mode, offset, line, is_mid_paragraph)
            offset, line, is_mid_paragraph = offset + end, line + line_ends(text), is_inside
        if len(pending) > MAX_RECORD_SIZE:
            raise RhparseError(f"{name}:{line}: {too_large('a stretch with no break in it')}")
    yield Passage(pending, mode, offset, line, is_mid_paragraph)


def _break_in(text: str, mode: str, start: int) -> int:
    """The end of the first break after a block's length, or else of the last before it, or 0."""
    if len(text) > BLOCK_SIZE and text.isspace():
        return len(text.removesuffix("\r"))
    separator = BLANK_LINE if mode in ("text", "conllu") else LINE_BREAK
    end = 0
    while match := separator.search(text, start):
        if _can_cut(text, mode, match):
            end = match.end()
            if end >= BLOCK_SIZE:
                break
        # Only the first break after a word will do, since the gap up to there is recorded with that word.
        following = _WORD.search(text, match.end())
        if not following:
            break
        start = following.end()
    return end


def _can_cut(text: str, mode: str, separator: re.Match[str]) -> bool:
    start, end = separator.span()
    before = text[max(0, start - SAMPLE) : start]
    words = before.rstrip()
    # The line feed that belongs to a carriage return may not have arrived yet.
    if (end == len(text) and text.endswith("\r")) or (
        len(words) < len(before) and LINE_BREAK.search(before, len(words))
    ):
        return False
    if mode == "conllu":
        last_line = before.replace("\r", "\n").rpartition("\n")[2]
        return last_line[:1].isdigit() and not separator.group().strip(" \t\r\n")
    if mode != "text" or not words:
        return bool(words)
    if words[-1] in ".!?":
        return "\f" not in separator.group()
    # A sentence can run on over a page break.
    return (
        end + PAGE_MARGIN <= len(text) and "\f" not in text[max(0, start - PAGE_MARGIN) : end + PAGE_MARGIN]
    )


def _sentence_start(text: str, reader: TextReader) -> int:
    start = len(text) - SAMPLE
    # The sample's first and last sentences are cut off, so only a boundary between whole ones is trusted.
    starts = [start + segment.spans[0][0] for segment in plain_segments(text[start:], "text", reader)][2:-1]
    return next((position for position in starts if text[position - 1].isspace()), 0)


def _part_start(text: str, mode: str, reader: TextReader) -> int:
    # Enough is left after the cut for the reader to go on making the same parts.
    kept = LONGEST_SENTENCE // MAX_TOKENS + 2
    starts = [segment.spans[0][0] for segment in plain_segments(text, mode, reader)][1:-kept]
    return next((position for position in reversed(starts) if text[position - 1].isspace()), 0)
