# cython: boundscheck=True, wraparound=True
"""The exact n best derivations of a forest, when a rule's weight depends on the phrases above it.

A first pass finds each node's best score in each context that reaches it. The next best are then drawn out
lazily, as in the selective unpacking of Carroll and Oepen (2005).
"""

from collections.abc import Callable
from heapq import heapify, heappop, heappush
from typing import Protocol

from attrs import Factory, define, frozen

from rhparse.core.paths import ParsePath
from rhparse.robust.chart import OutOfSteps
from rhparse.robust.forest import ForestNode, Way
from rhparse.robust.rules import Ancestors, CfgRule, below

IMPOSSIBLE = -1e30
# As in the overlay parser: what reads a tree is recursive.
MAX_DEPTH = 150


class RuleWeights(Protocol):
    def of_rule(self, rule: CfgRule, ancestors: Ancestors) -> float: ...

    def relevant(self, ancestors: Ancestors) -> Ancestors:
        """The nearest ancestors, as far as any weight here or below depends on them."""


@frozen
class Derivation:
    """A phrase that context-free rules built. Each child has a function."""

    category: str
    children: list[tuple[str, "Derivation | ParsePath"]]


class Ancestry:
    """The ancestors of a phrase, with what has been looked up for them."""

    def __init__(
        self,
        ancestors: Ancestors,
        rules: list[CfgRule],
        weights: RuleWeights,
        known: dict[Ancestors, "Ancestry"],
    ) -> None:
        self.ancestors = ancestors
        self.rules = rules
        self.weights = weights
        self.known = known
        self.rule_weights: dict[int, float] = {}
        self.inner: dict[int, Ancestry] = {}
        # Last, and only if no other thread has been quicker.
        known.setdefault(ancestors, self)

    def weight(self, rule: int) -> float:
        weight = self.rule_weights.get(rule)
        if weight is None:
            weight = self.rule_weights[rule] = self.weights.of_rule(self.rules[rule], self.ancestors)
        return weight

    def inside(self, rule: int) -> "Ancestry":
        """The context of the child that a rule adds."""
        inner = self.inner.get(rule)
        if inner is None:
            ancestors = self.weights.relevant(below(self.ancestors, self.rules[rule].category))
            if ancestors not in self.known:
                Ancestry(ancestors, self.rules, self.weights, self.known)
            inner = self.inner[rule] = self.known[ancestors]
        return inner


# Minus the score, the number of a way or a leaf's edge, and the ranks of its left and right parts.
Choice = tuple[float, int, int, int]


@define
class Ranking:
    candidates: list[Choice]
    found: list[Choice] = Factory(list)
    # How many of those found have had their successors added to the candidates.
    followed: int = 0


class Unpacker:
    def __init__(self, weigh_leaf: Callable[[ParsePath, Ancestors], float], max_steps: int) -> None:
        self.weigh_leaf = weigh_leaf
        self.steps = 0
        self.max_steps = max_steps
        self.depth = 0
        self.rankings: dict[tuple[ForestNode, Ancestry], Ranking] = {}

    def n_best(self, root: ForestNode, top: Ancestry, n: int) -> list[tuple[float, Derivation | ParsePath]]:
        ranked: list[tuple[float, Derivation | ParsePath]] = []
        while len(ranked) < n and (score := self.score_at(root, top, len(ranked))) > IMPOSSIBLE:
            ranked.append((score, self.derivation(root, top, len(ranked))))
        return ranked

    def best(self, node: ForestNode | None, context: Ancestry) -> float:
        if node is None:
            return 0.0
        known = node.best.get(context)
        if known is not None:
            return known
        # A long sentence is too deep for recursion, so the parts are scored first.
        agenda = [(node, context, False)]
        while agenda:
            part, above, is_ready = agenda.pop()
            if above in part.best:
                continue
            if is_ready:
                part.best[above] = self.highest(part, above)
                continue
            self.spend(len(part.edges or part.ways))
            agenda.append((part, above, True))
            for way in part.ways:
                if above.weight(way.rule) > IMPOSSIBLE / 2:
                    if way.left is not None and above not in way.left.best:
                        agenda.append((way.left, above, False))
                    if way.right is not None and above.inside(way.rule) not in way.right.best:
                        agenda.append((way.right, above.inside(way.rule), False))
        return node.best[context]

    def highest(self, node: ForestNode, context: Ancestry) -> float:
        best = IMPOSSIBLE
        for edge in node.edges or ():
            best = max(best, self.weigh_leaf(edge, context.ancestors))
        for way in node.ways:
            best = max(best, self.best_by(way, context))
        return best

    def best_by(self, way: Way, context: Ancestry) -> float:
        score = context.weight(way.rule)
        if score > IMPOSSIBLE / 2:
            score += self.best(way.left, context)
        if score > IMPOSSIBLE / 2 and way.right is not None:
            score += self.best(way.right, context.inside(way.rule))
        return score if score > IMPOSSIBLE / 2 else IMPOSSIBLE

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > self.max_steps:
            raise OutOfSteps

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise OutOfSteps

    def score_at(self, node: ForestNode | None, context: Ancestry, rank: int) -> float:
        if rank == 0:
            return self.best(node, context)
        self.descend()
        choice = None if node is None else self.choice(node, context, rank)
        self.depth -= 1
        return -choice[0] if choice else IMPOSSIBLE

    def choice(self, node: ForestNode, context: Ancestry, rank: int) -> Choice | None:
        if (node, context) not in self.rankings:
            scores = [self.weigh_leaf(edge, context.ancestors) for edge in node.edges or ()]
            scores += [self.best_by(way, context) for way in node.ways]
            candidates = [(-score, number, 0, 0) for number, score in enumerate(scores)]
            heapify(candidates)
            self.rankings[node, context] = Ranking(candidates)
        ranking = self.rankings[node, context]
        while len(ranking.found) <= rank:
            if node.ways and ranking.followed < len(ranking.found):
                self.spend(1)
                ranking.followed += 1
                _, number, left, right = ranking.found[-1]
                self.propose(ranking, node, context, (number, left + 1, right))
                # So each pair of ranks is reached in one way only.
                if left == 0:
                    self.propose(ranking, node, context, (number, 0, right + 1))
            if not ranking.candidates or -ranking.candidates[0][0] < IMPOSSIBLE / 2:
                return None
            ranking.found.append(heappop(ranking.candidates))
        return ranking.found[rank]

    def propose(
        self, ranking: Ranking, node: ForestNode, context: Ancestry, ranks: tuple[int, int, int]
    ) -> None:
        number, left, right = ranks
        way = node.ways[number]
        score = context.weight(way.rule) + self.score_at(way.left, context, left)
        score += self.score_at(way.right, context.inside(way.rule), right)
        heappush(ranking.candidates, (-score, number, left, right))

    def derivation(self, node: ForestNode, context: Ancestry, rank: int) -> Derivation | ParsePath:
        if node.edges is not None:
            chosen = self.choice(node, context, rank)
            assert chosen is not None
            return node.edges[chosen[1]]
        self.descend()
        children = []
        part: ForestNode | None = node
        while part is not None and (choice := self.choice(part, context, rank)):
            way = part.ways[choice[1]]
            if way.right is not None:
                child = self.derivation(way.right, context.inside(way.rule), choice[3])
                children.append((context.rules[way.rule].function, child))
            part, rank = way.left, choice[2]
        self.depth -= 1
        return Derivation(context.rules[node.ways[0].rule].category, children[::-1])
