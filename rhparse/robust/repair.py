"""Parses again with a somewhat wider lattice and the grammar's `robust repair` arcs.

A repair costs points like a failed test, so one repair can win over a reading with several unlikely tags.
"""

import os

from rhparse.core.paths import Path
from rhparse.robust.chart import Chart

NAME = "repair"
# Both were chosen on the training sets.
TAGGER_MARGINS = int(os.environ.get("TM", 2))
ARC_COST = int(os.environ.get("AC", 2))


def parse(chart: Chart, n: int) -> list[Path]:
    overlay = chart.tools.overlay(NAME if NAME in chart.grammar.first_chunks else "", n)
    overlay.robust_arc_cost = ARC_COST
    return chart.parse_wider(overlay, n, TAGGER_MARGINS, False)
