"""The same grammar again, with a far larger step budget and a wider lattice."""

from rhparse.core.paths import Path
from rhparse.robust.chart import Chart

BUDGETS = 10


def parse(chart: Chart, n: int) -> list[Path]:
    machine, overlay = chart.tools.machine, chart.tools.overlay("", n)
    scene = machine.scene
    chart.steps_left *= BUDGETS
    overlay.begin(chart.widen(), 0)
    parses = chart.parse_again(overlay, n)
    if not parses:
        machine.scene = scene
    return parses
