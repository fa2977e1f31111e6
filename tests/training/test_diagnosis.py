"""For each kind of cause: the stage is named, and repairing that stage changes the verdict."""

import pytest
from support import conllu

from rhparse import RhparseError, commands

TO_VERB = "obl(v, n@5)"
RARE_SUBJECT = """
    flag special
    extend network GNP { start: NP as MOD -> rare  rare: NP as HEAD -> end set special }
    extend network GNP { noun: NP as OBJ -> end }
    block FN1 MOD { test rare { -1 if category is NP } }
    block FN2 SUBJ { test wants_special { +1 if ref.special  -1 otherwise } }
"""
# stage, sentence, want, the rules that cause it, the rule to look at, the repaired rules
CAUSES = [
    ("tie", "n v n p n", TO_VERB, "", "PP as MOD", "block FN1 MOD { test t { +1 if head.verb } }"),
    ("outscored", "n v o p n", "nmod(o, n@5)", "block FN1 MOD { test t { -1 if head.odd } }", "t", ""),
    (
        "chunk",
        "n v n o",
        "obj(v, n@3)",
        "layer a before chunks { chunk N pair { match N as MOD N as HEAD } }",
        "pair",
        "extend network S { object: NP as MOD -> end }",
    ),
    ("grammar", "n v n o", "obl(v, o)", "", None, "extend network S { object: NP as MOD -> end }"),
    ("cut", "n v n", "obj(v, n@3)", "extend network S { verb: GNP as MOD -> end cut }", "cut on GNP", ""),
    (
        "locator",
        "n v n o",
        "obl(v, o)",
        "bar free { match NP NP }  extend network S { object: NP as MOD -> end if here.free }",
        "free",
        "bar free { match NP NP NP }  extend network S { object: NP as MOD -> end if here.free }",
    ),
]


def verdict(folder, text, want, **options):
    (sentence,) = commands.explain(text, want=[want], project=folder, input="tokens", **options)["sentences"]
    return sentence["wants"][0]


@pytest.mark.parametrize(("stage", "text", "want", "cause", "rule", "repair"), CAUSES)
def test_repairing_the_named_stage_changes_the_verdict(toy_project, stage, text, want, cause, rule, repair):
    found = verdict(toy_project(cause), text, want)
    assert found["stage"] == stage
    assert rule is None or rule in [each["name"] for each in found["rules"]]
    assert verdict(toy_project(repair), text, want)["stage"] == "met"


def test_a_tag_that_is_not_offered(toy_project):
    words = 'form "x" as n  form "x" as v'
    text = conllu("n/n x/n")
    found = commands.explain(
        text, want=["nsubj(x, n)"], project=toy_project(words), input="conllu", tagger="given"
    )
    (want,) = found["sentences"][0]["wants"]
    assert (want["stage"], "'x' as v" in want["reason"]) == ("tag", True)
    repaired = toy_project(words + ' layer fix { offer retag v verb { match "x" } }')
    found = commands.explain(text, want=["nsubj(x, n)"], project=repaired, input="conllu", tagger="given")
    assert found["sentences"][0]["wants"][0]["stage"] == "met"


def test_pruning_and_the_step_budget(toy_project):
    folder, arguments = toy_project(RARE_SUBJECT), ("n o v", "nsubj(v, o)")
    assert verdict(folder, *arguments, prune="paper")["stage"] == "pruned"
    assert verdict(folder, *arguments, max_steps=2)["stage"] == "limit"
    assert verdict(folder, *arguments)["stage"] == "met"


def test_explain_shows_scores_tests_and_the_rival(toy_project):
    folder = toy_project("block FN1 MOD {\ntest verb_first { +1 if head.verb } }")
    (sentence,) = commands.explain("n v n p n", project=folder, input="tokens")["sentences"]
    (arc,) = [arc for arc in sentence["arcs"] if arc["category"] == "PP"]
    assert (arc["tps"], arc["ps"], arc["crs"]) == (1, 0, 1)
    (test,) = arc["tests"]
    with open(test["file"]) as file:
        assert file.read().splitlines()[test["line"] - 1].startswith("test verb_first")
    best, rival = sentence["comparison"]["best"], sentence["comparison"]["rival"]
    assert [(arc["parent"], arc["category"]) for arc in best["arcs"] + rival["arcs"]] == [
        ("S", "PP"),
        ("GNP", "PP"),
    ]
    assert (best["dependencies"], rival["dependencies"]) == ([TO_VERB], ["nmod(n@3, n@5)"])


def test_explain_says_how_far_a_failed_parse_got(toy_project):
    (sentence,) = commands.explain("n v p v", project=toy_project(), input="tokens")["sentences"]
    assert sentence["failure"] == {"reached": 3, "found": ["[V v/v*]"], "expected": {"PP at object": ["GNP"]}}


@pytest.mark.parametrize(
    ("want", "message"),
    [
        ("obj(v, n)", "write n@1 or n@3"),
        ("obj(v, n@2)", "word 2 is not"),
        ("obj(v", "cannot read"),
        ("obj(v, v)", "no tree"),
    ],
)
def test_a_bad_want_is_explained(toy_project, want, message):
    with pytest.raises(RhparseError, match=message):
        verdict(toy_project(), "n v n", want)
