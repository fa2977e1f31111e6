# cython: boundscheck=True, wraparound=True
"""The cheapest paths through a chart, in time linear in its edges."""

from collections.abc import Callable
from operator import itemgetter

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart, Edges

PHRASE_WEIGHT, WORD_WEIGHT = 1, 2

# Constraints unmet, the strategy's two weights, minus the preference score, and the attachment distance.
_Cost = tuple[int, float, float, int, int]
# A path's cost, its last edge, and the path before that.
_Trail = tuple[_Cost, ParsePath | None, "_Trail | None"]
# The second weight decides between paths that the first cannot tell apart.
Weigher = Callable[[ParsePath], tuple[float, float]]


def cheapest_paths(edges: Edges, weigh: Weigher, n: int) -> list[list[ParsePath]]:
    arriving: list[list[_Trail]] = [[] for _ in range(len(edges) + 1)]
    arriving[0].append(((0, 0, 0, 0, 0), None, None))
    for start, leaving in enumerate(edges):
        for trail in _cheapest(arriving[start], n) if leaving else ():
            unmet, first, second, penalty, distance = trail[0]
            for edge in leaving:
                weight, rest = weigh(edge)
                cost = (
                    unmet - edge.merit,
                    first + weight,
                    second + rest,
                    penalty - edge.score,
                    distance + edge.distance,
                )
                rivals = arriving[edge.end]
                if n > 1 or not rivals:
                    rivals.append((cost, edge, trail))
                elif cost < rivals[0][0]:
                    rivals[0] = (cost, edge, trail)
    return [_edges_of(trail) for trail in _cheapest(arriving[-1], n)]


def select(chart: Chart, weigh: Weigher, n: int) -> list[ParsePath]:
    """The cheapest paths, each under a root."""
    return [chart.glue(path) for path in cheapest_paths(chart.edges, weigh, n)]


def heuristic_weight(chart: Chart, edge: ParsePath) -> int:
    return PHRASE_WEIGHT if chart.is_phrase(edge) else WORD_WEIGHT


def _cheapest(trails: list[_Trail], n: int) -> list[_Trail]:
    return sorted(trails, key=itemgetter(0))[:n]


def _edges_of(trail: _Trail | None) -> list[ParsePath]:
    edges = []
    while trail and trail[1]:
        edges.append(trail[1])
        trail = trail[2]
    return edges[::-1]
