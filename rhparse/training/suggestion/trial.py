"""Tries candidates out by parsing again, one at a time, each on top of those already accepted."""

from collections import defaultdict
from collections.abc import Sequence

from attrs import evolve, frozen

from rhparse.dsl.compiler import compile_grammar
from rhparse.dsl.reader import read_rules
from rhparse.dsl.syntax import Node
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.workers import CAN_FORK
from rhparse.support.errors import GrammarError
from rhparse.training.corpus import Item, for_each
from rhparse.training.examples import check_example
from rhparse.training.suggestion.candidates import Candidate

# A general rule is first tried on at most this many of the sentences in which it is known to apply.
SCREENING_SENTENCES = 400
# Starting workers costs more than they save on fewer sentences than this.
WORTH_WORKERS = 600
# A rule must fix this share more sentences than it breaks; a narrower lead is likely to be chance.
CLEAR_LEAD = 0.3
# A rule with a smaller lead, in sentences, must gain on the held-out part and not merely do no harm.
CONVINCING_LEAD = 6
# Many candidates are tried, so a lead must be this far from what tossing coins would give.
STANDARD_ERRORS = 2.3


@frozen
class Effect:
    """Sentences that got better and worse, and the net change in correct dependencies."""

    fixed: int
    broken: int
    gain: int


class Trial:
    def __init__(self, pipeline: Pipeline, items: list[Item], held_out: set[int], jobs: int) -> None:
        self._pipeline = pipeline
        self._levels, self._python_tests = pipeline.project.read()
        self._accepted: list[Node] = []
        self._items = items
        self._held_out = held_out
        self._jobs = jobs
        self._containing: dict[str, list[int]] = defaultdict(list)
        self._examples = [
            each for each in pipeline.grammar.examples if not any(check_example(each, pipeline))
        ]
        # The number of correct dependencies in each sentence, under the rules accepted so far.
        self.correct: list[int] = []

    def add_sentence(self, correct: int, vocabulary: set[str]) -> None:
        for word in vocabulary:
            self._containing[word].append(len(self.correct))
        self.correct.append(correct)

    def attempt(self, candidate: Candidate, min_fixed: int) -> tuple[Effect, Effect] | None:
        """Accept a candidate that helps. Returns its effect on the training and held-out parts."""
        try:
            nodes = read_rules(candidate.name, candidate.text)
            grammar = compile_grammar([*self._levels, self._accepted + nodes], self._python_tests)
        except GrammarError:
            # A rule made from the words of a text is not always one that the language can express.
            return None
        pipeline = Pipeline(
            self._pipeline.project, evolve(self._pipeline.options, n=1), grammar, self._pipeline
        )
        affected = self._containing[candidate.trigger] if candidate.trigger else range(len(self._items))
        likely = sorted(candidate.sentences) or [
            number for number in affected if number not in self._held_out
        ]
        scores = self._score(pipeline, likely[:: len(likely) // SCREENING_SENTENCES + 1])
        screened = self._effect(scores, False)
        if screened.gain <= 0 or screened.fixed <= screened.broken:
            return None
        if any(any(check_example(example, pipeline)) for example in self._examples):
            return None
        scores |= self._score(pipeline, [number for number in affected if number not in scores])
        training, held_out = self._effect(scores, False), self._effect(scores, True)
        is_clear = training.fixed - training.broken >= max(min_fixed, CLEAR_LEAD * training.broken)
        must_gain = int(bool(self._held_out) and training.fixed - training.broken < CONVINCING_LEAD)
        if training.gain <= 0 or not is_clear or held_out.gain < must_gain:
            return None
        fixed, broken = training.fixed + held_out.fixed, training.broken + held_out.broken
        if self._held_out and (fixed - broken) ** 2 < STANDARD_ERRORS**2 * (fixed + broken):
            return None
        self._accepted += nodes
        for number, correct in scores.items():
            self.correct[number] = correct
        return training, held_out

    def _score(self, pipeline: Pipeline, numbers: Sequence[int]) -> dict[int, int]:
        # Only a forked worker has the candidate, which is in no file.
        jobs = self._jobs if len(numbers) >= WORTH_WORKERS and CAN_FORK else 1
        counts = for_each(_correct, [self._items[number] for number in numbers], pipeline, jobs, "Verifying")
        return dict(zip(numbers, counts, strict=True))

    def _effect(self, scores: dict[int, int], held_out: bool) -> Effect:
        gains = [
            correct - self.correct[n] for n, correct in scores.items() if (n in self._held_out) == held_out
        ]
        return Effect(sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains), sum(gains))


def _correct(pipeline: Pipeline, item: Item) -> int:
    return item.correct(pipeline.analyse(item.segment))
