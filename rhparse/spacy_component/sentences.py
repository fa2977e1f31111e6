"""Finds the sentences among a Doc's own tokens, keeping any boundaries that it has."""

from collections.abc import Iterator
from itertools import pairwise

from spacy.tokens import Doc, Token

from rhparse.inputs.segment import Segment, spaced
from rhparse.pipeline.pipeline import Pipeline
from rhparse.tokens.sentences import BLANK_LINE, LINE_BREAK


def sentence_starts(doc: Doc, pipeline: Pipeline) -> list[int]:
    starts = {token.i for token in doc if token.is_sent_start}
    if not doc.has_annotation("SENT_START", require_complete=True):
        found = {start for words, lines in _paragraphs(doc) for start in _found(words, lines, pipeline)}
        # White space at the very start belongs to the first sentence.
        starts |= {start for start in sorted(found)[1:] if doc[start].is_sent_start is None}
    return sorted({0, *starts})


def segment_of(words: list[Token]) -> Segment:
    texts, glued = [word.text for word in words], _glued(words)
    spans = [(word.idx, word.idx + len(word)) for word in words]
    return Segment(spaced(texts, glued), texts, spans, glued, tags=[word.tag_ or "_" for word in words])


def _glued(words: list[Token]) -> list[bool]:
    return [False, *(before.idx + len(before) == word.idx for before, word in pairwise(words))]


def _paragraphs(doc: Doc) -> Iterator[tuple[list[Token], list[int]]]:
    """The words of each, and the numbers of those that begin a line."""
    words: list[Token] = []
    line_starts, gap = [0], ""
    for token in doc:
        if token.text.isspace():
            gap += token.text_with_ws
            continue
        if words and BLANK_LINE.search(gap):
            yield words, line_starts
            words, line_starts = [], [0]
        elif LINE_BREAK.search(gap):
            line_starts.append(len(words))
        words.append(token)
        gap = ""
    if words:
        yield words, line_starts


def _found(words: list[Token], line_starts: list[int], pipeline: Pipeline) -> list[int]:
    cuts = pipeline.reader.find_sentences([word.text for word in words], _glued(words), line_starts, True)
    return [words[cut].i for cut in cuts[:-1]]
