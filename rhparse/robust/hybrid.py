"""The constituents of the PCFG's best parse, offered as edges to the real grammar.

The grammar works inside them as well as above them, and the parse that relaxes least wins.
"""

from rhparse.core.paths import ParsePath
from rhparse.overlay.pruning import best_first
from rhparse.robust import pcfg
from rhparse.robust.chart import Chart
from rhparse.robust.replay import Replayer
from rhparse.robust.unpacking import Derivation


def parse(chart: Chart, n: int, grandparents: int = pcfg.GRANDPARENTS) -> list[ParsePath]:
    overlay, replayer = chart.overlay("", n), Replayer(chart)
    symbols = chart.grammar.symbols
    offered: dict[int, list[ParsePath]] = {}

    def offer(derivation: Derivation | ParsePath) -> ParsePath:
        """The best edge for a constituent, once those inside it are on offer."""
        if isinstance(derivation, ParsePath):
            return derivation
        children = [(symbols.functions[function], offer(child)) for function, child in derivation.children]
        edge = replayer.phrase(symbols.categories[derivation.category], children)
        own = chart.attempt.invoke(edge.category, edge.start, 0)
        if rivals := [rival for rival in own if rival.end == edge.end]:
            return best_first(rivals)[0]
        offered.setdefault(edge.start * overlay.category_count + edge.category, []).append(edge)
        return edge

    proposals = [offer(derivation) for derivation in pcfg.derivations(chart, 1, grandparents)]
    if not proposals:
        return []
    overlay.offered = offered
    return chart.parse_again(overlay, n) or proposals
