"""Proposes entries for unknown words, tag rules, and chunk rules for words that belong together."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import frozen

from rhparse.core.encodings import best_word
from rhparse.core.scene import Reading
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Dependency
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.suggestion import proposals, terms
from rhparse.training.suggestion.conjunctions import CONDITION_COST, Numbering, Table, conjunctions, padded
from rhparse.training.suggestion.facts import Fact, Kind, WordFacts, spelling_of, tag_of
from rhparse.training.suggestion.gold_tags import GoldTags
from rhparse.training.suggestion.proposals import Entry, Mined
from rhparse.training.suggestion.samples import Sample

# What a right tag is worth beside a right dependency.
TAG_CREDIT = 0.5
# UD's relations within names, compounds and fixed expressions.
JOINING = ("flat", "fixed", "compound")
MAX_TERM_LENGTH = 4


@frozen(eq=False)
class _Word:
    reading: Reading
    before: Reading | None
    after: Reading | None
    # The tags that are right for it, the likeliest first.
    allowed: list[str]
    weight: float

    def gain(self, tag: str) -> float:
        return TAG_CREDIT * self.weight * ((tag in self.allowed) - (self.reading.tag in self.allowed))


def best_readings(parse: Analysis) -> list[Reading]:
    """What the word rules left as best, whichever the parse then used."""
    scenes = (piece.scene for piece in parse.pieces)
    return [scene.reading(best_word(position)) for scene in scenes for position in range(scene.length)]


def right_tags(sample: Sample, parse: Analysis, gold_tags: GoldTags) -> int:
    rows = zip(sample.segment.forms, sample.segment.rows or (), parse.derived.readings, strict=False)
    return sum(reading.tag in gold_tags.allowed(form, row) for form, row, reading in rows)


class WordMiner:
    def __init__(
        self, pipeline: Pipeline, samples: Sequence[Sample], parses: Sequence[Analysis], gold_tags: GoldTags
    ) -> None:
        self._grammar, self._lexicon = pipeline.grammar, pipeline.lexicon
        self._pairs = list(zip(samples, parses, strict=True))
        self._facts = WordFacts(pipeline.grammar)
        self._numbering = Numbering(pipeline.grammar)
        self._words: list[_Word] = []
        for sample, parse in self._pairs:
            readings, rows = best_readings(parse), sample.segment.rows
            around = [None, *readings, None]
            for n, (form, reading) in enumerate(zip(sample.segment.forms, readings, strict=True)):
                allowed = gold_tags.allowed(form, rows[n]) if rows and sample.gold else []
                self._words.append(
                    _Word(reading, around[n], around[n + 2], allowed or [reading.tag], sample.weight)
                )
        self._own = padded([self._numbering.of(self._of(word.reading)) for word in self._words])
        self._around = {
            "previous": padded([self._as_neighbour(word.before) for word in self._words]),
            "next": padded([self._as_neighbour(word.after) for word in self._words]),
        }

    def _of(self, reading: Reading) -> list[Fact]:
        possible = (Fact(Kind.POSSIBLE_TAG, (tag,)) for tag in self._lexicon.word_type(reading.text).lemmas)
        return [tag_of(reading), spelling_of(reading), *self._facts.features(reading), *possible]

    def _as_neighbour(self, reading: Reading | None) -> list[int]:
        facts = (tag_of(reading), spelling_of(reading), *self._facts.parts(reading)) if reading else ()
        return self._numbering.of(facts)

    def entries(self) -> Iterator[Mined]:
        """The words that the lexicon does not know as what they are."""
        lemmas: dict[str, Counter[str]] = defaultdict(Counter)
        for word in self._words:
            word_type, tag = (
                self._lexicon.word_type(word.reading.text),
                self._grammar.lexical.tags[word.allowed[0]],
            )
            is_unknown = word_type.lemmas.keys().isdisjoint(word.allowed) and word_type.lower.isalpha()
            # That a common word is part of some name says nothing about the word.
            is_unknown &= not word_type.lemmas or word_type.text == word_type.lower
            if is_unknown and not tag.is_closed and word.reading.tag not in word.allowed:
                lemmas[tag.parts[0]][self._lexicon.reading(word_type, word.allowed[0]).key] += 1
        for part, counts in sorted(lemmas.items()):
            yield Mined(proposals.entry(Entry(part, tuple(sorted(counts)))), counts.total(), CONDITION_COST)

    def tags(self, min_support: int, min_value: float) -> Iterator[Mined]:
        missed: dict[str, list[_Word]] = defaultdict(list)
        for word in self._words:
            if word.reading.tag not in word.allowed:
                missed[word.allowed[0]].append(word)
        present = np.array([word.reading.tag for word in self._words])
        for tag, words in sorted(missed.items()):
            if len(words) < min_support:
                continue
            gains = np.array([word.gain(tag) for word in self._words], np.float32)
            rows = np.flatnonzero(np.isin(present, [word.reading.tag for word in words]) & (gains != 0))
            blocks = {"head": self._own[rows]} | {step: facts[rows] for step, facts in self._around.items()}
            table = Table(self._numbering, blocks, gains[rows], changed="head")
            for rule in conjunctions(table, min_support, min_value, 1):
                facts = rule.facts
                if not any(
                    fact.subject == "head" and fact.kind in (Kind.TAG, Kind.SPELLING) and not fact.negated
                    for fact in facts
                ):
                    mended = present[rows[rule.matched & (gains[rows] > 0)]].tolist()
                    facts = (Fact(Kind.TAG, tuple(sorted(set(mended))), "head"), *facts)
                yield Mined(proposals.retag(tag, facts), rule.value, rule.cost)

    def chunks(self, min_support: int, min_value: float) -> Iterator[Mined]:
        for relation in JOINING:
            if function := proposals.function_giving(self._grammar, relation):
                for head_is_first in (True, False):
                    yield from self._pairs_joined(relation, function, head_is_first, min_support, min_value)
                    yield from self._terms(relation, function, head_is_first)

    def _pairs_joined(
        self, relation: str, function: str, head_is_first: bool, min_support: int, min_value: float
    ) -> Iterator[Mined]:
        gains = []
        for sample, parse in self._pairs:
            wanted = sample.wanted(parse)
            for first in range(1, len(wanted)):
                head, dependent = (first, first + 1) if head_is_first else (first + 1, first)
                joined = Dependency(relation, head, dependent)
                is_right = wanted[dependent - 1] == joined
                gains.append(0 if parse.meets(joined) else sample.weight * (1 if is_right else -1))
            gains.append(0)
        rows = np.flatnonzero(gains)
        blocks = {"first": self._own[rows], "last": self._own[rows + 1]}
        table = Table(self._numbering, blocks, np.array(gains, np.float32)[rows])
        for rule in conjunctions(table, min_support, min_value, 2):
            proposal = proposals.joined(self._grammar, function, head_is_first, rule.facts)
            yield Mined(proposal, rule.value, rule.cost)

    def _terms(self, relation: str, function: str, head_is_first: bool) -> Iterator[Mined]:
        """The runs of words that the gold always joins so, and the parser has at some time failed to."""
        is_joined: dict[tuple[str, ...], list[bool]] = defaultdict(list)
        missed: Counter[tuple[str, ...]] = Counter()
        for sample, parse in self._pairs:
            gold, spellings = sample.gold or [], [reading.spelling for reading in parse.derived.readings]
            for start in range(len(gold)):
                for end in range(start + 2, min(start + MAX_TERM_LENGTH, len(gold)) + 1):
                    head, term = start + 1 if head_is_first else end, tuple(spellings[start:end])
                    inner = [Dependency(relation, head, n + 1) for n in range(start, end) if n + 1 != head]
                    is_joined[term].append(all(gold[each.dependent - 1] == each for each in inner))
                    if is_joined[term][-1] and not all(map(parse.meets, inner)):
                        missed[term] += 1
        # One use shows that words are a name, but not that they are a set phrase.
        least = 1 if relation == JOINING[0] else 2
        found = [term for term, count in missed.items() if all(is_joined[term]) and count >= least]
        if found:
            proposal = terms.multiwords(self._grammar, function, head_is_first, found, f"{relation}_terms")
            yield Mined(proposal, sum(missed[term] for term in found), CONDITION_COST)
