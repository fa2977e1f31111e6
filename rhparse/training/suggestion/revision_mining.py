"""Proposes revisions: for each route and relation, the conditions under which words gain by taking it."""

from collections.abc import Iterator, Sequence

import numpy as np

from rhparse.dsl.compiler import Grammar
from rhparse.pipeline.analysis import Analysis
from rhparse.training.suggestion.conjunctions import (
    PADDING,
    Conjunction,
    Gains,
    Mask,
    Numbering,
    Numbers,
    Table,
    conjunctions,
    padded,
)
from rhparse.training.suggestion.facts import Fact, Kind, WordFacts, lemma_of, other, tag_of
from rhparse.training.suggestion.proposals import Mined
from rhparse.training.suggestion.routes import (
    ANY,
    LEAPS,
    MARKERS,
    TO_THE_ROOT,
    WORD,
    Route,
    order,
    within,
)
from rhparse.training.suggestion.samples import HEAD_CREDIT, LOSS_WEIGHT, Sample, base

ROUTES = (
    Route(1),
    Route(2),
    Route(3),
    Route(1, 1),
    Route(1, 2),
    Route(2, 1),
    *(Route(1, leap=leap) for leap in LEAPS),
    Route(1, is_swap=True),
)
DISTANCES = (1, 2, 4)
# Of the rows that gain nothing, a table keeps a sample of this size.
MAX_IDLE_ROWS = 3000
NO_WORD = -1
# What it costs to turn one error into another: the rule reaches beyond its cause.
POINTLESS = 0.3
# How many of the dependents that a swap takes along count in its favour.
MAX_TAKEN = 1


class _Words:
    """All words of all samples in one numbering. Each array has a last entry for NO_WORD."""

    def __init__(self, samples: Sequence[Sample], parses: Sequence[Analysis]) -> None:
        self.labels: dict[str, int] = {}
        rows = []
        start = 0
        for sample, parse in zip(samples, parses, strict=True):
            tree, final = parse.revised, parse.columns
            last = len(tree.heads) - 1
            for n, wanted in enumerate(sample.wanted(parse)):
                rows.append(
                    (
                        start + tree.heads[n] - 1 if tree.heads[n] > 0 else NO_WORD,
                        start + final.heads[n] - 1 if final.heads[n] > 0 else NO_WORD,
                        start + wanted.head - 1 if wanted.head > 0 else NO_WORD,
                        self._number(tree.relations[n]),
                        self._number(wanted.relation),
                        start + n - 1 if n else NO_WORD,
                        start + n + 1 if n < last else NO_WORD,
                    )
                )
            start += last + 1
        table = np.array([*rows, (NO_WORD,) * 7], np.int32).T
        self.heads, final_heads, self.gold_heads, self.relations, self.gold_relations, before, after = table
        self.steps = {"previous": before, "next": after}
        self.count = len(rows)
        lengths = [len(sample.segment.words) for sample in samples]
        roots = np.repeat([*np.flatnonzero(self.heads[:-1] == NO_WORD), NO_WORD], [*lengths, 1])
        self._leaps = self.steps | {f"{step}.head": self.heads[words] for step, words in self.steps.items()}
        self._leaps[TO_THE_ROOT] = roots.astype(np.int32)
        self.weights = np.repeat([*(sample.weight for sample in samples), 0], [*lengths, 1])
        self.credit = self.credit_for(np.arange(self.count + 1, dtype=np.int32), final_heads, self.relations)
        self._final_heads = final_heads
        self._by_head = np.argsort(self.heads[:-1], kind="stable").astype(np.int32)
        self._sorted_heads = self.heads[self._by_head]

    def _number(self, relation: str) -> int:
        return self.labels.setdefault(base(relation), len(self.labels))

    def credit_for(self, words: Numbers, heads: Numbers, relations: Numbers | int) -> Gains:
        shares = np.where(self.gold_relations[words] == relations, 1, HEAD_CREDIT)
        return np.asarray((self.gold_heads[words] == heads) * shares, np.float32)

    def gain(self, words: Numbers, heads: Numbers, relations: Numbers | int) -> Gains:
        change = self.credit_for(words, heads, relations) - self.credit[words]
        is_moved = (heads != self._final_heads[words]) | (relations != self.relations[words])
        change = np.where(change < 0, LOSS_WEIGHT * change, change - POINTLESS * (is_moved & (change == 0)))
        return np.asarray(change * self.weights[words], np.float32)

    def dependents(self, heads: Numbers) -> tuple[Numbers, Numbers]:
        """Every dependent of each of these words: the index of its head among them, and the word."""
        starts, ends = (np.searchsorted(self._sorted_heads, heads, side) for side in ("left", "right"))
        indexes = np.repeat(np.arange(len(heads), dtype=np.int32), ends - starts)
        offsets = np.arange(len(indexes)) - np.searchsorted(indexes, indexes)
        return indexes, self._by_head[starts[indexes] + offsets]

    def along(self, route: Route) -> Numbers:
        """Each way of taking the route, as a row of its words. A word's nearest new head comes first."""
        rows = np.arange(self.count, dtype=np.int32)[:, None]
        for _ in range(route.ups):
            rows = self._extended(rows, self.heads[rows[:, -1]])
        for _ in range(route.downs):
            indexes, dependents = self.dependents(rows[:, -1])
            rows = self._extended(rows[indexes], dependents)
        if route.leap:
            rows = self._extended(rows, self._leaps[route.leap][rows[:, 0]])
            rows = rows[self.heads[rows[:, -1]] != rows[:, 0]]
        return np.asarray(rows[np.lexsort((abs(rows[:, -1] - rows[:, 0]), rows[:, 0]))])

    def _extended(self, rows: Numbers, words: Numbers) -> Numbers:
        is_new = (words != NO_WORD) & (rows != words[:, None]).all(axis=1)
        return np.asarray(np.column_stack([rows, words])[is_new])


