"""What the models learn decides the tree: two treebanks teach opposite answers for the same input."""

import gzip
import json
from itertools import product

import pytest
from support import TOY, analyse, conllu, heads, pipeline_for, write_project

from rhparse.build.commands import build_robust
from rhparse.robust.model import MODEL_FILE

# A subject may not be odd, so nothing that begins with "o" has a full parse.
RULES = TOY.replace("start: GNP as SUBJ", "start: GNP[not odd] as SUBJ")
HIGH, LOW = (
    "n/n/2/nsubj v/v/0/root n/n/2/obj p/p/5/case n/n/2/obl",
    "n/n/2/nsubj v/v/0/root n/n/2/obj p/p/5/case n/n/3/nmod",
)
SUBJECT_WITH_MODIFIER = "n/n/4/nsubj p/p/3/case n/n/1/nmod v/v/0/root n/n/4/obj"
NO_OBJECT = "n/n/2/nsubj v/v/0/root p/p/4/case n/n/2/obl"


def trained(folder, sentences):
    project = write_project(folder, RULES, bare=True)
    build_robust(project, [("gold.conllu", conllu(*sentences))], None, "builtin", 1, None)
    return project


def varied(sentence):
    """Edges are drawn at random by a sentence's text, so copies of one would all teach the same few."""
    return [sentence.replace("n/n/", "{}/n/").format(*nouns) for nouns in product("nN", repeat=3)] * 8


def edit_model(project, edit):
    record = json.loads(gzip.decompress((project / MODEL_FILE).read_bytes()))
    edit(record)
    (project / MODEL_FILE).write_bytes(gzip.compress(json.dumps(record).encode()))


def parse(project, strategy, text, **options):
    analysis = analyse(pipeline_for(project, robust=strategy, **options), text)
    assert analysis.strategy == strategy
    return analysis


@pytest.mark.parametrize("strategy", ["model1", "model2"])
@pytest.mark.parametrize(("head", "fragments"), [(1, ["n p n", "d"]), (4, ["n", "p n", "d"])])
def test_the_models_of_fragments_learn_where_to_cut(tmp_path, strategy, head, fragments):
    project = trained(tmp_path, [f"n/n/0/root p/p/3/case n/n/{head}/nmod d/d/1/dep"] * 40)
    assert [child.text for child in parse(project, strategy, "n p n d").tree.children] == fragments


def test_confidence_follows_the_treebank(tmp_path):
    def confidence(name, sentence):
        tree = parse(trained(tmp_path / name, varied(sentence)), "shortest-path", "o v n p n").tree
        return next(child.confidence for child in tree.children if child.text == "n p n")

    assert confidence("high", HIGH) < 0.3 < 0.7 < confidence("low", LOW)


@pytest.mark.parametrize(("gold", "other", "head"), [(HIGH, SUBJECT_WITH_MODIFIER, 2), (LOW, NO_OBJECT, 3)])
def test_the_backbones_weights_outrank_the_frequencies_of_its_rules(tmp_path, gold, other, head):
    project = trained(tmp_path, [gold] * 30 + [other] * 60 + [HIGH, LOW] * 6)
    # What is left are the weights of rules under their grandparents.
    edit_model(project, lambda record: record.update(frequency_weight=0, score_weight=0))
    assert heads(parse(project, "backbone", "o v n p n"))[4] == head


def test_the_backbone_weighs_a_rule_under_its_grandparents_or_fails(tmp_path):
    project = trained(tmp_path, [HIGH, LOW] * 6)
    weights = [["GNP", True, "HEAD", "PP", "MOD", -1], ["GNP", True, "HEAD", "PP", "MOD", 5, "S"]]
    edit_model(project, lambda record: record.update(frequency_weight=0, score_weight=0, ranking=weights))
    text = "o v n p n"
    assert [heads(parse(project, name, text))[4] for name in ("backbone", "backbone:0")] == [3, 2]
    # However small the budget, the tree that is called the backbone's has had its grandparents.
    for budget in range(20, 120, 4):
        analysis = analyse(pipeline_for(project, robust="backbone", max_steps=budget), text)
        assert analysis.strategy != "backbone" or heads(analysis)[4] == 3


def test_a_model_of_format_1_still_works(tmp_path):
    def as_format_1(record):
        del record["fragment_rules"], record["fragment_facts"]
        record["format"] = 1

    project = trained(tmp_path, varied(HIGH))
    edit_model(project, as_format_1)
    for strategy in ("model1", "model2"):
        assert "n p n" not in [child.text for child in parse(project, strategy, "o v n p n").tree.children]
    for strategy in ("backbone", "pcfg", "hybrid"):
        assert heads(parse(project, strategy, "o v n p n")) == [2, 0, 2, 5, 2]
