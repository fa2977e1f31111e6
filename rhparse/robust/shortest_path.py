"""Covers a sentence with the shortest path over the edges that the grammar did build."""

from rhparse.core.paths import FRAGMENT, HEAD, Path
from rhparse.dsl.compiler import Grammar
from rhparse.overlay.control import Overlay

PHRASE_WEIGHT, WORD_WEIGHT = 1, 2


def shortest_path(grammar: Grammar, overlay: Overlay, chunks: list[Path]) -> Path:
    """A root over fragments. `chunks` is the lattice, so some path always exists."""
    length = overlay.length
    edges: list[list[Path]] = [[] for _ in range(length)]
    for chunk in chunks:
        edges[chunk.start].append(chunk)
    # From right to left, so that each invocation finds what it needs in the cache.
    for start in reversed(range(length)):
        if edges[start]:
            for category in grammar.fragments:
                if category >= grammar.symbols.chunk_count:
                    edges[start] += overlay.invoke(category, start, 0)
    return _glue(grammar, _cheapest(grammar, edges))


def _cheapest(grammar: Grammar, edges: list[list[Path]]) -> list[Path]:
    """Constraints come first; then the least weight, the best score and the lowest attachment."""
    cheapest: dict[int, tuple[tuple[int, int, int, int], Path | None]] = {0: ((0, 0, 0, 0), None)}
    for start, leaving in enumerate(edges):
        if start not in cheapest:
            continue
        unmet, weight, penalty, distance = cheapest[start][0]
        for edge in leaving:
            own_weight = PHRASE_WEIGHT if edge.category in grammar.fragments else WORD_WEIGHT
            cost = (unmet - edge.merit, weight + own_weight, penalty - edge.score, distance + edge.distance)
            if edge.end not in cheapest or cost < cheapest[edge.end][0]:
                cheapest[edge.end] = (cost, edge)
    fragments = []
    last = cheapest[len(edges)][1]
    while last is not None:
        fragments.append(last)
        last = cheapest[last.start][1]
    return fragments[::-1]


def _glue(grammar: Grammar, fragments: list[Path]) -> Path:
    unranked = len(grammar.category_names)
    head = min(fragments, key=lambda fragment: grammar.fragments.get(fragment.category, unranked))
    root = Path().at(grammar.root, 0)
    for fragment in fragments:
        longer = Path()
        longer.follow(root, fragment, HEAD if fragment is head else FRAGMENT, False)
        root = longer
    return root
