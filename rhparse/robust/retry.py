"""The same grammar again, with a far larger step budget and a wider lattice."""

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart

BUDGETS = 10
TAGGER_MARGINS = 4


def parse(chart: Chart, n: int) -> list[ParsePath]:
    chart.steps_left *= BUDGETS
    return chart.parse_wider(n, TAGGER_MARGINS, True)
