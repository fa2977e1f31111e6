"""Finds the few facts that together pick out the rows of a table that have most to gain."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np
from attrs import define, frozen
from numpy.typing import NDArray

from rhparse.dsl.compiler import Grammar
from rhparse.training.suggestion.facts import NAMING_WORDS, Fact, Kind

Numbers = NDArray[np.int32]
Gains = NDArray[np.float32]
Mask = NDArray[np.bool_]

MAX_CONDITIONS = 4
BEAM = 5
RULES_PER_TABLE = 3
# What a condition must earn, in dependencies. This is what prefers short and general rules.
CONDITION_COST = 0.6
EXTRA_COSTS = {Kind.FEATURE: 0.4, Kind.DEPENDENT: 0.05, Kind.TAG: 0.02, Kind.RELATION: -0.1}
# A preposition says what kind of phrase it begins. An article says next to nothing.
FUNCTION_WORD_COSTS = {"case": -0.2, "mark": -0.2, "det": 0.5, "cc": 0.3}
OPEN_WORD_COST, NEGATION_COST, NEIGHBOUR_COST = 0.3, 0.5, 0.3
# Words that join a rule's word class on the strength of their own few cases promise less than they show.
CLASS_MEMBER_WORTH = 0.5
# What a word must gain to join one.
MEMBER_GAIN = 0.4
CAN_BE_NEGATED = (Kind.TAG, Kind.PART, Kind.DEPENDENT, Kind.FUNCTION_WORD, Kind.POSSIBLE_TAG)
PADDING = 0


class Numbering:
    """Gives each fact a number above PADDING, and a cost."""

    def __init__(self, grammar: Grammar) -> None:
        self._closed_words = grammar.lexical.forms
        self._numbers: dict[Fact, int] = {}
        self.facts = [Fact(Kind.OTHER, ("",))]
        self.costs = [0.0]
        self.can_be_negated = [False]

    def of(self, facts: Iterable[Fact]) -> list[int]:
        return [self._numbers.get(fact) or self._add(fact) for fact in facts]

    def _add(self, fact: Fact) -> int:
        is_open_word = fact.kind in NAMING_WORDS and fact.values[0] not in self._closed_words
        self._numbers[fact] = len(self.facts)
        self.facts.append(fact)
        self.costs.append(
            CONDITION_COST
            + EXTRA_COSTS.get(fact.kind, 0)
            + FUNCTION_WORD_COSTS.get(fact.relation, 0)
            + OPEN_WORD_COST * is_open_word
            + NEIGHBOUR_COST * _is_neighbour(fact.subject)
        )
        self.can_be_negated.append(fact.kind in CAN_BE_NEGATED)
        return self._numbers[fact]


def _is_neighbour(subject: str) -> bool:
    return subject.endswith(("previous", "next"))


def padded(rows: Sequence[Sequence[int]]) -> Numbers:
    lengths = np.fromiter(map(len, rows), np.int32, len(rows))
    table = np.full((len(rows), lengths.max(initial=1)), PADDING, np.int32)
    table[np.arange(table.shape[1]) < lengths[:, None]] = np.fromiter(chain.from_iterable(rows), np.int32)
    return table


@define
class Table:
    numbering: Numbering
    # For each subject, the numbers of its facts in each row. Under "" stand facts that name their own.
    blocks: dict[str, Numbers]
    gains: Gains
    # Of neighbouring rows with the same number here, only the first that matches takes effect.
    contests: Numbers | None = None
    # The word that a rule changes. One case can put it in a class, where any other word needs two.
    changed: str | None = None

    def effective(self, matched: Mask) -> Mask:
        if self.contests is None:
            return matched
        rows = np.flatnonzero(matched)
        winners = matched.copy()
        winners[rows[1:][self.contests[rows[1:]] == self.contests[rows[:-1]]]] = False
        return winners

    def gain(self, matched: Mask) -> float:
        return float(self.gains[self.effective(matched)].sum())

    def holds(self, subject: str, numbers: Sequence[int]) -> Mask:
        return np.asarray(np.isin(self.blocks[subject], numbers).any(axis=1))


@frozen(eq=False)
class Conjunction:
    facts: tuple[Fact, ...]
    # Its gain less its cost.
    value: float
    cost: float
    matched: Mask


@frozen(eq=False)
class _Partial:
    # Columns of the matrix, each with whether it is negated.
    chosen: frozenset[tuple[int, bool]]
    cost: float
    matched: Mask


def conjunctions(
    table: Table, min_support: int, min_value: float, min_size: int = 0
) -> Iterator[Conjunction]:
    """The best, and then the best for the rows that those before have left. It uses up the table's gains."""
    for _ in range(RULES_PER_TABLE):
        rule = (
            _best(table, min_support, min_size, min_value) if table.gains.clip(0).sum() > min_value else None
        )
        if rule is None or rule.value < min_value:
            return
        yield rule
        taken = (
            rule.matched if table.contests is None else np.isin(table.contests, table.contests[rule.matched])
        )
        table.gains = np.where(taken, table.gains.clip(max=0), table.gains)


