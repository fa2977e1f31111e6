"""Keeps trees in a Doc as plain data, which survives `to_bytes` and other processes, and reads them back."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from attrs import astuple, frozen
from spacy.tokens import Doc, Span

from rhparse.core.encodings import position_of
from rhparse.pipeline.analysis import Analysis
from rhparse.trees.tree import Token, Tree

SENTENCES, CONSTITUENTS, NOUN_CHUNKS = "rhparse", "constituents", "noun_chunks"
NOMINAL = ("NOUN", "PROPN", "PRON")


def store(doc: Doc, analysis: Analysis, positions: list[int]) -> None:
    """`positions` gives the Doc's token for each word of the analysis."""
    record: dict[str, Any] = {"status": analysis.status, "score": analysis.score, "ties": analysis.ties}
    if analysis.tree:
        nodes = list(analysis.tree.walk())
        record["tokens"] = [astuple(token) for token in analysis.tokens]
        record["nodes"] = [
            (
                each.category,
                each.function,
                each.score,
                each.start,
                each.end,
                len(each.children),
                each.robust,
                each.relaxed,
                each.confidence,
            )
            for each in nodes
        ]
        doc.spans[CONSTITUENTS].extend(
            [_span(doc, positions, node.start, node.end, node.category) for node in nodes if node.children]
        )
        doc.spans[NOUN_CHUNKS].extend([_span(doc, positions, *chunk) for chunk in _noun_chunks(analysis)])
    doc.user_data[SENTENCES][str(positions[0])] = record


def _span(doc: Doc, positions: list[int], start: int, end: int, label: str) -> Span:
    return Span(doc, positions[start], positions[end - 1] + 1, label)


def _noun_chunks(analysis: Analysis) -> Iterator[tuple[int, int, str]]:
    grammar = analysis.grammar
    for piece, root in zip(analysis.pieces, analysis.roots, strict=True):
        agenda = [root]
        while agenda:
            node = agenda.pop()
            if node.category >= grammar.symbols.chunk_count:
                agenda += [step.child() for step in reversed(node.steps())]
            elif analysis.tokens[piece.offset + position_of(node.content)].upos in NOMINAL:
                yield (
                    piece.offset + node.start,
                    piece.offset + node.end,
                    grammar.category_names[node.category],
                )


@frozen
class NounChunks:
    """spaCy's own iterators expect other relations than UD's, so they serve only Docs parsed elsewhere."""

    otherwise: Callable[[Doc | Span], Iterable[tuple[int, int, int]]] | None

    def __call__(self, text: Doc | Span) -> Iterable[tuple[int, int, int]]:
        if NOUN_CHUNKS not in text.doc.spans and self.otherwise:
            return self.otherwise(text)
        whole = text[:]
        chunks = text.doc.spans.get(NOUN_CHUNKS, ())
        return [
            (each.start, each.end, each.label)
            for each in chunks
            if whole.start <= each.start and each.end <= whole.end
        ]


def register_extensions() -> None:
    for name in ("status", "score", "ties"):
        Span.set_extension(f"parse_{name}", getter=partial(_field, name), force=True)
    Span.set_extension("tree", getter=_tree, force=True)


def _record(sentence: Span) -> dict[str, Any]:
    first = next((token.i for token in sentence if not token.text.isspace()), None)
    return dict(sentence.doc.user_data.get(SENTENCES, {}).get(str(first), {}))


def _field(name: str, sentence: Span) -> object:
    return _record(sentence).get(name)


def _tree(sentence: Span) -> Tree | None:
    record = _record(sentence)
    built: list[Tree] = []
    for category, function, score, start, end, count, robust, relaxed, confidence in reversed(
        record.get("nodes", ())
    ):
        children = tuple(built.pop() for _ in range(count))
        token = None if count else Token(*record["tokens"][start])
        built.append(
            Tree(category, function, score, start, end, children, token, robust, tuple(relaxed), confidence)
        )
    return built[0] if built else None
