"""A path of few and well-scored fragments, which the grammar's mapping for LOOSE ties to each other."""

from rhparse.core.encodings import FRAGMENT
from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart
from rhparse.robust.selection import cheapest_paths

FUNCTION = "LOOSE"
# In points of the preference score. They were chosen on the training sets.
PHRASE_COST, WORD_COST, MARK_COST = 1.5, 2.5, 0


def paths(chart: Chart, n: int) -> list[list[ParsePath]]:
    scene = chart.machine.scene

    def weigh(edge: ParsePath) -> tuple[float, float]:
        if chart.is_phrase(edge):
            return PHRASE_COST - edge.score, 0
        is_word = any(map(str.isalnum, scene.reading(edge.head).text))
        return (WORD_COST if is_word else MARK_COST) - edge.score, 1

    if (FUNCTION, n) not in chart.derived:
        chart.derived[FUNCTION, n] = cheapest_paths(chart.edges, weigh, n)
    return chart.derived[FUNCTION, n]


def parse(chart: Chart, n: int) -> list[ParsePath]:
    function = chart.grammar.symbols.functions.get(FUNCTION, FRAGMENT)
    return [chart.glue(path, function) for path in paths(chart, n)]
