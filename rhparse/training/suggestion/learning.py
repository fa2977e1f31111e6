"""Learns rules from gold trees: stage by stage, in rounds, each rule on top of those already kept."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from attrs import frozen

from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.progress import progress
from rhparse.training.suggestion.arc_mining import ArcMiner
from rhparse.training.suggestion.examples import Examples
from rhparse.training.suggestion.gold_tags import GoldTags
from rhparse.training.suggestion.index import Index
from rhparse.training.suggestion.proposals import ENTRY, TAG, Mined, Proposal
from rhparse.training.suggestion.revision_mining import RevisionMiner
from rhparse.training.suggestion.samples import GUARD_WEIGHT, LOSS_WEIGHT, Sample
from rhparse.training.suggestion.variants import Variants, revised
from rhparse.training.suggestion.word_mining import TAG_CREDIT, WordMiner, right_tags

# A rule must mend this many sentences.
MIN_SUPPORT = 3
# What a rule must gain beyond its cost, in dependencies, by the number of words in the gold. The more words
# there are, the more rules fit some of them by chance.
MIN_VALUES = {25: 0.2, 250: 0.8, 2500: 3.2, 25_000: 4.5}
# A strong rule gains this many times as much.
STRONG = 2.5
# What the first change to the guard corpus costs a rule. A true convention makes many, so each costs less.
FIRST_GUARD_CHANGE, ENOUGH_WORDS = 1.2, 2000
# A test changes whole parses, and so does more harm where it is wrong. It must gain this many times as much.
TEST_CAUTION = 2.5
# One badly parsed sentence can gain much by luck. What it gains beyond this counts for little.
PLAIN_GAIN, WINDFALL_WORTH = 2, 0.2
# Many rules are tried, so a rule's lead in sentences must be this far from what tossing coins would give.
STANDARD_ERRORS = 1.7
# The first round keeps only revisions that gain this share of all words. Each later one asks half as much.
FIRST_BAR = 0.01
# Tests are mined from at most this many sentences. A rule that has lost on so many is not tried further.
MAX_STUDIED, SCREENED = 1000, 60

Changes = dict[int, Analysis]


@frozen(eq=False)
class Learned:
    proposal: Proposal
    is_strong: bool
    # By the number of each gold sample that it changed: the parse before it, and after.
    changes: dict[int, tuple[Analysis, Analysis]]


class Learner:
    def __init__(
        self,
        variants: Variants,
        samples: Sequence[Sample],
        examples: Examples,
        limit: int,
        is_strict: bool = False,
    ) -> None:
        """`limit` is how many rules of each stage to try in a round. If strict, it keeps only strong ones."""
        self._variants = variants
        self._samples = samples
        self._examples = examples
        self._limit = limit
        self.pipeline = variants.pipeline
        self._index = Index(self.pipeline, [sample.segment for sample in samples])
        self._gold_tags = GoldTags(self.pipeline, samples)
        self._word_count = sum(len(sample.gold or ()) for sample in samples)
        self._min_value = float(
            np.interp(np.log(self._word_count), np.log([*MIN_VALUES]), [*MIN_VALUES.values()])
        )
        self._strong_value = STRONG * self._min_value
        if is_strict:
            self._min_value = self._strong_value
        self._settled: set[Proposal] = set()
        self.parses = [self.pipeline.analyse(sample.segment) for sample in samples]
        self.learned: list[Learned] = []
        self.tried = 0

    @property
    def proposals(self) -> list[Proposal]:
        return [each.proposal for each in self.learned]

    def learn(self) -> None:
        """Revisions come last, since any other rule changes the trees that they match."""
        with progress("Learning", None, " rules") as self._bar:
            stages = {self._words: 1.0, self._chunks: 1.0, self._arcs: TEST_CAUTION}
            while stages:
                for stage, caution in list(stages.items()):
                    bar = max(self._min_value, caution * self._strong_value / STRONG)
                    if not self._try_by_parsing(stage(bar), bar):
                        del stages[stage]
            self._learn_revisions()

    def _words(self, bar: float) -> Iterator[Mined]:
        miner = WordMiner(self.pipeline, self._samples, self.parses, self._gold_tags)
        yield from miner.entries()
        yield from miner.tags(MIN_SUPPORT, bar)

    def _chunks(self, bar: float) -> Iterator[Mined]:
        miner = WordMiner(self.pipeline, self._samples, self.parses, self._gold_tags)
        return miner.chunks(MIN_SUPPORT, bar)

    def _arcs(self, bar: float) -> Iterator[Mined]:
        miner, gold = ArcMiner(self.pipeline), [sample for sample in self._samples if sample.gold]
        for sample in gold[:: len(gold) // (MAX_STUDIED + 1) + 1]:
            miner.observe(sample)
        return miner.mine(MIN_SUPPORT, bar)

    def _try_by_parsing(self, mined: Iterable[Mined], bar: float) -> bool:
        """Returns whether any was kept."""
        fresh = [each for each in mined if each.proposal not in self._settled and each.value >= bar]
        fresh = sorted(fresh, key=lambda each: -each.value)[: self._limit]
        self._variants.prepare([*self.proposals, *(each.proposal for each in fresh)])
        count = len(self.learned)
        for each in fresh:
            self._settled.add(each.proposal)
            if self._variants.can_hold(each.proposal):
                self.tried += 1
                pipeline = self._variants.having([*self.proposals, each.proposal])
                if changes := self._reparsed(each, pipeline, bar):
                    self._keep(each, changes, pipeline)
        return len(self.learned) > count

    def _reparsed(self, mined: Mined, pipeline: Pipeline, bar: float) -> Changes | None:
        """None as soon as the rule proves not worth keeping. The guard can only count against it."""
        changes: Changes = {}
        proposal, touched = mined.proposal, self._index.with_words_of(mined.proposal)
        for has_gold in (True, False):
            for number in (n for n in touched if bool(self._samples[n].gold) == has_gold):
                if self._index.may_apply(proposal, self.parses[number]):
                    changes[number] = pipeline.analyse(self._samples[number].segment)
                    if len(changes) % SCREENED == 0 and sum(self._gains(proposal, changes).values()) < 0:
                        return None
            if self._value(mined, changes) < bar:
                return None
        return changes

    def _learn_revisions(self) -> None:
        miner = RevisionMiner(self.pipeline.grammar, self._samples, self.parses)
        bar = self._word_count * FIRST_BAR
        while True:
            bar, count = max(bar, self._min_value), len(self.learned)
            mined = miner.mine(self.parses, MIN_SUPPORT, bar)
            for each in [each for each in mined if each.proposal not in self._settled][: self._limit]:
                self._try_revision(each, bar)
            if bar == self._min_value and len(self.learned) == count:
                return
            bar /= 2

    def _try_revision(self, mined: Mined, bar: float) -> None:
        if not self._variants.can_hold(mined.proposal):
            return
        self.tried += 1
        revisions = self._variants.revisions([mined.proposal])
        changes = {}
        for number in self._index.with_words_of(mined.proposal):
            if (parse := revised(self.parses[number], revisions)) is not self.parses[number]:
                changes[number] = parse
        if self._value(mined, changes) >= bar:
            self._settled.add(mined.proposal)
            self._keep(mined, changes, self._variants.having([*self.proposals, mined.proposal]))

    def _gains(self, proposal: Proposal, changes: Changes) -> dict[int, float]:
        gains = {}
        for number, after in changes.items():
            sample, before = self._samples[number], self.parses[number]
            gains[number] = sample.gain(before, after)
            if proposal.kind in (ENTRY, TAG) and sample.gold:
                tags = [right_tags(sample, parse, self._gold_tags) for parse in (before, after)]
                gains[number] += TAG_CREDIT * (tags[1] - tags[0])
        return gains

    def _value(self, mined: Mined, changes: Changes) -> float:
        """Its gain less its costs, or nothing if chance could explain the gain."""
        gains = self._gains(mined.proposal, changes)
        in_gold = [gain for number, gain in gains.items() if self._samples[number].gold and round(gain, 3)]
        fixed = sum(gain > 0 for gain in in_gold)
        if fixed < MIN_SUPPORT or 2 * fixed - len(in_gold) < STANDARD_ERRORS * len(in_gold) ** 0.5:
            return 0
        in_guard = (
            -sum(gain for number, gain in gains.items() if not self._samples[number].gold) / GUARD_WEIGHT
        )
        # A few sentences can show no more than a few cases, so they ask less of a rule.
        caution = FIRST_GUARD_CHANGE * min(1, self._word_count / ENOUGH_WORDS)
        return float(sum(map(_discounted, in_gold)) - caution * max(0, in_guard) ** 0.5 - mined.cost)

    def _keep(self, mined: Mined, changes: Changes, pipeline: Pipeline) -> None:
        """Unless it breaks an example."""
        proposal = mined.proposal
        if self._examples.broken_by([proposal], pipeline):
            return
        self.pipeline = pipeline
        if proposal.kind == ENTRY:
            self._index = Index(pipeline, [sample.segment for sample in self._samples])
        in_gold = {n: (self.parses[n], after) for n, after in changes.items() if self._samples[n].gold}
        self.learned.append(Learned(proposal, self._value(mined, changes) >= self._strong_value, in_gold))
        for number, parse in changes.items():
            self.parses[number] = parse
        self._bar.update()


def _discounted(gain: float) -> float:
    size = min(abs(gain), PLAIN_GAIN) + WINDFALL_WORTH * max(0, abs(gain) - PLAIN_GAIN)
    return size if gain > 0 else -LOSS_WEIGHT * size
