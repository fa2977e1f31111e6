"""Cuts, offers, bracketings and labels: the choices that tests decide outside the networks."""

from itertools import product
from random import Random

import pytest
from support import analyse, dependencies, heads

from rhparse import GrammarError
from rhparse.pipeline import choices
from rhparse.pipeline.constraints import Constraints, Dependency

COMPOUNDS = """
form "a" "b" "c" "e" "f" as n
function COMP  function OBJ2  relation OBJ2 { "iobj" }
layer compounds before chunks { chunk NP compound { match D? as DET N+ as COMP N as HEAD } }
extend network S { object: GNP as OBJ2 -> end }
"""
PLAIN = COMPOUNDS + 'relation COMP { "compound" }'
CUTS = PLAIN + "layer cuts { offer cut between_nouns { match N if next.noun } }"
BRACKETS = PLAIN + "brackets in NP { COMP } as N"


def test_an_offered_cut_loses_until_one_test_speaks_for_it(toy):
    assert heads(analyse(toy(CUTS), "n v a b c")) == [2, 0, 5, 5, 2]
    test = 'block OFFER between_nouns { test after_b { +1 if head is "b" } }'
    cut = analyse(toy(CUTS + test), "n v a b c")
    assert (heads(cut), cut.score) == ([2, 0, 4, 2, 2], 1)
    assert [(option.position, option.score) for option in choices.offers(cut)] == [(2, 0), (3, 1)]
    assert heads(analyse(toy(CUTS + test, preferences=False), "n v a b c")) == [2, 0, 5, 5, 2]


def test_an_offer_gives_the_only_parse_unless_a_test_withholds_it(toy):
    rules = CUTS + "extend network S { start: GNP as MOD -> one  one: GNP as HEAD -> end }"
    assert analyse(toy(rules), "a b").status == "full"
    assert (
        analyse(toy(rules + "block OFFER between_nouns { test never { -1 otherwise } }"), "a b").status
        != "full"
    )


def test_each_rule_that_offers_a_cut_is_heard(toy):
    rules = CUTS + "block OFFER between_nouns { test never { -1 otherwise } }"
    rules += ' layer own { offer cut after_a { match "a" } }  block OFFER after_a { test t { +1 otherwise } }'
    assert heads(analyse(toy(rules), "n v a b")) == [2, 0, 2, 2]


def test_a_withheld_offer_is_still_within_reach_of_a_pin(toy):
    rules = CUTS + "block OFFER between_nouns { test never { -1 otherwise } }"
    assert not analyse(toy(rules), "n v a b").pieces[0].off_best_chunks
    pinned = analyse(toy(rules + ' pin tokens "n v a b" has obj(v, a)'), "n v a b")
    assert (heads(pinned), pinned.status) == ([2, 0, 2, 2], "full")


def test_a_test_makes_an_off_best_tag_win(toy):
    rules = PLAIN + 'form "x" as n  form "x" as p '
    assert analyse(toy(rules), "n v a x b").tokens[3].xpos == "n"
    assert (
        analyse(toy(rules + 'block OFFER p { test t { +1 if head.next is "b" } }'), "n v a x b")
        .tokens[3]
        .xpos
        == "p"
    )


def test_a_cut_that_is_not_offered_always_holds(toy):
    pipeline = toy(PLAIN + 'layer cuts { cut after_a { match "a" } }')
    assert heads(analyse(pipeline, "n v a b c")) == [2, 0, 2, 5, 2]


def test_the_chunkers_bracketing_stands_until_a_test_speaks(toy):
    grouped = BRACKETS + ' layer groups before compounds { chunk N pair { match "a" as COMP "b" as HEAD } }'
    assert heads(analyse(toy(BRACKETS), "d a b c v")) == [4, 4, 4, 5, 0]
    assert heads(analyse(toy(grouped), "d a b c v")) == [4, 3, 4, 5, 0]
    joined = analyse(toy(BRACKETS + ' block FN1 COMP { test t { +1 if head is "b" } }'), "d a b c v")
    assert (heads(joined), joined.score) == ([4, 3, 4, 5, 0], 0)
    assert [child.text for child in joined.tree.find("NP").children] == ["d", "a b", "c"]
    assert [option.score for option in choices.bracketings(joined)[1]] == [1, 0]
    parted = toy(grouped + ' block FN1 COMP { test t { -1 if head is "b" } }')
    assert heads(analyse(parted, "d a b c v")) == [4, 4, 4, 5, 0]


