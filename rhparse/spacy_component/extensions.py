"""What spaCy must know to read and to save the parses in a Doc."""

from functools import partial

import srsly  # type: ignore[import-untyped]
from spacy.tokens import Span

from rhparse.spacy_component import parses, span_groups
from rhparse.spacy_component.storage import offsets_of, stored_around
from rhparse.trees.tree import Tree


def register() -> None:
    for name in ("status", "score", "ties"):
        Span.set_extension(f"parse_{name}", getter=partial(_field, name), force=True)
    Span.set_extension("tree", getter=_tree, force=True)
    srsly.msgpack_encoders.register("rhparse", func=parses.encode)
    span_groups.install()


def _field(name: str, span: Span) -> object:
    stored = stored_around(span)
    return stored.parse.field(name) if stored else None


def _tree(span: Span) -> Tree | None:
    """The node over exactly these words: the one with the span's label, or else the highest."""
    stored, offsets = stored_around(span), offsets_of(span)
    if stored is None:
        return None
    nodes = [node for start, end, node in stored.nodes() if (start, end) == offsets]
    return next((node for node in nodes if node.category == span.label_), nodes[0] if nodes else None)
