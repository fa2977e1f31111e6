"""Learns rules from a corrected file, estimates their gain on other text, and words them."""

from collections.abc import Iterator, Sequence
from itertools import islice

from rhparse.dsl.examples import read_examples
from rhparse.dsl.reader import read_rules
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.workers import CAN_FORK
from rhparse.support.errors import GrammarError, RhparseError
from rhparse.support.garbage import rare_collections
from rhparse.training.arcs import PUNCTUATION
from rhparse.training.corpus import Item, for_each
from rhparse.training.examples import check_example
from rhparse.training.results import Effect, SuggestedRule, Suggestions
from rhparse.training.scores import percent
from rhparse.training.suggestion.examples import Examples
from rhparse.training.suggestion.guard import guard_sentences
from rhparse.training.suggestion.learning import Learned, Learner
from rhparse.training.suggestion.samples import Sample
from rhparse.training.suggestion.variants import SOURCE, Variants
from rhparse.training.suggestion.writing import Writer, replaced, tag_claim

# The last quarter is held out as a whole, since neighbouring sentences share their words.
HELD_OUT_SHARE, FEWEST_HELD_OUT = 0.25, 10
# The weaker rules are kept only if together they gain this much LAS on it.
WORTH_WEAK_RULES = 0.3
# Every so many sentences of the guard corpus stand for the text that the gold does not show.
GUARD_EVERY = 4
# How many sentences are tried as a rule's example.
EXAMPLES_TRIED = 3


def suggest_from_gold(pipeline: Pipeline, items: list[Item], limit: int, jobs: int) -> Suggestions:
    if any(item.gold is None for item in items):
        raise RhparseError("suggestions need gold CoNLL-U with heads and relations, or -t TEXT with --want")
    count = int(len(items) * HELD_OUT_SHARE)
    held_out = range(len(items) - count * (count >= FEWEST_HELD_OUT), len(items))
    with rare_collections():
        lesson = _Lesson(pipeline, [Sample(item.segment, item.gold) for item in items], held_out, limit)
        return lesson.suggestions(jobs)


