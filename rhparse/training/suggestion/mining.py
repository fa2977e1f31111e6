"""Turns observations into candidate tests, entries, tag rules and relation mappings."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rhparse.dsl.compiler import Grammar
from rhparse.dsl.examples import quoted
from rhparse.training.corpus import Item
from rhparse.training.suggestion.candidates import Candidate, as_name
from rhparse.training.suggestion.facts import depends_on_length, lemma_in
from rhparse.training.suggestion.observations import Observations

MAX_CONDITIONS = 3
BEAM = 6
RULES_PER_BLOCK = 12
# What each condition, and each mention of a single word, must earn. This is what prefers general rules.
CONDITION_COST, LEMMA_COST = 0.4, 0.6
# Among equals, a telling fact about the two words beats a common one, or one about their surroundings.
CIRCUMSTANCE_COST = 0.1
# A phrase's function word says what kind of phrase it is, so a rule that names it reaches less far astray.
FUNCTION_WORD_BONUS = 0.3
RETAG_PRECISION, OFFER_PRECISION = 0.7, 0.3


class _Table:
    """The arcs of one function that might get one score, as a sparse table of their facts."""

    def __init__(self) -> None:
        self.gains: list[float] = []
        self.sentences: list[int] = []
        self.rows = array("i")
        self.facts = array("i")

    def add(self, facts: list[int], gain: float, sentence: int) -> None:
        self.facts.extend(facts)
        self.rows.extend([len(self.gains)] * len(facts))
        self.gains.append(gain)
        self.sentences.append(sentence)

    def with_risks_of(self, other: "_Table") -> "_Table":
        """These arcs, and the other's with only what they stand to lose."""
        both = _Table()
        both.gains = self.gains + [min(gain, 0) for gain in other.gains]
        both.sentences, both.facts = self.sentences + other.sentences, self.facts + other.facts
        both.rows = self.rows + array("i", (row + len(self.gains) for row in other.rows))
        return both


