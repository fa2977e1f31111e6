"""The path of least weight, with 1 for a phrase and 2 for a word (Kasper et al., 1999)."""

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart
from rhparse.robust.selection import heuristic_weight, select


def parse(chart: Chart, n: int) -> list[ParsePath]:
    return select(chart, lambda edge: (heuristic_weight(chart, edge), 0), n)
