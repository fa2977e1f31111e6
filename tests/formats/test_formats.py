import json

import conllu as conllu_package
import nltk
import pytest
from support import CHECKOUT, analyse, udtool

from rhparse.formats import FORMATS


def render(pipeline, name, text, mode="text"):
    analyses = map(pipeline.analyse, pipeline.segments(text, mode))
    return "".join(FORMATS[name](analysis, number) for number, analysis in enumerate(analyses, 1))


def test_tree_shows_heads_functions_and_running_scores(toy):
    analysis = analyse(toy("block FN1 SUBJ { test t { -1 otherwise } }"), "d n v")
    assert FORMATS["tree"](analysis, 1).splitlines() == [
        "# d n v",
        "# status = full, score = -1, ties = 1",
        "S (-1)",
        "  GNP (-1) SUBJ",
        "    NP*",
        "      D DET  d",
        "      N*  n",
        "  V* (-1)  v",
        "",
    ]


def test_conllu_is_valid(pipeline, tmp_path):
    text = (CHECKOUT / "corpora" / "sample.txt").read_text() + "\nof the ) ) to to ; # _"
    output = render(pipeline, "conllu", text)
    (tmp_path / "a.conllu").write_text(output, encoding="utf-8")
    result = udtool("udvalidate", "--lang", "en", "--level", "2", tmp_path / "a.conllu")
    assert result.returncode == 0, result.stdout + result.stderr
    assert {sentence.metadata["status"] for sentence in conllu_package.parse(output)} == {"full", "robust"}


def test_conllu_has_every_column(pipeline):
    assert render(pipeline, "conllu", "We didn't go.").splitlines()[6:10] == [
        "1\tWe\twe\tPRON\tPRP\tCase=Nom|Number=Plur|Person=1|PronType=Prs\t4\tnsubj\t4:nsubj\t_",
        "2-3\tdidn't\t_\t_\t_\t_\t_\t_\t_\t_",
        "2\tdid\tdo\tAUX\tVBD\tMood=Ind|Number=Plur|Person=1|Tense=Past|VerbForm=Fin\t4\taux\t4:aux\t_",
        "3\tn't\tnot\tPART\tRB\tPolarity=Neg\t4\tadvmod\t4:advmod\t_",
    ]


def test_ptb_follows_the_treebank(pipeline):
    assert render(pipeline, "ptb", "The park in Paris has closed.") == (
        "(ROOT (S (NP (NP (DT The) (NN park)) (PP (IN in) (NP (NNP Paris)))) "
        "(VP (VBZ has) (VP (VBN closed))) (. .)))\n"
    )


def test_brackets_in_the_text_stay_text(pipeline):
    tree = nltk.Tree.fromstring(render(pipeline, "ptb", "Call f(x) ( now ) :)", "tokens"))
    assert tree.leaves() == ["Call", "f-LRB-x-RRB-", "-LRB-", "now", "-RRB-", ":-RRB-"]


def test_json_carries_the_sentence(pipeline):
    first, second = map(json.loads, render(pipeline, "json", "It rained. We left.").splitlines())
    assert (second["text"], second["status"], second["ties"]) == ("We left.", "full", 1)
    assert second["tokens"][1].items() >= {
        *(("text", "left"), ("start", 14), ("end", 18), ("lemma", "leave")),
        *(("upos", "VERB"), ("xpos", "VBD"), ("head", 0), ("deprel", "root")),
    }
    assert [child["function"] for child in first["tree"]["children"]] == ["SUBJ", "HEAD", "PUNCT"]


@pytest.mark.parametrize("name", ["tree", "chunks", "network", "ptb", "json"])
def test_control_codes_do_not_reach_a_terminal(pipeline, name):
    output = render(pipeline, name, "The \x1b[31mred\x9b door", "tokens")
    assert "red" in output
    assert not {"\x1b", "\x9b"} & set(output)
