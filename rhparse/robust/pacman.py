"""Pacman: a nominal or verbal phrase swallows an intruder beside it. The rules are in the grammar."""

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart
from rhparse.robust.robust_arcs import parse_with_arcs


def parse(chart: Chart, n: int) -> list[ParsePath]:
    return parse_with_arcs(chart, n, "pacman")
