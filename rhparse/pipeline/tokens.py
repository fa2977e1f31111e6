# cython: boundscheck=True, wraparound=True
"""Makes the tokens of a parse."""

import cython

from rhparse.core.scene import Reading
from rhparse.inputs.segment import Segment
from rhparse.trees.enhanced import Edges, written
from rhparse.trees.tree import DoubtSource, Token

if not cython.compiled:
    PyObject_GenericSetAttr = object.__setattr__


def make_tokens(
    segment: Segment,
    readings: list[Reading],
    labels: list[tuple[str, str]],
    heads: list[int],
    relations: list[str],
    enhanced: list[Edges],
    doubts: DoubtSource,
) -> tuple[Token, ...]:
    """The fields are set as the frozen class would set them, but without a call through Python for each."""
    words, spans, offset = segment.written, segment.spans, segment.offset
    tokens = []
    for position in range(len(words)):
        token, reading = _new(Token), readings[position]
        start, end = spans[position]
        upos, feats = labels[position]
        PyObject_GenericSetAttr(token, "text", words[position])
        PyObject_GenericSetAttr(token, "start", offset + start)
        PyObject_GenericSetAttr(token, "end", offset + end)
        PyObject_GenericSetAttr(token, "lemma", reading.lemma)
        PyObject_GenericSetAttr(token, "upos", upos)
        PyObject_GenericSetAttr(token, "xpos", reading.tag)
        PyObject_GenericSetAttr(token, "feats", feats)
        PyObject_GenericSetAttr(token, "head", heads[position])
        PyObject_GenericSetAttr(token, "deprel", relations[position])
        PyObject_GenericSetAttr(token, "deps", written(enhanced[position]))
        PyObject_GenericSetAttr(token, "_doubt", (doubts, position))
        tokens.append(token)
    return tuple(tokens)


_new = object.__new__
