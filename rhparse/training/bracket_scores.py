"""Scores against Penn trees, by the usual PARSEVAL conventions.

Words that the gold tree tags as punctuation are left out of every span. Empty elements, function tags and
the outermost wrapper do not count.
"""

from collections import Counter
from itertools import accumulate

from rhparse.inputs.penn import Bracket, PennSentence
from rhparse.training.scores import Tally, percent

# These belong to the measure, as evalb's standard parameter file sets it, and not to any grammar.
PUNCTUATION_TAGS = frozenset({",", ":", ".", "``", "''"})
WRAPPERS = frozenset({"", "ROOT", "TOP"})
SAME_LABELS = {"PRT": "ADVP"}


class BracketScores:
    def __init__(self) -> None:
        self._labelled, self._unlabelled, self._tags = Tally(), Tally(), Tally()
        self._sentences = self._exact = self._crossing = self._uncrossed = 0

    def compare(self, gold: PennSentence, system: PennSentence) -> None:
        counted_before = [0, *accumulate(tag not in PUNCTUATION_TAGS for tag in gold.tags)]
        right, found = (_counted(sentence.brackets, counted_before) for sentence in (gold, system))
        right_spans, found_spans = (Counter(bracket[1:] for bracket in side) for side in (right, found))
        self._labelled.add((Counter(right) & Counter(found)).total(), len(right), len(found))
        self._unlabelled.add((right_spans & found_spans).total(), len(right), len(found))
        same_tags = sum(one == other for one, other in zip(gold.tags, system.tags, strict=True))
        self._tags.add(same_tags, len(gold.tags), len(system.tags))
        crossing = sum(
            any(a < start < b < end or start < a < end < b for a, b in right_spans) for _, start, end in found
        )
        self._sentences += 1
        self._exact += Counter(right) == Counter(found)
        self._crossing += crossing
        self._uncrossed += not crossing

    def figures(self) -> dict[str, object]:
        return {
            "xpos": self._tags.f1,
            "labelled_f1": self._labelled.f1,
            "unlabelled_f1": self._unlabelled.f1,
            "exact_match": percent(self._exact, self._sentences),
            "crossing_brackets": round(self._crossing / max(self._sentences, 1), 2),
            "no_crossing": percent(self._uncrossed, self._sentences),
        }


def _counted(brackets: list[Bracket], counted_before: list[int]) -> list[Bracket]:
    return [
        (SAME_LABELS.get(label, label), counted_before[start], counted_before[end])
        for label, start, end in brackets
        if label not in WRAPPERS and counted_before[start] < counted_before[end]
    ]