class RevisionMiner:
    """It serves one set of parses, whose dependencies may change between its calls."""

    def __init__(self, grammar: Grammar, samples: Sequence[Sample], parses: Sequence[Analysis]) -> None:
        self._samples = samples
        self._numbering = Numbering(grammar)
        facts = WordFacts(grammar)
        readings = [reading for parse in parses for reading in parse.derived.readings]
        self._own = padded([*(self._numbering.of(facts.of(reading)) for reading in readings), []])
        self._as_neighbour = padded(
            [
                *(
                    self._numbering.of([tag_of(reading), lemma_of(reading), *facts.parts(reading)])
                    for reading in readings
                ),
                [],
            ]
        )
        self._in_trees: dict[int, tuple[Analysis, list[list[int]]]] = {}

    def mine(self, parses: Sequence[Analysis], min_support: int, min_value: float) -> list[Mined]:
        """The most promising first."""
        words = _Words(self._samples, parses)
        in_tree = padded([*(row for n, parse in enumerate(parses) for row in self._in_tree(n, parse)), []])
        described = np.hstack([self._own, in_tree])
        found = [
            mined
            for route in ROUTES
            for mined in self._along(route, words, described, min_support, min_value)
        ]
        return sorted(found, key=lambda mined: -mined.value)

    def _in_tree(self, number: int, parse: Analysis) -> list[list[int]]:
        if number not in self._in_trees or self._in_trees[number][0] is not parse:
            tree = parse.revised
            facts = [{Fact(Kind.RELATION, (base(relation),)): None} for relation in tree.relations]
            for reading, head, relation in zip(
                tree.readings, tree.heads, map(base, tree.relations), strict=True
            ):
                if head > 0 and relation.isidentifier():
                    facts[head - 1][Fact(Kind.DEPENDENT, (relation,))] = None
                    if relation in MARKERS:
                        facts[head - 1][Fact(Kind.FUNCTION_WORD, (reading.key,), relation=relation)] = None
            self._in_trees[number] = parse, list(map(self._numbering.of, facts))
        return self._in_trees[number][1]

    def _along(
        self, route: Route, words: _Words, described: Numbers, min_support: int, min_value: float
    ) -> Iterator[Mined]:
        rows = words.along(route)
        moved, target = (rows[:, 1], rows[:, 0]) if route.is_swap else (rows[:, 0], rows[:, -1])
        is_wanted = (words.gold_heads[moved] == target) & (words.credit[moved] < 1)
        names = list(words.labels)
        for label in np.flatnonzero(
            np.bincount(words.gold_relations[moved[is_wanted]]) >= min_support
        ).tolist():
            is_mended = is_wanted & (words.gold_relations[moved] == label)
            alike = rows[np.isin(words.relations[rows[:, 0]], words.relations[rows[is_mended, 0]])]
            gains = (
                _swap_gains(words, alike, label)
                if route.is_swap
                else words.gain(alike[:, 0], alike[:, -1], label)
            )
            if gains.clip(0).sum() < min_value:
                continue
            alike, gains = _sampled(alike, gains, route.downs > 0)
            table = self._table(route, words, described, alike, gains)
            for rule in conjunctions(table, min_support, min_value):
                matched = alike[table.effective(rule.matched)]
                facts = _with_relations(rule, words.relations[matched[:, 0]], table, names)
                taking = _taken(words, matched, names) if route.is_swap else ()
                # A word that keeps its relation keeps the subtype too.
                keeps = facts[0].values == (names[label],) and not route.is_swap and route != Route(1)
                if facts[0].values:
                    yield Mined(route.revision(names[label], facts, taking, keeps), rule.value, rule.cost)

    def _table(self, route: Route, words: _Words, described: Numbers, rows: Numbers, gains: Gains) -> Table:
        by_name = dict(zip(route.names, rows.T, strict=True))
        blocks = {name: described[positions] for name, positions in by_name.items()}
        conditions: list[tuple[Fact, Mask]] = []
        for step, neighbours in words.steps.items():
            for name in dict.fromkeys((WORD, route.names[-1])):
                blocks[f"{name}.{step}"] = self._as_neighbour[neighbours[by_name[name]]]
            edge = other(f"not {WORD}.{step} exists")
            conditions.append((edge, neighbours[by_name[WORD]] == NO_WORD))
        for first, second in route.pairs:
            offsets = by_name[second] - by_name[first]
            conditions += [(order(first, second), offsets > 0), (order(second, first), offsets < 0)]
            conditions += [(within(most, first, second), abs(offsets) <= most) for most in DISTANCES]
        numbers = self._numbering.of(fact for fact, _ in conditions)
        blocks[""] = np.where(np.column_stack([mask for _, mask in conditions]), numbers, PADDING)
        # A wrong swap spoils several dependencies, so one case puts no word in a swap's class.
        changed = None if route.is_swap else WORD
        return Table(self._numbering, blocks, gains, rows[:, 0] if route.downs else None, changed)


