import re

import pytest
from support import conllu, udtool

from rhparse import RhparseError
from rhparse.formats import conllu as writer
from rhparse.inputs.penn import read_penn
from rhparse.training.bracket_scores import BracketScores
from rhparse.training.evaluation import evaluate

# Several labels are wrong on purpose, and "e-mail" is cut as the tokeniser does not cut it.
GOLD = (
    conllu(
        "The/DT/2/det dog/NN/3/nsubj:pass chased/VBD/0/root a/DT/5/det cat/NN/3/iobj ././3/punct",
        "We/PRP/2/nsubj read/VBD/0/root e/NN/5/compound -/HYPH/3/punct mail/NN/2/obj "
        "at/IN/2/case home/NN/5/nmod",
    )
    .replace("\tcompound\t_\t_", "\tcompound\t_\tSpaceAfter=No")
    .replace("3\tpunct\t_\t_\n5", "3\tpunct\t_\tSpaceAfter=No\n5")
)
RAW = "The dog chased a cat . We read e-mail at home"


@pytest.mark.parametrize("mode", ["conllu", "text"])
def test_scores_equal_those_of_udeval(pipeline, tmp_path, mode):
    analyses = map(pipeline.analyse, pipeline.segments(GOLD if mode == "conllu" else RAW, mode))
    (tmp_path / "gold").write_text(GOLD)
    (tmp_path / "system").write_text("".join(writer.render(analysis, 1) for analysis in analyses))
    table = udtool("udeval", "-v", tmp_path / "gold", tmp_path / "system").stdout
    theirs = {
        name.lower(): float(f1) for name, f1 in re.findall(r"^(\w+) *\|.*?\|.*?\| *([\d.]+)", table, re.M)
    }
    ours = evaluate(pipeline, [("gold", GOLD)], mode)
    for name in ("sentences", "tokens", "words", "xpos", "uas", "las"):
        assert ours[name] == theirs[name], name
    assert 0 < ours["las"] < ours["uas"] < 100
    assert (ours["words"] < 100) == (mode == "text")


def test_coverage_ties_and_relations(toy):
    gold = conllu(
        "n/n/2/nsubj v/v/0/root n/n/2/obj p/p/5/case n/n/2/obl", "n/n/2/nsubj v/v/0/root", "p/p/0/root"
    )
    figures = evaluate(toy(), [("gold", gold)])
    assert (figures["full_parses"], figures["mean_ties"], figures["median_ties"]) == (66.67, 1.5, 1.5)
    assert (figures["uas"], figures["las"]) == (87.5, 87.5)
    assert figures["relations"]["obl"] == {"gold": 1, "precision": 0.0, "recall": 0.0, "f1": 0.0}


def test_bracket_scores_by_hand():
    gold = "( (S (NP-SBJ (X a) (X b)) (VP (X c) (NP (-NONE- *)) (PP-LOC (X d) (X e))) (. .)) )"
    system = "(ROOT (S (X a) (VP (X b) (X c)) (ADVP (X d) (X e) (X .))))"
    scores = BracketScores()
    scores.compare(next(read_penn(gold, "")), next(read_penn(system, "")))
    # Four gold brackets and three found. S matches; "d e" has the wrong label; "b c" crosses.
    assert scores.figures() == {
        "xpos": 83.33,
        "labelled_f1": 28.57,
        "unlabelled_f1": 57.14,
        "exact_match": 0.0,
        "crossing_brackets": 1.0,
        "no_crossing": 0.0,
    }


def test_penn_gold_is_parsed_and_scored(pipeline):
    figures = evaluate(pipeline, [("gold", "((S (NP (DT The) (NN dog))\n (VP (VBD barked)) (. .)))")])
    assert (figures["labelled_f1"], figures["exact_match"]) == (100, 100)


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["(S (X a)"], "closing bracket"),
        ([conllu("a")], "no valid HEAD"),
        ([""], "no sentence"),
        (["(X a)", GOLD], "mix"),
    ],
)
def test_bad_gold_is_refused(pipeline, texts, message):
    with pytest.raises(RhparseError, match=message):
        evaluate(pipeline, [("gold", text) for text in texts])
