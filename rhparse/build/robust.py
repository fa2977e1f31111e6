"""Trains the robust stage's models from derivations: gold-guided parses, or else the parser's own."""

from collections import Counter
from collections.abc import Iterator
from random import Random

from attrs import Factory, define

from rhparse.build.fragments import fragment_events
from rhparse.build.log_linear import Choices, Event
from rhparse.core.encodings import MAX_TOKENS, position_of
from rhparse.core.paths import ParsePath
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints, Dependency
from rhparse.pipeline.piece import FULL, LIMIT
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.run import Run
from rhparse.robust.backbone import UNSEEN
from rhparse.robust.edge_model import Feature, edge_features
from rhparse.robust.model import EdgeWeights, Model, RuleTable, fingerprint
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
# Fragments are learnt from every span of a sentence with no full parse, and from some spans of this share of
# the other sentences.
FULL_SENTENCES, THEIR_SPANS = 0.1, 0.25
# The variance of each model's prior, and how often a feature must count to be kept.
RANKING_FIT, PHRASE_FIT, FRAGMENT_FIT = (0.05, 20), (0.3, 3), (0.3, 3)
FREQUENCY, SCORE = "frequency", "score"

Rules = list[tuple[CfgRule, Ancestors]]


@define
class _Lessons:
    """What one sentence teaches."""

    # The rules and the preference score of the right parse, and then of its rivals.
    parses: list[tuple[Rules, int]] = Factory(list)
    phrases: list[Event[Feature]] = Factory(list)
    fragments: list[Event[Feature]] = Factory(list)


def train_robust(pipeline: Pipeline, items: list[Item], jobs: int) -> Model:
    """The pipeline gives `RIVALS` parses."""
    counts: Counter[tuple[CfgRule, Ancestors]] = Counter()
    phrases: Choices[Feature] = Choices()
    fragments: Choices[Feature] = Choices()
    contests = []
    shared: dict[tuple[CfgRule, Ancestors], tuple[CfgRule, Ancestors]] = {}
    for lessons in for_each(_study, items, pipeline, jobs, "Parsing"):
        for choices, events in ((phrases, lessons.phrases), (fragments, lessons.fragments)):
            for event in events:
                choices.add(*event)
        if lessons.parses:
            counts.update(lessons.parses[0][0])
            contests.append(
                [
                    ([shared.setdefault(rule, rule) for rule in rules], score)
                    for rules, score in lessons.parses
                ]
            )
    if not counts:
        raise RhparseError("the grammar gives no usable derivation for any of these sentences")
    table: RuleTable = dict(counts)
    frequencies = log_probabilities(table, 0)
    ranking: Choices[Feature] = Choices()
    for right, *wrong in contests:
        ranking.add(_features(*right, frequencies), [_features(*rival, frequencies) for rival in wrong])
    ranking_weights = ranking.fit(*RANKING_FIT)
    return Model(
        fingerprint(pipeline.grammar),
        table,
        _of_rules(ranking_weights),
        ranking_weights.get(FREQUENCY, 0),
        ranking_weights.get(SCORE, 0),
        _edge_weights(phrases.fit(*PHRASE_FIT)),
        _edge_weights(fragments.fit(*FRAGMENT_FIT)),
    )


def _edge_weights(weights: dict[Feature, float]) -> EdgeWeights:
    return EdgeWeights(
        _of_rules(weights), {fact: weight for fact, weight in weights.items() if isinstance(fact, str)}
    )


def _of_rules(weights: dict[Feature, float]) -> RuleTable:
    return {feature: weight for feature, weight in weights.items() if not isinstance(feature, str)}


def _features(rules: Rules, score: int, frequencies: RuleTable) -> dict[Feature, float]:
    features: Counter[Feature] = Counter(
        (rule, ancestors[:depth]) for rule, ancestors in rules for depth in range(len(ancestors) + 1)
    )
    frequency = sum(frequencies.get((rule, ()), UNSEEN) for rule, _ in rules)
    return {**features, FREQUENCY: frequency, SCORE: score}


def _study(pipeline: Pipeline, item: Item) -> _Lessons:
    segment, lessons, random = item.segment, _Lessons(), Random(item.segment.text)
    if len(segment.words) > MAX_TOKENS:
        return lessons
    best = right = pipeline.steer(segment, None)
    run = Run(pipeline.stages, segment)
    attempt = run.attempt()
    attempt.full_parses()
    chart = run.chart(attempt)
    if best.strategy or random.random() < FULL_SENTENCES:
        share = 1 if best.strategy else THEIR_SPANS
        lessons.fragments = fragment_events(chart, item.gold or _dependencies(best), share, random)
    if item.gold and item.correct(best) < len(item.gold):
        right = pipeline.steer(segment, Constraints(item.gold))
    if right.status == LIMIT or (item.gold and item.correct(right) < LEAST_AGREEMENT * len(item.gold)):
        return lessons
    rivals = best.ranked() if best.status == FULL else []
    rivals = (
        [rival for rival in rivals if item.correct(rival) < item.correct(right)] if item.gold else rivals[1:]
    )
    lessons.parses = list(map(_rules, [right, *rivals]))
    reader, wanted = RuleReader(pipeline.grammar, run.machine), set(map(_identity, _nodes(right.roots[0])))
    edges = [edge for leaving in chart.edges for edge in leaving]
    for edge in random.sample(edges, min(len(edges), EDGES_PER_WORD * len(segment.words))):
        features = Counter(edge_features(edge, reader))
        lessons.phrases.append((features, [{}]) if _identity(edge) in wanted else ({}, [features]))
    return lessons


def _dependencies(analysis: Analysis) -> list[Dependency]:
    pairs = zip(analysis.columns.relations, analysis.columns.heads, strict=True)
    return [Dependency(relation, head, word) for word, (relation, head) in enumerate(pairs, 1)]


def _rules(analysis: Analysis) -> tuple[Rules, int]:
    return list(RuleReader(analysis.grammar, analysis.machine()).all_rules(analysis.roots[0])), analysis.score


def _nodes(node: ParsePath) -> Iterator[ParsePath]:
    yield node
    for step in node.steps():
        yield from _nodes(step.child())


def _identity(node: ParsePath) -> tuple[int, int, int, int]:
    return node.category, node.start, node.end, position_of(node.content)
