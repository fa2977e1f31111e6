"""The path of fewest edges, with phrases preferred to words (Riezler et al., 2002)."""

from rhparse.core.paths import Path
from rhparse.robust.chart import Chart
from rhparse.robust.selection import heuristic_weight, select


def parse(chart: Chart, n: int) -> list[Path]:
    return select(chart, lambda edge: (1, heuristic_weight(chart, edge)), n)
