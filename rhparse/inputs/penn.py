"""Reads Penn Treebank brackets, and escapes words for them."""

import re
from collections.abc import Iterator

from attrs import Factory, define, frozen

from rhparse.inputs.segment import Segment
from rhparse.support.errors import RhparseError

ESCAPES = {"(": "-LRB-", ")": "-RRB-", "[": "-LSB-", "]": "-RSB-", "{": "-LCB-", "}": "-RCB-"}
EMPTY_ELEMENT = "-NONE-"
_PIECE = re.compile(r"[()]|[^\s()]+")
_ESCAPE = re.compile("|".join(ESCAPES.values()))
_UNESCAPES = {escape: bracket for bracket, escape in ESCAPES.items()}

# A label, the first word, and the word after the last.
Bracket = tuple[str, int, int]


@frozen
class PennSentence:
    """A tree without its empty elements and function tags."""

    segment: Segment
    tags: list[str]
    brackets: list[Bracket]


@define
class _Open:
    start: int
    label: str = ""
    words: list[re.Match[str]] = Factory(list)


def read_penn(text: str, name: str) -> Iterator[PennSentence]:
    stack: list[_Open] = []
    leaves: list[tuple[re.Match[str], str]] = []
    brackets: list[Bracket] = []
    line, counted, previous = 1, 0, ""
    for piece in _PIECE.finditer(text):
        if not stack:
            line, counted = line + text.count("\n", counted, piece.start()), piece.start()
        if piece.group() == "(":
            stack.append(_Open(len(leaves)))
        elif not stack:
            raise RhparseError(f"{name}:{line}: {piece.group()[:40]!r} stands outside any tree")
        elif piece.group() != ")":
            if previous == "(":
                stack[-1].label = piece.group()
            else:
                stack[-1].words.append(piece)
        else:
            node = stack.pop()
            if node.words and node.label != EMPTY_ELEMENT:
                leaves += [(word, node.label) for word in node.words]
            elif len(leaves) > node.start:
                brackets.append((re.split(r"(?<=.)[-=]", node.label)[0], node.start, len(leaves)))
            if not stack and leaves:
                yield _sentence(leaves, brackets, f"{name}:{line}")
                leaves, brackets = [], []
        previous = piece.group()
    if stack:
        raise RhparseError(f"{name}:{line}: this tree lacks a closing bracket")


def _sentence(leaves: list[tuple[re.Match[str], str]], brackets: list[Bracket], place: str) -> PennSentence:
    words = [_ESCAPE.sub(lambda escape: _UNESCAPES[escape.group()], word.group()) for word, _ in leaves]
    tags = [tag for _, tag in leaves]
    spans = [word.span() for word, _ in leaves]
    segment = Segment(" ".join(words), words, spans, [False] * len(words), tags=tags, place=place)
    return PennSentence(segment, tags, brackets)
