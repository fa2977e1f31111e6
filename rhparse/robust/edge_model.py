"""The log-linear models of edges (Zhang, Kordoni and Fitzgerald, 2007).

Their features are the depth-one trees of an edge, and a few facts about its borders. A score is the log odds
against there being no such edge: in the right tree for one model, in the best partial parse for the other.
"""

from collections import defaultdict
from math import exp, log

from rhparse.core.encodings import best_word
from rhparse.core.paths import ParsePath
from rhparse.robust.chart import Chart
from rhparse.robust.model import EdgeWeights, Model
from rhparse.robust.rules import Ancestors, CfgRule, RuleReader

# exp() overflows far above this.
MAX_SCORE = 200.0

Feature = tuple[CfgRule, Ancestors] | str


def edge_facts(edge: ParsePath, reader: RuleReader) -> list[str]:
    scene, symbol = reader.machine.scene, reader.symbol(edge)
    before, first, last, after = (
        scene.reading(best_word(position)).tag if 0 <= position < scene.length else ""
        for position in (edge.start - 1, edge.start, edge.end - 1, edge.end)
    )
    category = reader.grammar.category_names[edge.category]
    top = [rule.function for rule in reader.own_rules(edge)[-2:-1]]
    return [
        symbol,
        f"score {max(-4, min(edge.score, 4))}",
        f"{category} score {max(-2, min(edge.score, 2))}",
        f"{category} length {(edge.end - edge.start).bit_length()}",
        f"{category} head {scene.reading(edge.head).tag}",
        f"{category} after {before}",
        f"{category} before {after}",
        f"{category} between {before} {after}",
        f"{category} begins {before} {first}",
        f"{category} ends {last} {after}",
        f"{category} closes {''.join(top)} {after}",
    ]


def edge_features(edge: ParsePath, reader: RuleReader) -> list[Feature]:
    return [*edge_facts(edge, reader), *((rule, ()) for rule, _ in reader.all_rules(edge))]


class EdgeScorer:
    """Scores the edges of the reader's scene."""

    def __init__(self, model: Model, reader: RuleReader, weights: EdgeWeights | None = None) -> None:
        self._weights = weights or model.phrases
        self._reader = reader
        self._inside: dict[ParsePath, float] = {}

    def score(self, edge: ParsePath) -> float:
        facts = sum(self._weights.facts.get(fact, 0) for fact in edge_facts(edge, self._reader))
        return max(-MAX_SCORE, min(facts + self._of_rules(edge), MAX_SCORE))

    def confidence(self, edge: ParsePath) -> float:
        """The probability that the right tree has a phrase of this category and head over these words."""
        return 1 / (1 + exp(-self.score(edge)))

    def _of_rules(self, node: ParsePath) -> float:
        if node not in self._inside:
            own = sum(self._weights.rules.get((rule, ()), 0) for rule in self._reader.own_rules(node))
            self._inside[node] = own + sum(map(self._of_rules, self._reader.phrases_in(node)))
        return self._inside[node]


def by_span(chart: Chart) -> dict[tuple[int, int], list[ParsePath]]:
    """The rival analyses of each span. An edge that another merely wraps is no rival of it."""
    edges = [edge for leaving in chart.edges for edge in leaving]
    wrapped = set()
    for edge in edges:
        while edge.arcs == 1:
            edge = edge.child()
            wrapped.add(edge)
    spans = defaultdict(list)
    for edge in edges:
        if edge not in wrapped:
            spans[edge.start, edge.end].append(edge)
    return spans


def surprisals(chart: Chart) -> dict[ParsePath, float]:
    """Minus the log probability of each edge, among the analyses of its span and none.

    Without "none", the only edge of a span would be certain however bad it is, and most spans have only one.
    """
    model = chart.tools.models.model
    scorer = EdgeScorer(model, RuleReader(chart.grammar, chart.machine), model.fragments)
    weights = {}
    for rivals in by_span(chart).values():
        chart.spend(sum(edge.arcs + 1 for edge in rivals))
        scores = list(map(scorer.score, rivals))
        normaliser = log(1 + sum(map(exp, scores)))
        weights.update({edge: normaliser - score for edge, score in zip(rivals, scores, strict=True)})
    return weights
