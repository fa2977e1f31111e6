"""Learns rules from gold trees: stage by stage, in rounds, each rule on top of those already kept."""

from collections.abc import Iterable, Iterator, Sequence
from math import log10

from attrs import frozen

from rhparse.pipeline.analysis import Analysis
from rhparse.support.progress import progress
from rhparse.training.suggestion.arc_mining import ArcMiner
from rhparse.training.suggestion.examples import Examples
from rhparse.training.suggestion.gold_tags import GoldTags
from rhparse.training.suggestion.index import Index
from rhparse.training.suggestion.proposals import ENTRY, TAG, Mined, Proposal
from rhparse.training.suggestion.revision_mining import RevisionMiner
from rhparse.training.suggestion.samples import LOSS_WEIGHT, Sample
from rhparse.training.suggestion.variants import Variants, revised
from rhparse.training.suggestion.word_mining import TAG_CREDIT, WordMiner, right_tags

# A rule must mend this many sentences.
MIN_SUPPORT = 3
# What a rule must gain beyond its cost, in dependencies, for each tenfold of words beyond the first few.
# The more words there are, the more rules fit some of them by chance.
VALUE_PER_TENFOLD, FEW_WORDS, LEAST_VALUE = 1.0, 25, 0.2
# One badly parsed sentence can gain much by luck. What it gains beyond this counts for little.
PLAIN_GAIN, WINDFALL_WORTH = 2, 0.2
# Many rules are tried, so a rule's lead in sentences must be this far from what tossing coins would give.
STANDARD_ERRORS = 1.7
# The first round keeps only revisions that gain this share of all words. Each later one asks half as much.
FIRST_BAR = 0.01
# Tests are mined from at most this many sentences. A rule that has lost on so many is not tried further.
MAX_STUDIED, SCREENED = 2000, 300

Changes = dict[int, Analysis]


@frozen(eq=False)
class Learned:
    proposal: Proposal
    # By the number of each gold sample that it changed: the parse before it, and after.
    changes: dict[int, tuple[Analysis, Analysis]]


