"""The bare chunks: the shallow parser's best, side by side."""

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart


def parse(chart: Chart, n: int) -> list[ParsePath]:
    return [chart.glue(chart.chunks)]
