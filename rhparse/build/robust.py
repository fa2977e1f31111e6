"""Trains the robust stage's models from derivations: gold-guided parses, or else the parser's own."""

from collections import Counter
from collections.abc import Iterator
from random import Random

from attrs import Factory, define

from rhparse.build.log_linear import Choices
from rhparse.core.encodings import MAX_TOKENS, position_of
from rhparse.core.paths import ParsePath
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints
from rhparse.pipeline.piece import FULL, LIMIT
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.run import Run
from rhparse.robust.backbone import UNSEEN
from rhparse.robust.edge_model import edge_facts
from rhparse.robust.model import Model, RuleTable, fingerprint
from rhparse.robust.rules import Ancestors, CfgRule, RuleReader
from rhparse.robust.second_stage import log_probabilities
from rhparse.support.errors import RhparseError
from rhparse.training.corpus import Item, for_each

# How many parses the ranking model chooses among.
RIVALS = 8
# A gold-guided derivation with a smaller share of the gold dependencies teaches too much that is wrong.
LEAST_AGREEMENT = 0.7
# There are far too many edges to train on, so this many are drawn for each word.
EDGES_PER_WORD = 1
FREQUENCY, SCORE = "frequency", "score"

Rules = list[tuple[CfgRule, Ancestors]]
Feature = tuple[CfgRule, Ancestors] | str


@define
class _Lessons:
    """What one sentence teaches. A parse is its rules and its preference score."""

    right: tuple[Rules, int]
    rivals: list[tuple[Rules, int]] = Factory(list)
    # Each edge's features, and whether the right tree has it.
    edges: list[tuple[list[Feature], bool]] = Factory(list)


def train_robust(pipeline: Pipeline, items: list[Item], jobs: int) -> Model:
    """The pipeline gives `RIVALS` parses."""
    counts: Counter[tuple[CfgRule, Ancestors]] = Counter()
    edges: Choices[Feature] = Choices()
    contests = []
    shared: dict[tuple[CfgRule, Ancestors], tuple[CfgRule, Ancestors]] = {}
    for lessons in filter(None, for_each(_study, items, pipeline, jobs, "Parsing")):
        counts.update(lessons.right[0])
        for features, is_right in lessons.edges:
            rivals: list[Counter[Feature]] = [Counter(features), Counter()]
            edges.add(rivals[not is_right], [rivals[is_right]])
        parses = [lessons.right, *lessons.rivals]
        contests.append(
            [([shared.setdefault(rule, rule) for rule in rules], score) for rules, score in parses]
        )
    if not counts:
        raise RhparseError("the grammar gives no usable derivation for any of these sentences")
    table: RuleTable = dict(counts)
    frequencies = log_probabilities(table, 0)
    ranking: Choices[Feature] = Choices()
    for right, *wrong in contests:
        ranking.add(_features(*right, frequencies), [_features(*rival, frequencies) for rival in wrong])
    ranking_weights, edge_weights = ranking.fit(0.05, 20), edges.fit(0.3, 3)
    return Model(
        fingerprint(pipeline.grammar),
        table,
        _of_rules(ranking_weights),
        ranking_weights.get(FREQUENCY, 0),
        ranking_weights.get(SCORE, 0),
        _of_rules(edge_weights),
        {fact: weight for fact, weight in edge_weights.items() if isinstance(fact, str)},
    )


def _of_rules(weights: dict[Feature, float]) -> RuleTable:
    return {feature: weight for feature, weight in weights.items() if not isinstance(feature, str)}


def _features(rules: Rules, score: int, frequencies: RuleTable) -> dict[Feature, float]:
    features: Counter[Feature] = Counter(
        (rule, ancestors[:depth]) for rule, ancestors in rules for depth in range(len(ancestors) + 1)
    )
    frequency = sum(frequencies.get((rule, ()), UNSEEN) for rule, _ in rules)
    return {**features, FREQUENCY: frequency, SCORE: score}


def _study(pipeline: Pipeline, item: Item) -> _Lessons | None:
    segment = item.segment
    if len(segment.words) > MAX_TOKENS:
        return None
    best = right = pipeline.steer(segment, None)
    run = Run(pipeline.stages, segment)
    attempt = run.attempt()
    attempt.full_parses()
    edges = [edge for leaving in run.chart(attempt).edges for edge in leaving]
    if item.gold and item.correct(best) < len(item.gold):
        right = pipeline.steer(segment, Constraints(item.gold))
    if right.status == LIMIT or (item.gold and item.correct(right) < LEAST_AGREEMENT * len(item.gold)):
        return None
    rivals = best.ranked() if best.status == FULL else []
    rivals = (
        [rival for rival in rivals if item.correct(rival) < item.correct(right)] if item.gold else rivals[1:]
    )
    lessons = _Lessons(_rules(right), list(map(_rules, rivals)))
    reader, wanted = RuleReader(pipeline.grammar, run.machine), set(map(_identity, _nodes(right.roots[0])))
    for edge in Random(segment.text).sample(edges, min(len(edges), EDGES_PER_WORD * len(segment.words))):
        rules = [(rule, ()) for rule, _ in reader.all_rules(edge)]
        lessons.edges.append(([*edge_facts(edge, reader), *rules], _identity(edge) in wanted))
    return lessons


def _rules(analysis: Analysis) -> tuple[Rules, int]:
    return list(RuleReader(analysis.grammar, analysis.machine()).all_rules(analysis.roots[0])), analysis.score


def _nodes(node: ParsePath) -> Iterator[ParsePath]:
    yield node
    for step in node.steps():
        yield from _nodes(step.child())


def _identity(node: ParsePath) -> tuple[int, int, int, int]:
    return node.category, node.start, node.end, position_of(node.content)
