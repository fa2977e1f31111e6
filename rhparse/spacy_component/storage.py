"""Puts each sentence's parse into a Doc's user data, and finds it again where its text still stands."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from spacy.tokens import Doc, Span

from rhparse.pipeline.analysis import Analysis
from rhparse.spacy_component.keys import BY_TOKEN_NUMBER, Key, key_for, keys_in
from rhparse.spacy_component.parses import Parse
from rhparse.trees.tree import Token, Tree


class Stored(NamedTuple):
    start_char: int
    end_char: int
    parse: Parse

    def nodes(self) -> Iterator[tuple[int, int, Tree]]:
        """Each node of the tree with its character offsets, parents first."""
        tree = self.parse.tree_at(self.start_char)
        nodes = list(tree.walk()) if tree else []
        tokens = [node.token for node in nodes if node.token]
        return ((tokens[node.start].start, tokens[node.end - 1].end, node) for node in nodes)


def store(doc: Doc, analyses: list[Analysis]) -> None:
    """They take the place of any earlier ones."""
    data = _data(doc)
    for key in [*keys_in(doc), BY_TOKEN_NUMBER] if data else ():
        data.pop(key, None)
    for analysis in analyses:
        segment = analysis.segment
        data[key_for(segment.text, segment.spans[0][0], segment.spans[-1][1])] = Parse(analysis)


def all_stored(doc: Doc) -> list[Stored]:
    _upgrade(doc)
    return [_read(doc, key) for key in sorted(keys_in(doc), key=_offsets) if _fits(doc, key)]


def stored_around(span: Span) -> Stored | None:
    """The parse of the sentence in which the span lies."""
    doc, (start, end) = span.doc, offsets_of(span)
    if start >= end:
        return None
    _upgrade(doc)

    def is_around(key: Key) -> bool:
        first, last = _offsets(key)
        return first <= start and end <= last

    if doc.has_annotation("SENT_START"):
        sentence = span.sent
        key = key_for(sentence.text, *offsets_of(sentence))
        if key in _data(doc) and is_around(key):
            return _read(doc, key)
    # The sentence boundaries may no longer be those of the parse.
    return next((_read(doc, key) for key in keys_in(doc) if is_around(key) and _fits(doc, key)), None)


def offsets_of(span: Span) -> tuple[int, int]:
    """Without any white space at its edges."""
    text = span.text
    return span.end_char - len(text.lstrip()), span.start_char + len(text.rstrip())


def _data(doc: Doc) -> dict[Any, Any]:
    # spaCy's stubs allow only strings as keys, though its own are tuples.
    return doc.user_data


def _offsets(key: Key) -> tuple[int, int]:
    return key[2], key[3]


def _fits(doc: Doc, key: Key) -> bool:
    start, end = _offsets(key)
    if start < 0 or not len(doc) or end > doc[-1].idx + len(doc[-1]):
        return False
    span = doc.char_span(start, end, alignment_mode="expand")
    return bool(
        span and key_for(span.text[start - span.start_char : end - span.start_char], start, end) == key
    )


def _read(doc: Doc, key: Key) -> Stored:
    parse = _data(doc)[key]
    if not isinstance(parse, Parse):
        parse = _data(doc)[key] = Parse(parse)
    return Stored(*_offsets(key), parse)


def _upgrade(doc: Doc) -> None:
    data = _data(doc)
    for first, record in data.get(BY_TOKEN_NUMBER, {}).items():
        if tokens := [Token(*fields) for fields in record.get("tokens", ())]:
            data[key_for("".join(token.text for token in tokens), tokens[0].start, tokens[-1].end)] = record
        elif int(first) < len(doc):
            sentence = doc[int(first)].sent
            data[key_for(sentence.text, *offsets_of(sentence))] = record
    data.pop(BY_TOKEN_NUMBER, None)
