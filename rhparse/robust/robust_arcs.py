"""Parses again with the arcs that the grammar marks `robust NAME`. The parse with the fewest of them wins."""

from rhparse.core.paths import Path
from rhparse.robust.chart import Chart


def parse_with_arcs(chart: Chart, n: int, strategy: str) -> list[Path]:
    if strategy not in chart.grammar.first_chunks:
        return []
    overlay = chart.tools.overlay(strategy, n)
    overlay.begin(chart.lattice, 0)
    if not chart.attempt.limited:
        count = overlay.category_count
        for category in chart.tools.untouched_by(strategy):
            overlay.cache[category::count] = chart.attempt.cache[category::count]
    return chart.parse_again(overlay, n)
