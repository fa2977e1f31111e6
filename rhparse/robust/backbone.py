"""Two-stage parsing (Zhang and Kordoni, 2008): the chart's edges are joined by the grammar's CFG backbone.

A log-linear model of full parses ranks the trees. Its features are depth-one trees with their grandparents.
"""

from functools import cache

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart
from rhparse.robust.model import Model
from rhparse.robust.replay import Replayer
from rhparse.robust.rules import MAX_GRANDPARENTS, Ancestors, CfgRule, RuleReader, below
from rhparse.robust.second_stage import build_forest, cfg_of, log_probabilities, unpack
from rhparse.robust.unpacking import Ancestry

MIN_COUNT = 5
# The log frequency of a rule that training never saw, which only an edge of the grammar can have.
UNSEEN = -10.0


class Ranker:
    def __init__(self, model: Model, grandparents: int) -> None:
        self._model = model
        self._frequencies = log_probabilities(model.counts, 0)
        # A weight further down may depend on any stretch of its ancestors.
        self._relevant = {
            ancestors[start:end]
            for _, ancestors in model.ranking
            if len(ancestors) <= grandparents
            for end in range(len(ancestors) + 1)
            for start in range(end + 1)
        }

    def of_rule(self, rule: CfgRule, ancestors: Ancestors) -> float:
        weights = (self._model.ranking.get((rule, ancestors[:n]), 0) for n in range(len(ancestors) + 1))
        return sum(weights) + self._model.frequency_weight * self._frequencies.get((rule, ()), UNSEEN)

    def relevant(self, ancestors: Ancestors) -> Ancestors:
        while ancestors and ancestors not in self._relevant:
            ancestors = ancestors[:-1]
        return ancestors


def parse(chart: Chart, n: int, grandparents: int = MAX_GRANDPARENTS) -> list[ParsePath]:
    model, derived = chart.tools.models.model, chart.tools.derived
    if ("backbone", grandparents) not in derived:
        cfg = cfg_of(model.counts, chart.grammar, MIN_COUNT)
        ranker = Ranker(model, grandparents)
        derived["backbone", grandparents] = cfg, ranker, Ancestry((), cfg.rules, ranker, {})
    cfg, ranker, top = derived["backbone", grandparents]
    reader = RuleReader(chart.grammar, chart.machine)
    root = build_forest(chart, cfg, chart.passive_edges(), reader)
    if root is None:
        return []

    @cache
    def inside(edge: ParsePath, ancestors: Ancestors) -> float:
        inner = ranker.relevant(below(ancestors, chart.grammar.category_names[edge.category]))
        own = sum(ranker.of_rule(rule, ancestors) for rule in reader.own_rules(edge))
        return float(own + sum(inside(child, inner) for child in reader.phrases_in(edge)))

    def weigh(edge: ParsePath, ancestors: Ancestors) -> float:
        return inside(edge, ancestors) + model.score_weight * edge.score

    return list(map(Replayer(chart).replay, unpack(chart, root, top, weigh, n)))