def projective_bracketings(count):
    for chosen in product(*(range(n + 1, count) for n in range(count - 1))):
        if all(chosen[inner] <= chosen[n] for n in range(count - 1) for inner in range(n + 1, chosen[n])):
            yield chosen


@pytest.mark.parametrize("seed", range(6))
def test_the_bracketing_is_the_best_of_all_that_can_be_listed(toy, seed):
    random, words = Random(seed), "abcef"
    table = {pair: random.choice([-1, 0, 0, 1]) for pair in product(words, repeat=2)}
    clauses = " ".join(
        f'{value} if ref is "{ref}" and head is "{head}"' for (ref, head), value in table.items()
    )
    pipeline = toy(BRACKETS + f" block FN1 COMP {{ test t {{ {clauses} }} }}")
    for _ in range(30):
        run = random.choices(words, k=random.randint(2, 6))

        def worth(chosen, run=run):
            score = sum(table[run[n], run[head]] for n, head in enumerate(chosen))
            return score, chosen.count(len(run) - 1), -sum(head - n for n, head in enumerate(chosen))

        analysis = analyse(pipeline, " ".join(run) + " v")
        found = tuple(head - 1 for head in heads(analysis)[: len(run) - 1])
        listed = list(projective_bracketings(len(run)))
        assert found in listed
        assert worth(found) == max(map(worth, listed))
        wanted = random.choice(listed)
        gold = [Dependency("compound", head + 1, n + 1) for n, head in enumerate(wanted)]
        assert all(map(pipeline.steer(analysis.segment, Constraints(gold)).meets, gold))


LABELS = COMPOUNDS + 'relation COMP { "compound" or "amod" or "flat" }'


def test_the_first_label_stands_until_a_test_speaks(toy):
    assert "compound(b, a)" in dependencies(analyse(toy(LABELS), "a b v"))
    rules = (
        LABELS + 'block LABEL COMP { test t { +1 if relation is "flat" and ref is "a" '
        '-1 if relation is "compound" } }'
    )
    analysis = analyse(toy(rules), "a c b v")
    assert {"flat(b, a)", "amod(b, c)"} <= dependencies(analysis)
    scores = [(option.label, option.score) for option in choices.labels(analysis)[0]]
    assert scores == [("compound", -1), ("amod", 0), ("flat", 1)]


def test_a_pin_can_have_any_label_on_offer(toy):
    analysis = analyse(toy(LABELS + ' pin tokens "a b v" has amod(b, a)'), "a b v")
    assert ("amod(b, a)" in dependencies(analysis), analysis.status) == (True, "full")


def test_a_line_that_offers_nothing_is_beyond_the_tests(toy):
    rules = 'extend relation COMP { "nmod" if ref is "a" }'
    rules += 'block LABEL COMP { test t { +1 if relation is "flat" } }'
    assert {"nmod(b, a)", "flat(b, c)"} <= dependencies(analyse(toy(LABELS + rules), "a c b v"))


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("block OFFER between_nuns { }", "Did you mean 'between_nouns'"),
        ("block OFFER { }", "chosen by the rule or the tag"),
        ("block OFFER n { test t { +1 if seen OBJ } }", "not known in a test of an offer"),
        ("brackets in GNP { COMP } as N", "built by a network"),
        ("brackets in NP { HEAD } as N", "cannot be regrouped"),
        ('upos { "NOUN" or "VERB" }', "only a relation can offer"),
        ('punctuation { pairs "()" }', "a pair is two marks"),
        ('punctuation { stops "full stop" }', "unknown tag 'full stop'"),
    ],
)
def test_mistakes_are_named(toy, rules, message):
    with pytest.raises(GrammarError, match=message):
        toy(CUTS + rules)
