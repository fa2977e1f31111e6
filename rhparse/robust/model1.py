"""Model I: the path whose edges are together the most probable, whatever the segmentation."""

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart, by_start
from rhparse.robust.edge_model import surprisals
from rhparse.robust.selection import cheapest_paths


def parse(chart: Chart, n: int) -> list[ParsePath]:
    weights = surprisals(chart)
    edges = by_start(list(weights), chart.length)
    return list(map(chart.glue, cheapest_paths(edges, lambda edge: (weights[edge], 1), n)))
