"""The path with the longest edge, then the longest beside that, and so on."""

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart
from rhparse.robust.selection import heuristic_weight, select


def parse(chart: Chart, n: int) -> list[ParsePath]:
    # With this base no number of shorter edges is worth one longer edge.
    worth = [(chart.length + 1) ** length for length in range(chart.length + 1)]
    return select(chart, lambda edge: (-worth[edge.end - edge.start], heuristic_weight(chart, edge)), n)
