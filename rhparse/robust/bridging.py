"""Bridging (Flickinger and Packard, 2015): one rule makes any phrase a bridge, and another joins two.

The rules are in the grammar. A bridge combines only with bridges, so the chart's edges serve as they are.
"""

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart
from rhparse.robust.robust_arcs import parse_with_arcs


def parse(chart: Chart, n: int) -> list[ParsePath]:
    return parse_with_arcs(chart, n, "bridging")
