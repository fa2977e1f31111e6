"""Indented text for quick review: each dependent on a line of its own, under the words that it depends on."""

from collections.abc import Iterator

from rhparse.formats.tree import heading
from rhparse.inputs.segment import spaced
from rhparse.pipeline.analysis import Analysis
from rhparse.support.escaping import printable
from rhparse.trees.tree import Tree


def render(analysis: Analysis, number: int | str) -> str:
    segment, chunk_count = analysis.segment, analysis.grammar.symbols.chunk_count
    chunks = set(analysis.grammar.category_names[:chunk_count])

    def lines(node: Tree, depth: int, label: str) -> Iterator[str]:
        """A phrase's label goes to the line of its head chunk."""
        if node.category in chunks:
            text = spaced(segment.words[node.start : node.end], segment.glued[node.start : node.end])
            yield f"{'  ' * depth}{printable(text)}{label and f'  [{label}]'}"
            return
        for child in node.children:
            if child.is_head:
                yield from lines(child, depth, label)
            else:
                yield from lines(child, depth + 1, child.function + "!" * node.robust)

    return (
        heading(analysis)
        + "".join(f"{line}\n" for line in (lines(analysis.tree, 0, "") if analysis.tree else ()))
        + "\n"
    )
