"""Builds a Doc's two span groups when they are first read, and keeps them in line with its tokens.

spaCy keeps a group's spans by token number, leaves them as they are when it merges or splits tokens, and
has no hook for either event or for reading a Doc back. So the work is done when `doc.spans` looks one up.
"""

import struct
from collections.abc import Iterable
from zlib import crc32

import srsly  # type: ignore[import-untyped]
from spacy.tokens import Doc, Span, SpanGroup
from spacy.tokens._dict_proxies import SpanGroups

from rhparse.spacy_component.keys import CONSTITUENTS, NOUN_CHUNKS, has_groups
from rhparse.spacy_component.noun_chunks import noun_chunks
from rhparse.spacy_component.storage import all_stored

# In a group's `attrs`: a checksum of the tokens that its spans count, or UNBUILT.
TOKENS, UNBUILT = "rhparse_tokens", "unbuilt"
# How `SpanGroup.to_bytes` writes a span: id, kb_id, label, start, end, start_char, end_char.
STORED_SPAN = struct.Struct(">QQQllll")

_usual_lookup = SpanGroups.__getitem__


def install() -> None:
    SpanGroups.__getitem__ = _lookup  # type: ignore[method-assign, assignment]


def promise_groups(doc: Doc) -> None:
    for name in (CONSTITUENTS, NOUN_CHUNKS):
        doc.spans.data[name] = SpanGroup(doc, name=name, attrs={TOKENS: UNBUILT})


def _lookup(groups: SpanGroups, name: str) -> SpanGroup:
    group: SpanGroup = _usual_lookup(groups, name)
    doc = groups.doc_ref() if name in (CONSTITUENTS, NOUN_CHUNKS) else None
    if doc is None or not (TOKENS in group.attrs or has_groups(doc)):
        return group
    built_for, tokens = group.attrs.get(TOKENS), crc32(doc.to_array(["IDX"]).tobytes())
    if built_for == tokens:
        return group
    if name == CONSTITUENTS and built_for == UNBUILT:
        spans = _constituents(doc)
    elif name == NOUN_CHUNKS and built_for is not None and doc.has_annotation("DEP"):
        spans = [Span(doc, *chunk) for chunk in noun_chunks(doc)]
    else:
        spans = _realigned(group, doc)
    # A new group, so that another thread never sees a half-filled one.
    group = groups.data[name] = SpanGroup(
        doc, name=group.name, attrs={**group.attrs, TOKENS: tokens}, spans=spans
    )
    return group


def _constituents(doc: Doc) -> list[Span]:
    nodes = (node for stored in all_stored(doc) for node in stored.nodes())
    return _aligned(doc.char_span(start, end, node.category) for start, end, node in nodes if node.children)


def _realigned(group: SpanGroup, doc: Doc) -> list[Span]:
    # Only the stored form gives the offsets of a span whose token numbers are out of date.
    rows = map(STORED_SPAN.unpack, srsly.msgpack_loads(group.to_bytes())["spans"])
    return _aligned(
        doc.char_span(start, end, label, kb_id, span_id=span_id)
        for span_id, kb_id, label, _, _, start, end in rows
    )


def _aligned(spans: Iterable[Span | None]) -> list[Span]:
    """A phrase that begins or ends inside a merged token has no span."""
    return [span for span in spans if span is not None]