def _best(table: Table, min_support: int, min_size: int, min_value: float) -> Conjunction | None:
    """A beam search. Each fact must be so of at least `min_support` rows that gain."""
    if np.count_nonzero(table.gains > 0) < min_support:
        return None
    columns, matrix, costs, can_be_negated = _matrix(table, min_support)
    beam = [_Partial(frozenset(), 0, np.ones(len(table.gains), bool))]
    best, best_value = beam[0], table.gain(beam[0].matched) if min_size == 0 else -np.inf
    for size in range(1, MAX_CONDITIONS + 1 if columns else 0):
        # Losses that a later condition may yet exclude count for less in the beam.
        patience = 0.9 * (1 - size / MAX_CONDITIONS)
        grown: dict[frozenset[tuple[int, bool]], tuple[float, _Partial]] = {}
        for partial in beam:
            stakes = _stakes(table, partial.matched)
            rows = np.flatnonzero(stakes[1] + stakes[2])
            sums = stakes[:, rows] @ matrix[rows]
            support, wins, losses = np.hstack([sums, stakes.sum(axis=1)[:, None] - sums])
            all_costs = partial.cost + np.concatenate([costs, costs + NEGATION_COST])
            is_useful = (support >= min_support) & (wins - all_costs > max(best_value, min_value / 2))
            is_useful &= (losses < stakes[2].sum()) | (size <= min_size)
            is_useful[len(columns) :] &= can_be_negated
            values = np.where(is_useful, wins - losses - all_costs, -np.inf)
            outlooks = np.argsort(-(values + patience * losses), kind="stable")[:BEAM].tolist()
            for choice in {*outlooks, int(values.argmax())}:
                negated, column = divmod(choice, len(columns))
                chosen = partial.chosen | {(column, bool(negated))}
                if is_useful[choice] and chosen not in grown and len(chosen) == size:
                    matched = partial.matched & (matrix[:, column] != negated)
                    longer = _Partial(chosen, float(all_costs[choice]), matched)
                    value = table.gain(matched) - longer.cost
                    grown[chosen] = (max(value, values[choice] + patience * losses[choice]), longer)
                    if size >= min_size and value > best_value:
                        best, best_value = longer, value
        beam = [partial for _, partial in sorted(grown.values(), key=lambda each: -each[0])[:BEAM]]
    if best_value <= 0:
        return None
    return _with_word_classes(table, [(*columns[n], negated) for n, negated in sorted(best.chosen)], best)


def _stakes(table: Table, matched: Mask) -> Gains:
    """For each row: whether it gains, what it wins and what it loses."""
    wins = np.where(matched, table.gains, 0).clip(0)
    losses = np.where(table.effective(matched), -table.gains, 0).clip(0)
    return np.stack([wins > 0, wins, losses]).astype(np.float32)


def _matrix(table: Table, min_support: int) -> tuple[list[tuple[str, int]], Gains, Gains, Mask]:
    """The facts worth trying as (subject, number); where each holds; its cost; whether it can be negated."""
    numbering = table.numbering
    count, negatable = len(numbering.facts), np.array(numbering.can_be_negated)
    columns: list[tuple[str, int]] = []
    places = []
    for subject, block in table.blocks.items():
        for_it = np.bincount(block[table.gains > 0].ravel(), minlength=count) >= min_support
        against = np.bincount(block[table.gains < 0].ravel(), minlength=count) >= min_support
        numbers = np.flatnonzero(for_it | (against & negatable & (not _is_neighbour(subject))))
        numbers = numbers[numbers != PADDING]
        column_of = np.full(count, -1, np.int32)
        column_of[numbers] = np.arange(len(columns), len(columns) + len(numbers))
        columns += [(subject, number) for number in numbers.tolist()]
        places.append(column_of[block])
    # All other facts land in a last column, which is dropped.
    matrix = np.zeros((len(table.gains), len(columns) + 1), np.float32)
    np.put_along_axis(matrix, np.hstack(places), 1, axis=1)
    costs = [numbering.costs[number] + NEIGHBOUR_COST * _is_neighbour(subject) for subject, number in columns]
    return columns, matrix[:, :-1], np.array(costs, np.float32), negatable[[number for _, number in columns]]


def _with_word_classes(table: Table, chosen: list[tuple[str, int, bool]], found: _Partial) -> Conjunction:
    """Where it names a word, it takes in the other words that would gain in that place."""
    numbering = table.numbering
    facts = [numbering.facts[number]._replace(negated=negated) for _, number, negated in chosen]
    masks = [table.holds(subject, [number]) != negated for subject, number, negated in chosen]
    everything = np.ones(len(table.gains), bool)
    for index, (subject, number, negated) in enumerate(chosen):
        fact = facts[index]
        if fact.kind in NAMING_WORDS and not negated and not _is_neighbour(subject or fact.subject):
            rest = np.logical_and.reduce([everything, *masks[:index], *masks[index + 1 :]])
            block = table.blocks[subject][rest]
            gains = np.repeat(table.gains[rest], block.shape[1])
            net, lost, cases = (
                np.bincount(block.ravel(), each) for each in (gains, (-gains).clip(0), gains > 0)
            )
            belongs = (net > np.maximum(lost, MEMBER_GAIN)) & (
                cases >= (1 if subject == table.changed else 2)
            )
            members = [number] + [
                member
                for member in np.flatnonzero(belongs).tolist()
                if member != number and numbering.facts[member]._replace(values=fact.values) == fact
            ]
            members.sort(key=lambda member: -net[member])
            facts[index] = fact._replace(values=tuple(numbering.facts[n].values[0] for n in members))
            masks[index] = table.holds(subject, members)
    matched = np.logical_and.reduce([everything, *masks])
    narrow = table.gain(found.matched)
    value = narrow + CLASS_MEMBER_WORTH * (table.gain(matched) - narrow) - found.cost
    placed = (
        fact.about(subject or fact.subject) for fact, (subject, _, _) in zip(facts, chosen, strict=True)
    )
    return Conjunction(tuple(placed), value, found.cost, matched)
