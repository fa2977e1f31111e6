"""Projects made with release 0.1.0 load, and their own rules and models take effect."""

import json
import shutil
from pathlib import Path

import pytest
from support import dependencies, run, write_project

import rhparse
from rhparse import commands

HERE = Path(__file__).parent
BAKERY, ESPERANTO, DATA = HERE / "projects" / "bakery", HERE / "projects" / "esperanto", HERE / "data"
MODELS = ("tagger.npz", "open-class.tsv", "robust.json.gz")
STRATEGIES = """chunks retag stitch retry longest-edge fewest-chunks shortest-path model1 model2 backbone
bridging pacman pcfg hybrid"""


@pytest.fixture(scope="module", params=["own models", "built-in models"])
def bakery(request, tmp_path_factory):
    if request.param == "own models":
        return BAKERY
    copy = tmp_path_factory.mktemp("release") / "bakery"
    return shutil.copytree(BAKERY, copy, ignore=shutil.ignore_patterns(*MODELS))


def test_the_projects_examples_suites_and_pins_hold(bakery):
    result = commands.check(project=bakery)
    # The built-in examples need the built-in models and tests.
    assert [each for each in result["problems"] if each["place"]["file"].startswith(str(bakery))] == []
    assert result["known_failures"] >= 1


def test_its_tests_fire(bakery):
    explanation = json.dumps(commands.explain("The dough ⇒ a loaf", project=bakery))
    assert all(name in explanation for name in ("yields_bread", "whole_recipe", "sees_everything"))


def test_its_pin_suggested_rule_and_mappings_take_effect(bakery):
    text = "She glazed the bun with a brush. They sold the bagel in the shop."
    pinned, suggested = rhparse.load(bakery).parse(text)
    assert {"nmod(bun, brush)", "obj:baked(glazed, bun)"} <= dependencies(pinned)
    assert "obl(sold, shop)" in dependencies(suggested)
    assert "Baked=Yes" in suggested.tokens[3].feats


def test_its_tagger_still_knows_its_training_sentences():
    gold = (DATA / "bakery.conllu").read_text(encoding="utf-8")
    tags = [line.split("\t")[4] for line in gold.splitlines() if "\t" in line]
    parser = rhparse.load(BAKERY)
    found = [token.xpos for each in parser.parse(gold, input="conllu") for token in each.tokens]
    assert sum(one == other for one, other in zip(found, tags, strict=True)) >= 0.95 * len(tags)
    # It has never seen an adverb, which shows that it is this model that runs.
    assert parser.parse("We baked very slowly.")[0].tokens[3].xpos != "RB"


@pytest.mark.parametrize("strategy", STRATEGIES.split())
def test_its_robust_model_serves_each_strategy(strategy):
    (sentence,) = rhparse.load(ESPERANTO, robust=strategy).parse("En la domo la kato.")
    assert sentence.status == "robust" and [token.head for token in sentence.tokens].count(0) == 1


def test_its_robust_model_outlives_changes_to_the_built_in_networks():
    (sentence,) = rhparse.load(BAKERY, robust="backbone,pcfg,hybrid").parse("the the ⇒ ⇒ with baked the")
    assert sentence.status == "robust" and [token.head for token in sentence.tokens].count(0) == 1


def test_the_bare_project_passes_its_check():
    result = commands.check(project=ESPERANTO)
    assert (result["problems"], result["notes"], result["examples"]) == ([], [], 10)


@pytest.mark.parametrize("name", ["conllu", "ptb", "json"])
def test_the_bare_project_gives_the_output_that_it_gave(name):
    lines = run("parse", DATA / "esperanto.txt", "--project", ESPERANTO, "--format", name).stdout.splitlines()
    released = (DATA / f"esperanto-parsed.{name}").read_text(encoding="utf-8").splitlines()
    if name == "json":
        for old, new in zip(map(json.loads, released), map(json.loads, lines), strict=True):
            assert old.keys() <= new.keys()
            assert all(old[key] == new[key] for key in ("text", "status", "score", "ties", "rank"))
            assert all(a.items() <= b.items() for a, b in zip(old["tokens"], new["tokens"], strict=True))
    else:
        # CoNLL-U may gain comments, and items in its last column.
        old, new = ([line.rsplit("\t", 1)[0] for line in each] for each in (released, lines))
        assert [line for line in new if line in old] == old


@pytest.mark.parametrize(
    ("declaration", "room"),
    [("flag @", 124), ("function @", 124), ("register @", 9), ('bar @ { match "zzz" }', 58)],
)
def test_a_project_that_took_all_the_room_still_has_it(tmp_path, declaration, room):
    rules = "\n".join(declaration.replace("@", f"own_{number}") for number in range(room))
    assert rhparse.load(write_project(tmp_path, rules)).parse("It rained.")[0].status == "full"
