"""Bridging (Flickinger and Packard, 2015): a unary rule makes any phrase a bridge, and a binary one joins two.

The rules are in the grammar. A bridge combines only with bridges, so the chart's edges are used as they stand.
"""

from rhparse.core.paths import Path
from rhparse.robust.chart import Chart
from rhparse.robust.robust_arcs import parse_with_arcs


def parse(chart: Chart, n: int) -> list[Path]:
    return parse_with_arcs(chart, n, "bridging")
