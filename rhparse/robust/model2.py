"""Model II: the likeliest segmentations first, then the most probable edges for each.

A segmentation is as likely as its share of all partial parses: the product of its spans' numbers of analyses.
"""

from math import log

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart, by_start
from rhparse.robust.edge_model import by_span, surprisals
from rhparse.robust.selection import cheapest_paths

SEGMENTATIONS = 20


def parse(chart: Chart, n: int) -> list[ParsePath]:
    spans, weights = by_span(chart), surprisals(chart)
    rarity = {span: -log(sum(edge.total for edge in rivals)) for span, rivals in spans.items()}
    likeliest = by_start([min(rivals, key=weights.__getitem__) for rivals in spans.values()], chart.length)
    chart.spend(SEGMENTATIONS * len(spans))
    paths = []
    for segmentation in cheapest_paths(
        likeliest, lambda edge: (rarity[edge.start, edge.end], 1), SEGMENTATIONS
    ):
        rivals = [rival for edge in segmentation for rival in spans[edge.start, edge.end]]
        paths += cheapest_paths(by_start(rivals, chart.length), lambda edge: (weights[edge], 0), n)
    paths.sort(key=lambda path: sum(rarity[edge.start, edge.end] + weights[edge] for edge in path))
    return [chart.glue(path) for path in paths[:n]]
