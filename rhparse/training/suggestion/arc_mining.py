"""Proposes tests, exceptions, labels and entries, from the arcs in which parses differ from their rivals."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from attrs import Factory, define, evolve

from rhparse.core.encodings import position_of
from rhparse.dsl.blocks import DEPENDENT
from rhparse.pipeline import choices
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.arcs import PUNCTUATION, ScoredArc, differing_arcs, scored_arcs
from rhparse.training.suggestion import proposals
from rhparse.training.suggestion.arc_facts import arc_facts
from rhparse.training.suggestion.conjunctions import CONDITION_COST, Numbering, Table, conjunctions, padded
from rhparse.training.suggestion.entries import entries_moving
from rhparse.training.suggestion.facts import WordFacts
from rhparse.training.suggestion.proposals import Entry, Mined, depends_on_length
from rhparse.training.suggestion.samples import HEAD_CREDIT, Sample, base

# How many of the next best parses show what a rule would put at risk.
RIVALS = 4
MAX_REPAIRS = 6
# One test moves one arc by a point, or by two if it turns +1 into -1.
WITHIN_REACH = 1
# No one sentence speaks for a rule, or against it, more than this.
MAX_STAKE = 3
# What a rule risks by applying to a right arc that has no known rival.
BACKGROUND_RISK = 0.15
# A test of one condition would reach too far.
MIN_CONDITIONS = 2


@define
class _Rows:
    facts: list[list[int]] = Factory(list)
    gains: list[float] = Factory(list)


class ArcMiner:
    def __init__(self, pipeline: Pipeline) -> None:
        options = evolve(pipeline.options, n=RIVALS, n_was_asked_for=False)
        self._pipeline = Pipeline(pipeline.project, options, pipeline.grammar, pipeline)
        self._grammar = pipeline.grammar
        self._words = WordFacts(pipeline.grammar)
        self._numbering = Numbering(pipeline.grammar)
        # By function, score, and the test whose -1 the score would have to be an exception to.
        self._arcs: dict[tuple[str, int, str], _Rows] = defaultdict(_Rows)
        self._blind_to_length: set[str] = set()
        # By function: the facts of each dependent that has its right head, its relation and the right one.
        self._labels: dict[str, list[tuple[list[int], str, str]]] = defaultdict(list)
        self._entries: dict[Entry, list[float]] = defaultdict(list)

    def observe(self, sample: Sample) -> None:
        best = self._pipeline.analyse(sample.segment)
        if len(best.pieces) == 1:
            self._observe_labels(sample, best)
        if best.status == FULL:
            self._observe_arcs(sample, best)

    def mine(self, min_support: int, min_value: float) -> Iterator[Mined]:
        for (function, score, overruled), rows in sorted(self._arcs.items()):
            # An exception also scores the arcs on which its test did not fire.
            others = self._arcs.get((function, score, ""), _Rows()) if overruled else _Rows()
            gains = rows.gains + [min(gain, 0) for gain in others.gains]
            facts = rows.facts + others.facts
            if overruled in self._blind_to_length:
                known = self._numbering.facts
                facts = [[number for number in row if not depends_on_length(known[number])] for row in facts]
            table = self._table(facts, gains)
            for rule in conjunctions(table, min_support, min_value, MIN_CONDITIONS):
                proposal = (
                    proposals.exception(overruled, function, rule.facts)
                    if overruled
                    else proposals.test(function, score, rule.facts)
                )
                yield Mined(proposal, rule.value, rule.cost)
        for function, labelled in sorted(self._labels.items()):
            missed = Counter(wanted for _, found, wanted in labelled if found != wanted)
            for label in sorted(label for label, count in missed.items() if count >= min_support):
                gains = [
                    (1 - HEAD_CREDIT) * ((wanted == label) - (wanted == found))
                    for _, found, wanted in labelled
                ]
                table = self._table([facts for facts, _, _ in labelled], gains)
                for rule in conjunctions(table, min_support, min_value):
                    yield Mined(proposals.label(function, label, rule.facts), rule.value, rule.cost)
        alike: dict[Entry, list[Entry]] = defaultdict(list)
        for entry in self._entries:
            alike[evolve(entry, lemmas=())].append(entry)
        for change, entries in alike.items():
            entries = [entry for entry in entries if len(self._entries[entry]) > 1]
            stakes = [stake for entry in entries for stake in self._entries[entry]]
            if len(stakes) >= min_support:
                lemmas = tuple(sorted(entry.lemmas[0] for entry in entries))
                cost = CONDITION_COST * len(lemmas)
                yield Mined(proposals.entry(evolve(change, lemmas=lemmas)), sum(stakes) - cost, cost)

    def _table(self, facts: list[list[int]], gains: Sequence[float]) -> Table:
        return Table(self._numbering, {"": padded(facts)}, np.array(gains, np.float32))

    def _observe_labels(self, sample: Sample, best: Analysis) -> None:
        gold, scene = sample.wanted(best), best.pieces[0].scene
        for position, (option, *_) in choices.labels(best).items():
            if gold[position].head == best.derived.heads[position] == position_of(option.path.content) + 1:
                facts = arc_facts(self._grammar, self._words, scene, option.path, option.ref)
                found = base(best.columns.relations[position])
                self._labels[option.block[1]].append(
                    (self._numbering.of(facts), found, gold[position].relation)
                )

    def _observe_arcs(self, sample: Sample, best: Analysis) -> None:
        # By arc and proposed score: the arc, and the largest stake that any rival gives it.
        stakes: dict[tuple[tuple[int, ...], int], tuple[ScoredArc, float]] = {}
        entries: dict[Entry, float] = {}
        for rival in self._rivals(sample, best):
            gain = max(-MAX_STAKE, min(MAX_STAKE, sample.correct(rival) - sample.correct(best)))
            if gain == 0 or best.score - rival.score > WITHIN_REACH:
                continue
            # At a point's distance a rule only makes a tie, which may go either way.
            weight = gain if rival.score == best.score else gain / 2
            for arcs, towards_rival in zip(differing_arcs(best, rival), (-1, 1), strict=True):
                for arc, score in product(arcs, (-1, 1)):
                    # A rule that moves the arcs of both parses alike gains nothing, so the other way counts.
                    stake = weight if score == towards_rival else min(0, -weight)
                    can_move = arc.step.context_score != score
                    if can_move and abs(stake) > abs(stakes.get((arc.key, score), (arc, 0))[1]):
                        stakes[arc.key, score] = (arc, stake)
                    if gain > 0 and score == towards_rival:
                        entries |= dict.fromkeys(entries_moving(arc, score, self._words), weight)
        for entry, weight in entries.items():
            self._entries[entry].append(weight)
        for arc in scored_arcs(best):
            if arc.step.context_score >= 0:
                stakes.setdefault((arc.key, -1), (arc, -BACKGROUND_RISK))
        for (_, score), (arc, stake) in stakes.items():
            if arc.can_be_tested:
                self._add(arc, score, stake)

    def _add(self, arc: ScoredArc, score: int, stake: float) -> None:
        scene, blocking = arc.analysis.pieces[0].scene, arc.blocking()
        facts = arc_facts(
            self._grammar, self._words, scene, arc.step.previous or arc.parent, arc.step.child()
        )
        overruled = ""
        if len(blocking) == 1 and blocking[0].callback is None:
            if blocking[0].block_type not in DEPENDENT:
                self._blind_to_length.add(blocking[0].name)
            # From -1 to +1 is two points, which wins outright.
            overruled, stake = blocking[0].name, 2 * stake
        elif blocking:
            return
        rows = self._arcs[self._grammar.function_names[arc.step.function], score, overruled]
        rows.facts.append(self._numbering.of(facts))
        rows.gains.append(stake)

    def _rivals(self, sample: Sample, best: Analysis) -> Iterator[Analysis]:
        """The next best parses, and for each error the best parse without it."""
        yield from best.ranked()[1:]
        repaired: list[Analysis] = []
        for wanted in sample.gold or ():
            is_open = wanted.relation != PUNCTUATION and not any(
                each.meets(wanted) for each in (best, *repaired)
            )
            if is_open and len(repaired) < MAX_REPAIRS:
                repaired.append(self._pipeline.steer(sample.segment, Constraints([wanted])))
        yield from (parse for parse in repaired if parse.status == FULL)
