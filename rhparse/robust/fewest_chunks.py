"""The path of fewest edges, with phrases preferred to words (Riezler et al., 2002)."""

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart
from rhparse.robust.selection import heuristic_weight, select


def parse(chart: Chart, n: int) -> list[ParsePath]:
    return select(chart, lambda edge: (1, heuristic_weight(chart, edge)), n)
