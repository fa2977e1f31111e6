"""The engine against a brute-force enumerator, on seeded random grammars."""

from functools import cache
from random import Random

import pytest
from enumerator import all_parses, random_grammar
from support import analyse, leaves, pipeline_for, write_project

SEEDS = range(40)


@cache
def enumerated(seed):
    """Random sentences, each with all its parses."""
    random, grammar = Random(seed), random_grammar(seed)
    sentences = [random.choices("abcxrr", k=random.randint(1, 5)) for _ in range(20)]
    parsed = [(" ".join(words), all_parses(grammar, words)) for words in sentences]
    return [(text, parses) for text, parses in parsed if parses is not None]


def shape(tree):
    children = [(child.function, shape(child)) for child in tree.children]
    return (tree.category, tree.start, tree.end, children)


def contexted_scores(path):
    earlier = 0
    for step in path.steps():
        yield step.score - earlier - step.child().score if step.arc >= 0 else 0
        yield from contexted_scores(step.child())
        earlier = step.score


@pytest.fixture(scope="module", params=SEEDS)
def case(request, tmp_path_factory):
    grammar = random_grammar(request.param)
    folder = write_project(tmp_path_factory.mktemp("random"), grammar.text(), bare=True)
    return folder, enumerated(request.param)


@pytest.mark.parametrize("prune", ["none", "safe"])
def test_best_score_ties_and_low_attachment_match_enumeration(case, prune):
    folder, parsed = case
    pipeline = pipeline_for(folder, prune=prune, max_steps=10**8)
    for text, parses in parsed:
        analysis = analyse(pipeline, text)
        assert analysis.status == ("full" if parses else "robust"), text
        if parses:
            best = max(parse.score for parse in parses)
            tied = [parse for parse in parses if parse.score == best]
            lowest = min(parse.distance() for parse in tied)
            assert (analysis.score, analysis.ties) == (best, len(tied)), text
            assert shape(analysis.tree) in [parse.shape() for parse in tied if parse.distance() == lowest]


def test_safe_pruning_gives_the_tree_that_no_pruning_gives(case):
    folder, parsed = case
    safe, unpruned = (pipeline_for(folder, prune=prune, max_steps=10**8) for prune in ("safe", "none"))
    for text, parses in parsed:
        if parses:
            assert analyse(safe, text).tree == analyse(unpruned, text).tree, text


def test_n_best_match_enumeration(case):
    folder, parsed = case
    pipeline = pipeline_for(folder, prune="safe", n=4)
    for text, parses in parsed:
        if parses:
            found = [(-parse.score, parse.roots[0].distance) for parse in analyse(pipeline, text).ranked()]
            assert found == sorted((-parse.score, parse.distance()) for parse in parses)[:4], text


@pytest.mark.parametrize("prune", ["none", "safe", "paper"])
def test_invariants_hold_with_the_cache_on_and_off(case, prune):
    folder, parsed = case
    cached, uncached = (
        pipeline_for(folder, prune=prune, max_steps=10**8, caching=each) for each in (True, False)
    )
    for text, _ in parsed:
        one, other = analyse(cached, text), analyse(uncached, text)
        assert (one.tree, one.score, one.ties, one.status) == (
            other.tree,
            other.score,
            other.ties,
            other.status,
        )
        assert set(contexted_scores(one.roots[0])) <= {-1, 0, 1}
        assert leaves(one.tree) == list(one.tokens)
        assert [token.text for token in one.tokens] == text.split()
        assert [token.head for token in one.tokens].count(0) == 1


def test_the_random_grammars_exercise_ambiguity_and_every_score():
    parses = [found for seed in SEEDS for _, found in enumerated(seed)]
    assert sum(len(found) > 3 for found in parses) > 40
    assert sum(not found for found in parses) > 20
    assert {parse.score for found in parses for parse in found} >= {-2, -1, 0, 1, 2}
    runs = [text for seed in SEEDS for text, found in enumerated(seed) if found and "r r" in text]
    assert len(runs) > 40
