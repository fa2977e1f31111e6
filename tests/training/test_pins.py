from random import Random

import pytest
from support import dependencies, heads

import rhparse
from rhparse import commands


def parse(folder, text):
    return rhparse.load(folder).parse(text, input="tokens")[0]


def test_a_pin_steers_only_its_own_sentence(toy_project):
    folder = toy_project('pin "n v n p n" has obl(v, n@5)')
    pinned = parse(folder, "n v n p n")
    assert (heads(pinned), pinned.status) == ([2, 0, 2, 5, 2], "full")
    assert [child.category for child in pinned.tree.children] == ["GNP", "V", "GNP", "PP"]
    assert heads(parse(folder, "n v o p n")) == [2, 0, 2, 5, 3]


def test_a_pin_survives_an_edit_that_goes_against_it(toy_project):
    folder = toy_project('pin "n v n p n" has obl(v, n@5)  block FN1 MOD { test t { -1 if head.verb } }')
    assert heads(parse(folder, "n v n p n")) == [2, 0, 2, 5, 2]
    assert commands.check(project=folder)["problems"] == []


def test_a_pinned_tag_overrules_the_tagger_and_the_rules(toy_project):
    folder = toy_project('pin "n o" has v["o"]  layer fix { retag n back { match "o" } }')
    assert [token.xpos for token in parse(folder, "n o").tokens] == ["n", "v"]


def test_a_pin_that_cannot_be_met_is_imposed_and_reported(toy_project, caplog):
    folder = toy_project('pin "n v o" has iobj(n, o)')
    sentence = parse(folder, "n v o")
    assert (heads(sentence), sentence.tokens[2].deprel, sentence.status) == ([2, 0, 1], "iobj", "robust")
    assert "cannot meet the pin iobj(n, o)" in caplog.text
    assert "cannot meet" in commands.check(project=folder)["problems"][0]["message"]


@pytest.mark.parametrize("seed", range(10))
def test_pins_can_give_any_tree(toy_project, seed):
    random, words = Random(seed), ["d", "n", "v", "d", "n", "p", "n"]
    order = random.sample(range(1, 8), 7)
    wanted = {position: random.choice(order[:rank] or [0]) for rank, position in enumerate(order)}
    names = ["ROOT", *(f"{word}@{n}" for n, word in enumerate(words, 1))]
    claims = ", ".join(
        f"{'dep' if head else 'root'}({names[head]}, {names[n]})" for n, head in wanted.items()
    )
    folder = toy_project(f'pin "{" ".join(words)}" has {claims}')
    assert heads(parse(folder, " ".join(words))) == [wanted[n] for n in range(1, 8)]


def test_a_pin_with_a_missing_word_is_reported(toy_project):
    (problem,) = commands.check(project=toy_project('pin "n v" has obj(v, o)'))["problems"]
    assert "no word 'o'" in problem["message"]


@pytest.mark.parametrize(
    ("text", "want"), [("p n v d", []), ("v n n", []), ("n v o", ["iobj(n, o)"]), ("v n o", ["nmod(o, v)"])]
)
def test_a_pin_that_has_just_been_recorded_holds(toy_project, text, want):
    folder = toy_project()
    before = dependencies(parse(folder, text))
    commands.accept(text=text, want=want, project=folder, pin=True, input="tokens")
    assert commands.check(project=folder)["problems"] == []
    assert set(want or before) <= dependencies(parse(folder, text))


def test_a_pin_on_a_sentence_without_a_full_parse_contradicts_nothing(toy_project):
    assert commands.check(project=toy_project('pin "v n o" has nsubj(v, o), det(o, n)'))["problems"] == []
