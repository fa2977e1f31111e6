"""Model II: the path that is the most probable together with its segmentation.

A segmentation is as likely as its share of all partial parses: the product of its spans' numbers of analyses.
That is a sum of logarithms over the spans, so the best path is found exactly. The paper, which first keeps a
few likely segmentations, only approximates it.
"""

from math import log

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart, by_start
from rhparse.robust.edge_model import by_span, surprisals
from rhparse.robust.selection import cheapest_paths


def parse(chart: Chart, n: int) -> list[ParsePath]:
    weights = surprisals(chart)
    for rivals in by_span(chart).values():
        commonness = log(sum(edge.total for edge in rivals))
        weights.update({edge: weights[edge] - commonness for edge in rivals})
    edges = by_start(list(weights), chart.length)
    return list(map(chart.glue, cheapest_paths(edges, lambda edge: (weights[edge], 1), n)))
