"""Reads CoNLL-U. The parser gets the words and their tags; the other columns are for scoring and building."""

import re
from collections.abc import Iterator

from attrs import frozen

from rhparse.inputs.segment import Multiword, Segment, spaced
from rhparse.support.errors import RhparseError

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)

_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n|\Z)")
_COMMENT = re.compile(r"#\s*(sent_id|text)\s*=\s*(.*)")
_MARKER = re.compile(r"#\s*new(doc|par)\b")
NEW_DOCUMENT = re.compile(r"#[ \t]*newdoc\b(?:[ \t]+id[ \t]*=[ \t]*([^\r\n]*))?")
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")


@frozen
class ConlluSentence:
    segment: Segment
    # The ten columns of each word.
    rows: list[list[str]]

    def heads(self) -> list[int]:
        for row in self.rows:
            if not (row[HEAD].isascii() and row[HEAD].isdigit() and int(row[HEAD][:9]) <= len(self.rows)):
                raise RhparseError(f"{self.segment.place}: word {row[ID]} has no valid HEAD ({row[HEAD]!r})")
        return [int(row[HEAD]) for row in self.rows]


def read_conllu(text: str, name: str, first_line: int = 1) -> Iterator[ConlluSentence]:
    lines: list[tuple[int, int, str]] = []
    for number, match in enumerate(_LINE.finditer(text), first_line):
        line = match.group(1)
        if line.strip():
            lines.append((number, match.start(), line))
        elif any(not line.startswith("#") for _, _, line in lines):
            yield _sentence(lines, name)
            lines = []


def _sentence(lines: list[tuple[int, int, str]], name: str) -> ConlluSentence:
    segment = Segment("", [], [], [False], place=f"{name}:{lines[0][0]}")
    rows: list[list[str]] = []
    # The last word of the open multiword token, and whether a space follows that token.
    token_end, token_is_glued = 0, False
    for number, offset, line in lines:
        if line.startswith("#"):
            _read_comment(line.rstrip(), segment)
            continue
        row = line.rstrip().split("\t")
        identifier = _ID.fullmatch(row[ID])
        if not identifier or not 2 <= len(row) <= 10 or not row[FORM].strip():
            raise RhparseError(
                f"{name}:{number}: not a CoNLL-U line. Expected an ID, a word and up to eight more "
                f"columns, separated by tabs, but found {line[:60]!r}"
            )
        row += ["_"] * (10 - len(row))
        first, kind, last = identifier.groups()
        if kind == ".":
            continue
        if int(first) != len(rows) + 1:
            raise RhparseError(f"{name}:{number}: expected word {len(rows) + 1}, but found {row[ID]}")
        is_glued = "SpaceAfter=No" in row[MISC].split("|")
        if kind == "-":
            if int(last) <= int(first) or token_end > len(rows):
                raise RhparseError(f"{name}:{number}: the range {row[ID]} is empty or overlaps another")
            token_end, token_is_glued = int(last), is_glued
            segment.multiwords.append(Multiword(len(rows), token_end - 1, row[FORM], row[MISC] or "_"))
            continue
        rows.append(row)
        start = offset + len(row[ID]) + 1
        segment.words.append(row[FORM])
        segment.spans.append((start, start + len(row[FORM])))
        segment.glued.append(
            len(rows) < token_end or (token_is_glued if len(rows) == token_end else is_glued)
        )
    if token_end > len(rows) or not rows:
        raise RhparseError(f"{name}:{lines[-1][0]}: the sentence ends before word {len(rows) + 1}")
    segment.glued_to_next = segment.glued.pop()
    segment.rows = rows
    segment.comments = [line.rstrip() for _, _, line in lines if line.startswith("#")]
    segment.tags = [row[XPOS] or "_" for row in rows]
    segment.text = segment.text or spaced(*surface_tokens(segment))
    return ConlluSentence(segment, rows)


def surface_tokens(segment: Segment) -> tuple[list[str], list[bool]]:
    """The tokens as they were written, and whether each is glued to the one before."""
    tokens, glued = list(segment.words), list(segment.glued)
    for multiword in reversed(segment.multiwords):
        tokens[multiword.first : multiword.last + 1] = [multiword.text]
        del glued[multiword.first + 1 : multiword.last + 1]
    return tokens, glued


def _read_comment(line: str, segment: Segment) -> None:
    if _MARKER.match(line):
        segment.markers.append(line)
    elif comment := _COMMENT.match(line):
        if comment.group(1) == "text":
            segment.text = comment.group(2)
        else:
            segment.sent_id = comment.group(2)
