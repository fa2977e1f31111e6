"""Measures what an offer does to other sentences: the user's own, the guard corpus and the examples."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from attrs import frozen

from rhparse.dsl.revisions import Revision
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.arcs import dependencies
from rhparse.training.corpus import Item
from rhparse.training.results import ChangedSentence
from rhparse.training.suggestion.examples import Examples
from rhparse.training.suggestion.guard import guard_sentences
from rhparse.training.suggestion.index import Index
from rhparse.training.suggestion.proposals import REVISION, Proposal
from rhparse.training.suggestion.variants import Variants, revised

FIXED, ALIKE, CHANGED, BROKEN = "fixed", "alike", "changed", "broken"
GUARD = "guard corpus"
# The search stops once it has found this many sentences that speak against an offer.
ENOUGH_AGAINST = 3


@frozen
class Effects:
    changed: list[ChangedSentence]
    # The net change in correct dependencies, where there is gold.
    gain: int
    # False if the search stopped early.
    is_complete: bool

    @property
    def against(self) -> int:
        return sum(each["verdict"] in (CHANGED, BROKEN) for each in self.changed)


class Witnesses:
    """Each sentence is parsed only when some offer can touch it."""

    def __init__(self, pipeline: Pipeline, own: Sequence[Item]) -> None:
        self._pipeline = pipeline
        self._own = own
        self._examples = Examples(pipeline)
        self._parses: dict[int, Analysis] = {}
        # What one offer changes, a narrower one is likely to change too, so these are tried first.
        self._suspects: set[int] = set()

    @cached_property
    def _items(self) -> list[Item]:
        return [*self._own, *(Item(segment, None) for segment in guard_sentences(self._pipeline))]

    @cached_property
    def _index(self) -> Index:
        return Index(self._pipeline, [item.segment for item in self._items])

    def effects(
        self, variants: Variants, proposals: Sequence[Proposal], best: Analysis, mended: Analysis
    ) -> Effects:
        """The proposals are for a sentence whose parse they change from `best` to `mended`."""
        variant, repair = variants.having(proposals), _by_lemma(best, mended)
        retagged, changed, gain = _impossible_tags(best, mended), [], 0
        for number, before, after in self._reparsed(proposals, variant, variants.revisions(proposals)):
            item = self._items[number]
            if (
                before is after
                or item.segment.words == best.segment.words
                or dependencies(before) == dependencies(after)
            ):
                continue
            self._suspects.add(number)
            if item.gold:
                lead = item.correct(after) - item.correct(before)
                gain += lead
            else:
                lead = (after.status == FULL) - (before.status == FULL)
            is_alike = not item.gold and (
                _by_lemma(before, after) <= repair or bool(retagged & _impossible_tags(before, after))
            )
            verdict = FIXED if lead > 0 else BROKEN if lead < 0 else ALIKE if is_alike else CHANGED
            source = GUARD if number >= len(self._own) else item.segment.file or ""
            changed.append(_record(before, after, source, verdict))
            if (found := Effects(changed, gain, False)).against >= ENOUGH_AGAINST:
                return found
        if example := self._examples.broken_by(proposals, variant):
            segment = next(variant.segments(example.text, example.mode))
            parses = self._pipeline.analyse(segment), variant.analyse(segment)
            changed.append(_record(*parses, str(example.node.place), BROKEN))
        return Effects(changed, gain, example is None)

    def _reparsed(
        self, proposals: Sequence[Proposal], variant: Pipeline, revisions: Sequence[Revision]
    ) -> Iterator[tuple[int, Analysis, Analysis]]:
        touched = {proposal: set(self._index.with_words_of(proposal)) for proposal in proposals}
        numbers = set[int]().union(*touched.values())
        for number in sorted(numbers, key=lambda number: (number not in self._suspects, number)):
            segment = self._items[number].segment
            if number not in self._parses:
                self._parses[number] = self._pipeline.analyse(segment)
            before = self._parses[number]
            needs_parsing = any(
                each.kind != REVISION and number in touched[each] and self._index.may_apply(each, before)
                for each in proposals
            )
            yield number, before, variant.analyse(segment) if needs_parsing else revised(before, revisions)


def _by_lemma(before: Analysis, after: Analysis) -> set[tuple[str, str, str]]:
    """The new dependencies, as (relation, head, dependent)."""
    lemmas = ["", *(reading.key for reading in after.columns.readings)]
    new = set(dependencies(after)) - set(dependencies(before))
    return {(each.relation, lemmas[each.head], lemmas[each.dependent]) for each in new}


def _impossible_tags(before: Analysis, after: Analysis) -> set[tuple[str, str]]:
    """The spelling and new tag of each word whose old tag the lexicon does not know for it."""
    pairs, lexicon = zip(before.columns.readings, after.columns.readings, strict=True), before.stages.lexicon
    return {
        (now.spelling, now.tag)
        for was, now in pairs
        if was.tag != now.tag and was.tag not in lexicon.word_type(was.text).lemmas
    }


def _record(before: Analysis, after: Analysis, source: str, verdict: str) -> ChangedSentence:
    words = before.segment.words
    pairs = [
        pair for pair in zip(dependencies(before), dependencies(after), strict=True) if pair[0] != pair[1]
    ]
    return {
        "text": before.segment.text,
        "source": source,
        "verdict": verdict,
        "was": [was.written(words) for was, _ in pairs],
        "now": [now.written(words) for _, now in pairs],
    }