class Learner:
    def __init__(self, variants: Variants, samples: Sequence[Sample], examples: Examples, limit: int) -> None:
        """`limit` is how many rules of each stage to try in a round."""
        self._variants = variants
        self._samples = samples
        self._examples = examples
        self._limit = limit
        self.pipeline = variants.pipeline
        self._index = Index(self.pipeline, [sample.segment for sample in samples])
        self._gold_tags = GoldTags(self.pipeline, samples)
        self._word_count = sum(len(sample.gold or ()) for sample in samples)
        self._min_value = max(LEAST_VALUE, VALUE_PER_TENFOLD * log10(self._word_count / FEW_WORDS))
        self._rejected: set[Proposal] = set()
        self.parses = [self.pipeline.analyse(sample.segment) for sample in samples]
        self.learned: list[Learned] = []
        self.tried = 0

    @property
    def proposals(self) -> list[Proposal]:
        return [each.proposal for each in self.learned]

    def learn(self) -> None:
        """Revisions come last, since any other rule changes the trees that they match."""
        with progress("Learning", None, " rules") as self._bar:
            stages = [self._words, self._chunks, self._arcs]
            while stages:
                stages = [stage for stage in stages if self._try_by_parsing(stage())]
            self._learn_revisions()

    def _words(self) -> Iterator[Mined]:
        miner = WordMiner(self.pipeline, self._samples, self.parses, self._gold_tags)
        yield from miner.entries()
        yield from miner.tags(MIN_SUPPORT, self._min_value)

    def _chunks(self) -> Iterator[Mined]:
        miner = WordMiner(self.pipeline, self._samples, self.parses, self._gold_tags)
        return miner.chunks(MIN_SUPPORT, self._min_value)

    def _arcs(self) -> Iterator[Mined]:
        miner, gold = ArcMiner(self.pipeline), [sample for sample in self._samples if sample.gold]
        for sample in gold[:: len(gold) // (MAX_STUDIED + 1) + 1]:
            miner.observe(sample)
        return miner.mine(MIN_SUPPORT, self._min_value)

    def _try_by_parsing(self, mined: Iterable[Mined]) -> bool:
        """Returns whether any was kept."""
        fresh = [
            each for each in mined if each.proposal not in self._rejected and each.value >= self._min_value
        ]
        fresh = sorted(fresh, key=lambda each: -each.value)[: self._limit]
        self._variants.prepare([*self.proposals, *(each.proposal for each in fresh)])
        count = len(self.learned)
        for each in fresh:
            if not self._variants.can_hold(each.proposal):
                continue
            self.tried += 1
            self._rejected.add(each.proposal)
            pipeline = self._variants.having([*self.proposals, each.proposal])
            changes: Changes = {}
            touched = self._index.with_words_of(each.proposal)
            for done, number in enumerate(touched, 1):
                if self._index.may_apply(each.proposal, self.parses[number]):
                    changes[number] = pipeline.analyse(self._samples[number].segment)
                is_last_gold = (
                    self._samples[number].gold
                    and done < len(touched)
                    and not self._samples[touched[done]].gold
                )
                if is_last_gold and not self._is_worth_keeping(each, changes, self._min_value):
                    break
                if done % SCREENED == 0 and sum(self._gains(each.proposal, changes).values()) < 0:
                    break
            else:
                if self._is_worth_keeping(each, changes, self._min_value) and not self._examples.broken_by(
                    [each.proposal], pipeline
                ):
                    self._keep(each.proposal, changes)
                    self.pipeline = pipeline
        return len(self.learned) > count

    def _learn_revisions(self) -> None:
        miner = RevisionMiner(self.pipeline.grammar, self._samples, self.parses)
        bar = self._word_count * FIRST_BAR
        while True:
            bar, count = max(bar, self._min_value), len(self.learned)
            mined = miner.mine(self.parses, MIN_SUPPORT, bar)
            for each in [each for each in mined if each.proposal not in self._rejected][: self._limit]:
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
        if self._is_worth_keeping(mined, changes, bar):
            self._rejected.add(mined.proposal)
            pipeline = self._variants.having([*self.proposals, mined.proposal])
            if not self._examples.broken_by([mined.proposal], pipeline):
                self._keep(mined.proposal, changes)
                self.pipeline = pipeline

    def _gains(self, proposal: Proposal, changes: Changes) -> dict[int, float]:
        gains = {}
        for number, after in changes.items():
            sample, before = self._samples[number], self.parses[number]
            gains[number] = sample.gain(before, after)
            if proposal.kind in (ENTRY, TAG) and sample.gold:
                tags = [right_tags(sample, parse, self._gold_tags) for parse in (before, after)]
                gains[number] += TAG_CREDIT * (tags[1] - tags[0])
        return gains

    def _is_worth_keeping(self, mined: Mined, changes: Changes, bar: float) -> bool:
        gains = self._gains(mined.proposal, changes)
        in_gold = [gain for number, gain in gains.items() if self._samples[number].gold and abs(gain) > 1e-6]
        fixed = sum(gain > 0 for gain in in_gold)
        lead = 2 * fixed - len(in_gold)
        value = sum(map(_discounted, in_gold)) + sum(gains.values()) - sum(in_gold) - mined.cost
        is_clear = lead > 0 and lead**2 >= STANDARD_ERRORS**2 * len(in_gold)
        return fixed >= MIN_SUPPORT and is_clear and value >= bar

    def _keep(self, proposal: Proposal, changes: Changes) -> None:
        in_gold = {n: (self.parses[n], after) for n, after in changes.items() if self._samples[n].gold}
        self.learned.append(Learned(proposal, in_gold))
        for number, parse in changes.items():
            self.parses[number] = parse
        self._bar.update()


def _discounted(gain: float) -> float:
    size = min(abs(gain), PLAIN_GAIN) + WINDFALL_WORTH * max(0, abs(gain) - PLAIN_GAIN)
    return size if gain > 0 else -LOSS_WEIGHT * size
