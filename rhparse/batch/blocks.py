"""Cuts a stream of text into blocks that can be parsed apart, with the same result as the whole."""

from collections.abc import Iterable, Iterator

from attrs import frozen

from rhparse.core.encodings import MAX_TOKENS
from rhparse.pipeline.pipeline import Pipeline
from rhparse.tokens.sentences import BLANK_LINE, LINE_BREAK, LONGEST_SENTENCE

BLOCK_SIZE = 1 << 14
# A paragraph longer than this is cut between two of its sentences, found in a stretch of the second size.
LONG_PARAGRAPH, SAMPLE = 1 << 17, 1 << 12
# So many characters with no boundary at all are cut between two of the parts that the reader makes of them.
ENDLESS = 1 << 18


@frozen
class Block:
    name: str
    mode: str
    text: str
    # Where it begins in the file.
    offset: int
    line: int
    is_mid_paragraph: bool


def blocks(pieces: Iterable[str], name: str, mode: str, pipeline: Pipeline) -> Iterator[Block]:
    pending, offset, line, is_mid_paragraph = "", 0, 1, False
    searched, too_long = 0, ENDLESS
    for piece in pieces:
        pending += piece
        while True:
            cut, is_inside = _break_in(pending, mode, searched), False
            if not cut and mode == "text" and len(pending) > max(LONG_PARAGRAPH, searched + SAMPLE):
                cut, is_inside = _sentence_start(pending, pipeline), True
            if not cut and mode != "conllu" and len(pending) > too_long:
                cut, is_inside = _part_start(pending, mode, pipeline), True
                too_long = ENDLESS if cut else 2 * too_long
            if not cut:
                searched = max(0, len(pending) - SAMPLE)
                break
            text, pending, searched = pending[:cut], pending[cut:], 0
            yield Block(name, mode, text, offset, line, is_mid_paragraph)
            offset, is_mid_paragraph = offset + cut, is_inside
            line += text.count("\n") + text.count("\r") - text.count("\r\n")
    yield Block(name, mode, pending, offset, line, is_mid_paragraph)


def _break_in(text: str, mode: str, start: int) -> int:
    """The end of the first break after a block's length, or else of the last before it, or 0."""
    cut = 0
    for match in (BLANK_LINE if mode in ("text", "conllu") else LINE_BREAK).finditer(text, start):
        # The line feed that belongs to a carriage return may not have arrived yet.
        is_complete = match.end() < len(text) or not text.endswith("\r")
        if is_complete and (mode != "conllu" or _ends_conllu_sentence(text, match.start(), match.group())):
            cut = match.end()
            if cut >= BLOCK_SIZE:
                break
    return cut


def _ends_conllu_sentence(text: str, position: int, separator: str) -> bool:
    last_line = text[max(0, position - SAMPLE) : position].replace("\r", "\n").rpartition("\n")[2]
    return last_line[:1].isdigit() and not separator.strip(" \t\r\n")


def _sentence_start(text: str, pipeline: Pipeline) -> int:
    start = len(text) - SAMPLE
    # The sample's first and last sentences are cut off, so only a boundary between whole ones is trusted.
    starts = [start + segment.spans[0][0] for segment in pipeline.segments(text[start:], "text")][2:-1]
    return next((position for position in starts if text[position - 1].isspace()), 0)


def _part_start(text: str, mode: str, pipeline: Pipeline) -> int:
    # Enough is left after the cut for the reader to go on making the same parts.
    kept = LONGEST_SENTENCE // MAX_TOKENS + 2
    starts = [segment.spans[0][0] for segment in pipeline.segments(text, mode)][1:-kept]
    return next((position for position in reversed(starts) if text[position - 1].isspace()), 0)
