"""CKY and unpacking against plain enumeration, on random grammars."""

from functools import cache
from random import Random

import pytest

from rhparse.core.encodings import best_word
from rhparse.core.paths import ParsePath
from rhparse.robust.forest import Cfg, Cky
from rhparse.robust.rules import CfgRule
from rhparse.robust.second_stage import log_probabilities
from rhparse.robust.unpacking import Ancestry, Unpacker

LENGTH = 4


class RandomWeights:
    def __init__(self, seed, grandparents):
        self.seed, self.grandparents = seed, grandparents
        self.of_rule = cache(
            lambda rule, above: Random(repr((seed, rule, above[:grandparents]))).uniform(-2, 1)
        )

    def relevant(self, ancestors):
        return ancestors[: self.grandparents]


def random_rules(random):
    """Only a phrase later in the alphabet can be a first child, so no unary rules make a cycle."""
    rules = []
    for parent, firsts in (("A", "Bxy"), ("B", "xy")):
        rules += [CfgRule(parent, False, "", child, "HEAD") for child in firsts]
        rules += [CfgRule(parent, True, after) for after in ("HEAD", "MOD")]
        rules += [
            CfgRule(parent, True, after, child, "MOD")
            for after in ("HEAD", "MOD")
            for child in random.sample("ABxy", 2)
        ]
    return rules


def enumerate_scores(rules, weights, words, symbol, start, end, above):
    if symbol.islower():
        return [0.0] if (end - start, words[start]) == (1, symbol) else []

    def onward(state, position):
        for rule in (rule for rule in rules if rule.state == state):
            own = weights.of_rule(rule, above)
            if not rule.child and position == end:
                yield own
            for middle in range(position + 1, end + 1) if rule.child else ():
                inside = enumerate_scores(
                    rules, weights, words, rule.child, position, middle, (symbol, *above)
                )
                yield from (
                    own + child + rest for child in inside for rest in onward(rule.next_state, middle)
                )

    return list(onward((symbol, False, ""), start))


@pytest.mark.parametrize("grandparents", range(4))
def test_n_best_is_exact(grandparents):
    sizes = []
    for seed in range(12):
        random = Random(seed)
        rules, words, weights = (
            random_rules(random),
            random.choices("xy", k=LENGTH),
            RandomWeights(seed, grandparents),
        )
        expected = sorted(enumerate_scores(rules, weights, words, "A", 0, LENGTH, ()), reverse=True)
        cfg = Cfg(rules)
        leaves = {(n, n + 1): {word: [ParsePath().of_word(0, best_word(n))]} for n, word in enumerate(words)}
        root = Cky(cfg, 10**6).parse(leaves, LENGTH, "A")
        ranked = (
            Unpacker(lambda *_: 0.0, 10**6).n_best(root, Ancestry((), cfg.rules, weights, {}), 40)
            if root
            else []
        )
        assert [score for score, _ in ranked] == pytest.approx(expected[:40])
        assert len({repr(tree) for _, tree in ranked}) == len(ranked)
        sizes.append(len(expected))
    assert max(sizes) > 40 and any(0 < size < 40 for size in sizes)


def test_every_edge_of_a_span_and_symbol_is_ranked():
    cfg = Cfg([CfgRule("A", False, "", "x", "HEAD"), CfgRule("A", True, "HEAD")])
    scores = {ParsePath().of_word(0, best_word(0)): score for score in (-1.0, 2.0, 0.5)}
    root = Cky(cfg, 100).parse({(0, 1): {"x": list(scores)}}, 1, "A")
    top = Ancestry((), cfg.rules, RandomWeights(0, 0), {})
    ranked = Unpacker(lambda edge, _: scores[edge], 100).n_best(root, top, 5)
    assert [scores[tree.children[0][1]] for _, tree in ranked] == [2.0, 0.5, -1.0]


def test_the_rarest_rule_of_a_unary_cycle_is_left_out():
    ends = [CfgRule(symbol, True, "HEAD") for symbol in "AB"]
    cfg = Cfg([*ends, *(CfgRule(parent, False, "", child, "HEAD") for parent, child in ("Bx", "AB", "BA"))])
    assert cfg.first_children == {"A": {"B"}, "B": {"x"}}


def test_probabilities_are_relative_frequencies_under_their_grandparents():
    noun, pronoun = (CfgRule("NP", False, "", child, "HEAD") for child in ("noun", "pronoun"))
    counts = {(noun, ("S",)): 1, (pronoun, ("S",)): 3, (noun, ("PP", "S")): 4}
    assert log_probabilities(counts, 0)[noun, ()] == pytest.approx(-0.470, abs=0.001)  # 5 in 8
    assert log_probabilities(counts, 1)[noun, ("S",)] == pytest.approx(-1.386, abs=0.001)  # 1 in 4
    assert log_probabilities(counts, 1)[noun, ("PP",)] == 0
