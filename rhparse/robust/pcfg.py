"""CKY with a PCFG read off derivations, replayed through the networks (Zhang and Krieger, 2011).

The forest is built without grandparents, and unpacked with them. That gives the same trees as a grammar whose
symbols carry their ancestors.
"""

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart
from rhparse.robust.model import RuleTable
from rhparse.robust.replay import Replayer
from rhparse.robust.rules import Ancestors, CfgRule, RuleReader
from rhparse.robust.second_stage import build_forest, cfg_of, log_probabilities, unpack
from rhparse.robust.unpacking import IMPOSSIBLE, Ancestry, Derivation

GRANDPARENTS = 1
# About the log odds against an off-best chunk.
OFF_BEST_COST = 2.5


class Probabilities:
    def __init__(self, counts: RuleTable, grandparents: int) -> None:
        self._table = log_probabilities(counts, grandparents)
        self._grandparents = grandparents

    def of_rule(self, rule: CfgRule, ancestors: Ancestors) -> float:
        return self._table.get((rule, ancestors), IMPOSSIBLE)

    def relevant(self, ancestors: Ancestors) -> Ancestors:
        return ancestors[: self._grandparents]


def parse(chart: Chart, n: int, grandparents: int = GRANDPARENTS) -> list[ParsePath]:
    return list(map(Replayer(chart).replay, derivations(chart, n, grandparents)))


def derivations(chart: Chart, n: int, grandparents: int) -> list[Derivation | ParsePath]:
    model, derived = chart.tools.models.model, chart.tools.derived
    if ("pcfg", grandparents) not in derived:
        cfg = cfg_of(model.counts, chart.grammar, 1)
        top = Ancestry((), cfg.rules, Probabilities(model.counts, grandparents), {})
        derived["pcfg", grandparents] = cfg, top
    cfg, top = derived["pcfg", grandparents]
    root = build_forest(chart, cfg, chart.lattice, RuleReader(chart.grammar, chart.machine))
    if root is None:
        return []
    return unpack(chart, root, top, lambda chunk, _: OFF_BEST_COST * chunk.score, n)
