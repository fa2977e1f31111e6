"""Parses again with the arcs that the grammar marks `robust NAME`. The parse with the fewest of them wins."""

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart


def parse_with_arcs(chart: Chart, n: int, strategy: str) -> list[ParsePath]:
    if strategy not in chart.grammar.outlooks:
        return []
    overlay = chart.overlay(strategy, n)
    if not chart.attempt.limited:
        count = overlay.category_count
        for category in chart.tools.untouched_by(strategy):
            overlay.cache[category::count] = chart.attempt.cache[category::count]
    return chart.parse_again(overlay, n)
