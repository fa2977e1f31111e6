"""The output networks that the best parse passes through, each with every path that survived pruning."""

from collections.abc import Iterator, Sequence

from rhparse.core.paths import ParsePath
from rhparse.formats.tree import heading
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.piece import Piece
from rhparse.support.escaping import printable


def render(analysis: Analysis, number: int | str) -> str:
    if analysis.rank > 1:
        return ""
    tables = [
        table
        for piece, root in zip(analysis.pieces, analysis.roots, strict=True)
        for table in _Networks(analysis, piece).under(root)
    ]
    return heading(analysis) + "\n".join(tables) + "\n"


def columns(rows: Sequence[Sequence[str]], indent: str = "  ") -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join(indent + "  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


def signed(score: int) -> str:
    return f"{score:+}" if score else "0"


class _Networks:
    def __init__(self, analysis: Analysis, piece: Piece) -> None:
        self._grammar = analysis.grammar
        self._piece = piece
        self._words = analysis.segment.words[piece.offset :]

    def under(self, node: ParsePath) -> Iterator[str]:
        if node.category >= self._grammar.symbols.chunk_count:
            if finals := self._finals(node):
                yield self._table(finals)
            for step in node.steps():
                yield from self.under(step.child())

    def _finals(self, node: ParsePath) -> list[ParsePath]:
        return self._piece.networks[node.start * len(self._grammar.category_names) + node.category] or []

    def _table(self, finals: list[ParsePath]) -> str:
        grammar = self._grammar
        states = dict.fromkeys(
            step for final in sorted(finals, key=lambda path: path.end) for step in final.steps()
        )
        names: dict[ParsePath | None, str] = {state: f"OS{number}" for number, state in enumerate(states, 1)}
        arcs = [("From", "To", "Cat", "Synfun", "Reference")]
        scores = [("States", "Score", "Final?"), ("OS0", "0", "No")]
        for state in states:
            child = state.child()
            category = grammar.category_names[child.category]
            is_chunk = child.category < grammar.symbols.chunk_count
            kind = f"{category} chunk" if is_chunk else f"Final state of {category} net for"
            function = grammar.function_names[state.function]
            source = names.get(state.previous, "OS0")
            arcs.append((source, names[state], category, function, f"{kind} ({self._text(child)})"))
            scores.append((names[state], signed(state.score), "Yes" if state in finals else "No"))
        longest = max(finals, key=lambda path: path.end)
        title = (
            f"{grammar.category_names[longest.category]} net at word {self._piece.offset + longest.start + 1}"
        )
        return f"{title} ({self._text(longest)})\n{columns(arcs)}{columns(scores)}"

    def _text(self, node: ParsePath) -> str:
        return printable(" ".join(self._words[node.start : node.end]))
