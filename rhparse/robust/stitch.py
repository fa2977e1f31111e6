"""A path of few and well-scored fragments, which the grammar's mapping for LOOSE ties to each other."""

from rhparse.core.paths import FRAGMENT, Path
from rhparse.robust.chart import Chart
from rhparse.robust.selection import cheapest_paths

FUNCTION = "LOOSE"
# In points of the preference score. It was chosen on the training sets.
FRAGMENT_COST = 2


def paths(chart: Chart, n: int) -> list[list[Path]]:
    if (FUNCTION, n) not in chart.derived:
        phrases = chart.grammar.fragments
        chart.derived[FUNCTION, n] = cheapest_paths(
            chart.edges, lambda edge: (FRAGMENT_COST - edge.score, edge.category not in phrases), n
        )
    return chart.derived[FUNCTION, n]


def parse(chart: Chart, n: int) -> list[Path]:
    function = chart.grammar.symbols.functions.get(FUNCTION, FRAGMENT)
    return [chart.glue(path, function) for path in paths(chart, n)]