class Miner:
    def __init__(self, grammar: Grammar, min_support: int) -> None:
        self._grammar = grammar
        self._min_support = min_support
        self._fact_numbers: dict[str, int] = {}
        self._tables: dict[tuple[str, int, str], _Table] = defaultdict(_Table)
        self._label_tables: dict[str, _Table] = defaultdict(_Table)
        # For each row of those tables: the relation found, and the one wanted.
        self._labels: dict[str, list[tuple[str, str]]] = defaultdict(list)
        self._entries: dict[str, Candidate] = {}
        # By (best tag, condition): the sentences of its words, by gold tag.
        self._tag_contexts: dict[tuple[str, str], dict[str, list[int]]] = defaultdict(
            lambda: defaultdict(list)
        )

    def add(self, number: int, item: Item, observations: Observations) -> None:
        for instance in observations.instances:
            self._tables[instance.function, instance.score, instance.overruled].add(
                self._numbers(instance.facts), instance.gain, number
            )
        for labelled in observations.labels:
            self._label_tables[labelled.function].add(self._numbers(labelled.facts), 0, number)
            self._labels[labelled.function].append((labelled.found, labelled.wanted))
        for lemma, text, gain in observations.entries:
            entry = self._entries.setdefault(text, Candidate("lexicon", as_name(text), [text], trigger=lemma))
            entry.support += 1
            entry.promise += gain
        tags = observations.tags
        for position, gold in enumerate(item.segment.tags or () if tags else ()):
            word = quoted(item.segment.words[position].lower())
            before = f"previous is tag {quoted(tags[position - 1])}" if position else "not previous exists"
            after = (
                f"next is tag {quoted(tags[position + 1])}" if position + 1 < len(tags) else "not next exists"
            )
            for condition in (f"{before} and {after}", f"head is {word}", f"head is {word} and {after}"):
                self._tag_contexts[tags[position], condition][gold].append(number)

    def candidates(self) -> list[Candidate]:
        found = [*self._tests(), *self._mappings(), *self._entries.values(), *self._tag_rules()]
        supported = [candidate for candidate in found if candidate.support >= self._min_support]
        return sorted(supported, key=lambda each: (-each.promise * (0.5 if each.trigger else 1), each.name))

    def _numbers(self, facts: list[str]) -> list[int]:
        return [self._fact_numbers.setdefault(fact, len(self._fact_numbers)) for fact in facts]

    def _tests(self) -> Iterator[Candidate]:
        for (function, score, overruled), table in sorted(self._tables.items()):
            if overruled:
                # An exception also scores the arcs on which its test did not fire.
                table = table.with_risks_of(self._tables.get((function, score, ""), _Table()))
            for facts, candidate in self._rules(table, np.array(table.gains), "preferences", 2):
                candidate.name = as_name("prefer" if score > 0 else "avoid", function, *facts)
                candidate.body = [f"{score:+} if {' and '.join(facts)}"]
                candidate.container = f"block FN{2 if any(map(depends_on_length, facts)) else 1} {function}"
                candidate.keyword = "test"
                if overruled:
                    condition = " and ".join([f"function is {function}", *facts])
                    candidate.body, candidate.container = (
                        [f"extend test {overruled} {{ +1 if {condition} }}"],
                        "",
                    )
                yield candidate

    def _mappings(self) -> Iterator[Candidate]:
        for function, labels in sorted(self._labels.items()):
            missed = Counter(wanted for found, wanted in labels if found != wanted)
            for label in sorted(label for label, count in missed.items() if count >= self._min_support):
                gains = np.array([(wanted == label) - (wanted == found) for found, wanted in labels], float)
                for facts, candidate in self._rules(self._label_tables[function], gains, "grammars", 1):
                    candidate.name = as_name("label", function, "as", label, *facts)
                    candidate.body = [
                        f"extend relation {function} {{ {quoted(label)} if {' and '.join(facts)} }}"
                    ]
                    yield candidate

    @cached_property
    def _costs(self) -> NDArray[np.float64]:
        shares = np.zeros(len(self._fact_numbers))
        for table in self._tables.values():
            shares += np.bincount(np.asarray(table.facts), minlength=len(shares))
        shares /= max(1, sum(len(table.gains) for table in self._tables.values()))
        own = [
            LEMMA_COST * self._is_open_word(name)
            + CIRCUMSTANCE_COST * (not name.startswith(("ref.", "ref is", "head.")))
            for name in self._fact_numbers
        ]
        return np.asarray(CONDITION_COST + CIRCUMSTANCE_COST * shares + own, dtype=np.float64)

    @cached_property
    def _test_costs(self) -> NDArray[np.float64]:
        is_function_word = [
            name.startswith("ref is lemma") and not self._is_open_word(name) for name in self._fact_numbers
        ]
        return np.asarray(self._costs - FUNCTION_WORD_BONUS * np.array(is_function_word), np.float64)

    def _rules(
        self, table: _Table, gains: NDArray[np.float64], folder: str, min_size: int
    ) -> Iterator[tuple[list[str], Candidate]]:
        """The best conjunctions, one after another, each with a candidate that has yet to be worded."""
        names = list(self._fact_numbers)
        costs = self._test_costs if folder == "preferences" else self._costs
        for _ in range(RULES_PER_BLOCK):
            is_supported = (gains > 0).sum() >= self._min_support
            if not is_supported or not (rule := self._best_rule(table, gains, costs, min_size)):
                return
            promise, numbers, matched = rule
            facts = sorted(names[number] for number in numbers)
            trigger = next((lemma_in(fact) for fact in facts if self._is_open_word(fact)), None)
            sentences = {table.sentences[row] for row in np.flatnonzero(matched)}
            support = int((gains[matched] > 0).sum())
            yield (
                facts,
                Candidate(
                    folder, "", [], support=support, promise=promise, trigger=trigger, sentences=sentences
                ),
            )
            # The next rule must earn its keep elsewhere.
            gains = np.where(matched & (gains > 0), 0, gains)

    def _is_open_word(self, fact: str) -> bool:
        lemma = lemma_in(fact)
        return lemma is not None and lemma not in self._grammar.lexical.forms

    def _best_rule(
        self, table: _Table, gains: NDArray[np.float64], costs: NDArray[np.float64], min_size: int
    ) -> tuple[float, frozenset[int], NDArray[np.bool_]] | None:
        """A beam search for the conjunction of facts whose arcs have most to gain."""
        best = None
        beam: list[tuple[frozenset[int], NDArray[np.int32], NDArray[np.int32]]] = [
            (frozenset(), np.asarray(table.rows), np.asarray(table.facts))
        ]
        for size in range(1, MAX_CONDITIONS + 1):
            grown = {}
            for chosen, rows, facts in beam:
                stakes = gains[rows]
                support = np.bincount(facts[stakes > 0], minlength=len(costs))
                wins, losses = (
                    np.bincount(facts, side, len(costs)) for side in (stakes.clip(0), (-stakes).clip(0))
                )
                values = wins - losses - costs - costs[list(chosen)].sum()
                # Losses that a later condition may yet exclude count for less in the beam.
                outlook = np.where(
                    support >= self._min_support, values + losses * (1 - size / MAX_CONDITIONS), -np.inf
                )
                outlook[list(chosen)] = -np.inf
                for fact in np.argsort(-outlook, kind="stable")[:BEAM].tolist():
                    if outlook[fact] > -np.inf:
                        grown[chosen | {fact}] = (outlook[fact], values[fact], fact, rows, facts)
            beam = []
            for chosen, (_, value, fact, rows, facts) in sorted(grown.items(), key=lambda each: -each[1][0])[
                :BEAM
            ]:
                matched = np.zeros(len(gains), bool)
                matched[rows[facts == fact]] = True
                beam.append((chosen, rows[matched[rows]], facts[matched[rows]]))
                if size >= min_size and value > (best[0] if best else 0):
                    best = (float(value), chosen, matched)
        return best

    def _tag_rules(self) -> Iterator[Candidate]:
        for (tag, condition), by_gold in self._tag_contexts.items():
            counts = Counter({gold: len(sentences) for gold, sentences in by_gold.items()})
            for gold, count in counts.items():
                precision = count / counts.total()
                if (
                    gold == tag
                    or gold not in self._grammar.lexical.tags
                    or precision < OFFER_PRECISION
                    or count < self._min_support
                ):
                    continue
                is_offer = precision < RETAG_PRECISION
                word = condition.split('"')[1] if condition.startswith("head is") else None
                yield Candidate(
                    "grammars",
                    as_name("retag", tag, "as", gold, condition.replace(" tag ", " ")),
                    [f"match any[tag {quoted(tag)}] if {condition}"],
                    "layer suggested_tags",
                    f"{'offer ' * is_offer}retag {quoted(gold)}",
                    count,
                    count * precision,
                    word,
                    {sentence for sentences in by_gold.values() for sentence in sentences},
                )