def _swap_gains(words: _Words, rows: Numbers, label: int) -> Gains:
    """Which dependents the word takes along is settled later, so here it takes just those that gain."""
    word, head = rows.T
    gains = words.gain(word, words.heads[head], words.relations[head]) + words.gain(head, word, label)
    indexes, siblings = words.dependents(head)
    taken = words.gain(siblings, word[indexes], words.relations[siblings]).clip(0)
    # They count only where the swap itself is right, or it would be taken for their sake alone.
    is_right = words.credit_for(head, word, label) == 1
    along = np.bincount(indexes, taken, len(rows)).clip(max=MAX_TAKEN)
    return np.asarray(
        np.where(is_right, gains + along, np.minimum(gains, -POINTLESS * words.weights[word])), np.float32
    )


def _taken(words: _Words, rows: Numbers, names: list[str]) -> tuple[str, ...]:
    indexes, siblings = words.dependents(rows[:, 1])
    is_other = siblings != rows[indexes, 0]
    indexes, siblings = indexes[is_other], siblings[is_other]
    relations = words.relations[siblings]
    credit = words.credit_for(siblings, rows[indexes, 0], relations) - words.credit[siblings]
    net = np.bincount(relations, credit * words.weights[siblings])
    if (net > 0).any() and (net >= 0).all():
        return (ANY,)
    return tuple(sorted(names[number] for number in np.flatnonzero(net > 0)))


def _with_relations(
    rule: Conjunction, relations: Numbers, table: Table, names: list[str]
) -> tuple[Fact, ...]:
    """Its facts, after one that keeps it to the relations that gain by it."""
    net = np.bincount(relations, table.gains[table.effective(rule.matched)])
    gaining = Fact(Kind.RELATION, tuple(sorted(names[number] for number in np.flatnonzero(net > 0))), WORD)
    return gaining, *(fact for fact in rule.facts if (fact.kind, fact.subject) != (Kind.RELATION, WORD))


def _sampled(rows: Numbers, gains: Gains, has_contests: bool) -> tuple[Numbers, Gains]:
    """All rows of the words that can gain, and a sample of the others that stands for them all."""
    can_gain = np.isin(rows[:, 0], rows[gains > 0, 0])
    is_idle = ~can_gain & (np.isin(rows[:, 0], rows[gains < 0, 0]) if has_contests else gains < 0)
    every = 1 + np.count_nonzero(is_idle) // MAX_IDLE_ROWS
    kept = can_gain | (is_idle & (rows[:, 0] % every == 0))
    return rows[kept], np.where(can_gain, gains, gains * every)[kept].astype(np.float32)