class _Lesson:
    def __init__(self, pipeline: Pipeline, samples: list[Sample], held_out: range, limit: int) -> None:
        self._pipeline = pipeline
        self._samples = samples
        self._held_out = held_out
        self._limit = limit
        self._variants = Variants(pipeline)
        self._examples = Examples(pipeline)
        self._guard = [Sample(segment, None) for segment in guard_sentences(pipeline, GUARD_EVERY)]

    def suggestions(self, jobs: int) -> Suggestions:
        """A rehearsal without the held-out part shows how strict to be. Then all the gold is used."""
        las, is_strict = {}, False
        if self._held_out:
            rehearsal, unseen = (
                self._learner(self._samples[: self._held_out.start], False),
                self._samples[self._held_out.start :],
            )
            strong = self._variants.having([each.proposal for each in rehearsal.learned if each.is_strong])
            before, with_strong, with_all = (
                self._las(unseen, side, jobs) for side in (self._pipeline, strong, rehearsal.pipeline)
            )
            is_strict = with_all - with_strong < WORTH_WEAK_RULES
            las["held_out"] = [before, with_strong if is_strict else with_all]
        learner = self._learner(self._samples, is_strict)
        rules = self._worded(learner)
        written = self._variants.as_written("\n".join(rule["text"] for rule in rules))
        training = [self._las(self._samples, side, jobs) for side in (self._pipeline, written)]
        return {"rules": rules, "tried": learner.tried, "las": {"training": training, **las}}

    def _learner(self, samples: list[Sample], is_strict: bool) -> Learner:
        learner = Learner(self._variants, [*samples, *self._guard], self._examples, self._limit, is_strict)
        learner.learn()
        return learner

    def _las(self, samples: list[Sample], pipeline: Pipeline, jobs: int) -> float:
        # Only a forked worker has rules that are in no file.
        counts = for_each(_correct, samples, pipeline, jobs if CAN_FORK else 1, "Scoring")
        return percent(sum(counts), sum(len(sample.segment.words) for sample in samples))

    def _worded(self, learner: Learner) -> list[SuggestedRule]:
        """An example is written only once it has passed with all the rules in force."""
        writer = Writer(self._pipeline)
        named = [writer.named(each.proposal) for each in learner.learned]
        rules: list[SuggestedRule] = []
        for number, (learned, proposal) in enumerate(zip(learner.learned, named, strict=True)):
            options = islice(self._examples_for(learned, learner.parses, writer), EXAMPLES_TRIED)
            example = next((each for each in options if _passes(each, learner.pipeline)), "")
            rule = writer.record([proposal], writer.text(proposal, example))
            effects = [self._effect(learned, is_held_out) for is_held_out in (False, True)]
            earlier = zip(learner.learned[:number], named, strict=False)
            rules.append(
                {
                    **rule,
                    **effects[0],
                    "held_out": effects[1],
                    "support": effects[0]["fixed"] + effects[1]["fixed"],
                    "builds_on": [name.name for other, name in earlier if _builds_on(learned, other)],
                }
            )
        return rules

    def _effect(self, learned: Learned, is_held_out: bool) -> Effect:
        gains = [
            self._samples[n].correct(after) - self._samples[n].correct(before)
            for n, (before, after) in learned.changes.items()
            if (n in self._held_out) == is_held_out
        ]
        return {
            "fixed": sum(gain > 0 for gain in gains),
            "broken": sum(gain < 0 for gain in gains),
            "gain": sum(gains),
        }

    def _examples_for(self, learned: Learned, finals: Sequence[Analysis], writer: Writer) -> Iterator[str]:
        """What it mended and no later rule undid, from the shortest sentences with a full parse."""
        numbers = sorted(
            learned.changes, key=lambda n: (finals[n].status != FULL, len(finals[n].segment.words))
        )
        for number in numbers:
            (before, after), final, words = (
                learned.changes[number],
                finals[number],
                finals[number].segment.words,
            )
            right = [
                each
                for each in self._samples[number].gold or ()
                if final.meets(each) and not before.meets(each)
            ]
            mended = [each for each in right if after.meets(each)]
            mended = mended or [
                each for each in right if after.columns.heads[each.dependent - 1] == each.head
            ]
            mended.sort(key=lambda each: each.relation == PUNCTUATION)
            tags = zip(before.columns.readings, after.columns.readings, final.columns.readings, strict=True)
            has = [each.written(words) for each in mended] + [
                tag_claim(now.tag, n, words)
                for n, (was, now, last) in enumerate(tags)
                if was.tag != now.tag == last.tag
            ]
            if example := writer.example(final, has[:1], replaced(before, mended[:1])):
                yield example


def _correct(pipeline: Pipeline, sample: Sample) -> int:
    return sample.correct(pipeline.analyse(sample.segment))


def _passes(example: str, pipeline: Pipeline) -> bool:
    try:
        (suite,) = read_rules(SOURCE, f"suite example_of_a_rule {{ {example} }}")
    except GrammarError:
        return False
    return not any(problem for each in read_examples(suite) for problem in check_example(each, pipeline))


def _builds_on(later: Learned, earlier: Learned) -> bool:
    """Whether the earlier rule had changed a word that the later one changed, or one of its heads."""
    for number in later.changes.keys() & earlier.changes.keys():
        words = _changed(*later.changes[number])
        heads = {parse.columns.heads[word - 1] for parse in later.changes[number] for word in words}
        if _changed(*earlier.changes[number]) & (words | heads):
            return True
    return False


def _changed(before: Analysis, after: Analysis) -> set[int]:
    sides = (
        zip(
            parse.columns.heads,
            parse.columns.relations,
            (each.tag for each in parse.columns.readings),
            strict=True,
        )
        for parse in (before, after)
    )
    return {word for word, (was, now) in enumerate(zip(*sides, strict=True), 1) if was != now}
