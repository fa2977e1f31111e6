"""The shallow parser's result: the best chunks on one line, then each off-best chunk of the lattice."""

from rhparse.core.encodings import position_of
from rhparse.core.paths import ParsePath
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.piece import Piece
from rhparse.support.escaping import printable


def render(analysis: Analysis, number: int | str) -> str:
    if analysis.rank > 1:
        return ""
    best = [describe(analysis, piece, chunk) for piece in analysis.pieces for chunk in piece.chunks]
    lines = [" ".join(best)]
    for piece in analysis.pieces:
        for chunk in sorted(piece.off_best_chunks, key=lambda chunk: (chunk.start, chunk.end)):
            where = f"{piece.offset + chunk.start + 1}-{piece.offset + chunk.end}"
            lines.append(f"  or {where} ({chunk.score}) {describe(analysis, piece, chunk)}")
    return "\n".join(lines) + "\n\n"


def describe(analysis: Analysis, piece: Piece, chunk: ParsePath) -> str:
    texts = analysis.segment.words[piece.offset : piece.offset + piece.scene.length]
    words = (
        f"{printable(texts[position_of(word)])}/{piece.scene.reading(word).tag}" + "*" * (word == chunk.head)
        for word in word_ids(chunk)
    )
    return f"[{analysis.grammar.category_names[chunk.category]} {' '.join(words)}]"


def word_ids(node: ParsePath) -> list[int]:
    return [word for step in node.steps() for word in word_ids(step.child())] or [node.head]
