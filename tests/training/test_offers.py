"""`train suggest` and `explain` from one sentence, on the toy grammar."""

import re
from random import Random

import pytest
from support import analyse, conllu, dependencies, heads, pipeline_for, run

from rhparse import RhparseError, commands
from rhparse.training.suggestion import proposals
from rhparse.training.suggestion.facts import Fact, Kind
from rhparse.training.suggestion.index import Index
from rhparse.training.suggestion.variants import Variants
from rhparse.training.suggestion.writing import write_suggestions

WORDS = 'form "a" "b" "c" as n  form "q" as p  form "w" as v  entry verb "w" { } '
EITHER = 'form "x" as n  form "x" as v  form "y" as n  form "y" as p '
COMPOUNDS = """
    function COMP  relation COMP { "compound" }  function OBJ2  relation OBJ2 { "iobj" }
    layer compounds before chunks { chunk NP compound { match N+ as COMP N as HEAD } }
    extend network S { object: GNP as OBJ2 -> end }
"""
CUTS = "layer cuts { offer cut between { match N if next.noun } }"
LOW = "block FN1 MOD { test low { -1 if head.verb } }"
LIKES = "lists { likes }  block SUBCAT { test liked { +1 if ref in head.likes } }"


def suggest(folder, text, *want, **options):
    return commands.suggest(text=text, want=want, project=folder, input="tokens", **options)


def parsed(folder, text):
    return dependencies(analyse(pipeline_for(folder), text))


def with_guard(folder, *sentences):
    (folder / "corpora" / "guard").mkdir(parents=True)
    (folder / "corpora" / "guard" / "mine.txt").write_text("\n".join(sentences))
    return folder


@pytest.mark.parametrize(
    ("kind", "stage", "rules", "text", "want"),
    [
        ("test", "tie", "", "a v b p c", "obl(v, c)"),
        ("exception", "outscored", LOW, "a v b p c", "obl(v, c)"),
        ("tag", "tag", EITHER + COMPOUNDS, "a v b y c", "case(c, y)"),
        ("chunk", "chunk", COMPOUNDS + CUTS, "a v b c", "obj(v, b)"),
        (
            "chunk",
            "chunk",
            COMPOUNDS + CUTS + "block OFFER between { test no { -1 otherwise } }",
            "a v b c",
            "obj(v, b)",
        ),
        ("chunk", "chunk", COMPOUNDS + "brackets in NP { COMP } as N", "a b c v", "compound(b, a)"),
        ("label", "label", "", "a v b", "xcomp(v, b)"),
        ("revision", "grammar", "", "a v b p c", "nmod(a, c)"),
        (
            "revision",
            "revision",
            "revise r { match obj(h, d), nsubj(h, s) make dep(s, d) }",
            "a v b",
            "obj(v, b)",
        ),
    ],
)
def test_the_offer_is_at_the_stage_that_explain_names(toy_project, kind, stage, rules, text, want):
    folder = toy_project(WORDS + rules)
    (sentence,) = commands.explain(text, want=[want], project=folder, input="tokens")["sentences"]
    assert sentence["wants"][0]["stage"] == stage
    result = suggest(folder, text, want, apply=True)
    assert [rule["kind"] for rule in result["rules"]] == [kind]
    assert 1 <= len(result["offers"]) <= 3
    assert want in parsed(folder, text)
    assert commands.check(project=folder)["problems"] == []
    for file in folder.rglob("suggested-*"):
        file.unlink()
    assert want in parsed(toy_project(WORDS + rules + "\n" + sentence["wants"][0]["repair"]), text)


@pytest.mark.parametrize("text", ["d a v d b p c", "v p d a a"])
def test_every_dependency_can_be_had_and_no_other_word_moves_that_need_not(toy_project, text):
    folder, words = toy_project(WORDS), text.split()
    before = heads(analyse(pipeline_for(folder), text))
    pairs = [
        (h, d) for h in range(len(words) + 1) for d in range(1, len(words) + 1) if h not in (d, before[d - 1])
    ]
    for head, dependent in Random(0).sample(pairs, 12):
        names = ["ROOT", *(f"{word}@{n}" for n, word in enumerate(words, 1))]
        want = f"{'list' if head else 'root'}({names[head]}, {names[dependent]})"
        (rule,) = suggest(toy_project(WORDS), text, want)["rules"]
        after = heads(analyse(pipeline_for(toy_project(WORDS + rule["text"])), text))
        assert after[dependent - 1] == head
        assert sum(one != other for one, other in zip(before, after, strict=True)) <= 2


def test_the_most_general_safe_offer_is_recommended(toy_project):
    folder = with_guard(toy_project(WORDS), "a v b p a", "a v b q o")
    result = suggest(folder, "a v b p o", "obl(v, o)", apply=True)
    *narrower, broadest = result["offers"]
    assert (broadest["safe"], [each["text"] for each in broadest["changed"]]) == (False, ["a v b p a"])
    assert [(each["safe"], each["changed"]) for each in narrower] == [(True, [])] * 2
    assert narrower[-1]["recommended"]
    assert "obl(w, o)" in parsed(folder, "c w a p o")
    assert "nmod(b, c)" in parsed(folder, "a v b p c")


def test_an_offer_respects_the_suites(toy_project):
    folder = toy_project('suite s { example "n v n p n" has nmod(n@3, n@5) }')
    result = suggest(folder, "n v n p o", "obl(v, o)", apply=True)
    assert [each["verdict"] for each in result["offers"][-1]["changed"]] == ["broken"]
    assert commands.check(project=folder)["problems"] == []


def test_the_users_files_are_witnesses(toy_project, tmp_path):
    folder, to_verb = toy_project(WORDS), "a/n/2/nsubj w/v/0/root b/n/2/obj p/p/5/case a/n/2/obl"
    (tmp_path / "gold.conllu").write_text(conllu(to_verb))
    (tmp_path / "plain.txt").write_text("a w b p b")
    (rule,) = suggest(folder, "a v b p c", "obl(v, c)", gold=[tmp_path / "gold.conllu"])["rules"]
    assert (rule["fixed"], rule["gain"]) == (2, 2)
    offers = suggest(folder, "a v b p c", "obl(v, c)", gold=[tmp_path / "plain.txt"])["offers"]
    assert [each["source"] for each in offers[-1]["changed"]] == [str(tmp_path / "plain.txt")]
    assert not offers[-1]["recommended"]


def test_an_entry_is_the_narrowest_offer(toy_project):
    offers = suggest(toy_project(WORDS + LIKES), "a w b p c", "obl(w, c)")["offers"]
    assert offers[0]["text"].endswith('entry verb "w" { likes("p") }')


def test_an_offer_has_two_declarations_only_where_both_are_needed(toy_project):
    two_tests = LOW + " block FN1 MOD { test lower { -1 if head.verb } }"
    for rules, count in ((LOW, 1), (two_tests, 2)):
        (rule,) = suggest(toy_project(WORDS + rules), "a v b p c", "obl(v, c)")["rules"]
        assert rule["text"].count("extend test") == count


def test_several_wants_are_met_together(toy_project):
    folder, wants = toy_project(WORDS), ["nmod(a, c)", "iobj(v, b)"]
    suggest(folder, "a v b p c", *wants, apply=True)
    assert set(wants) <= parsed(folder, "a v b p c")


def test_a_wanted_tag_is_given(toy_project):
    folder = toy_project(WORDS + EITHER + COMPOUNDS)
    suggest(folder, "a v b y c", 'p["y"]', apply=True)
    assert "case(c, y)" in parsed(folder, "a v b y c")


def test_a_rule_goes_after_all_that_it_builds_on(toy_project):
    folder = toy_project(WORDS)
    (folder / "preferences").mkdir()
    (folder / "preferences" / "z.rh").write_text("revise mine { match obj(h, d), nsubj(h, s) make l0(s, d) }")
    (rule,) = suggest(folder, "a v b", "l1(a, b)", apply=True)["rules"]
    assert (rule["folder"], "l1(a, b)" in parsed(folder, "a v b")) == ("corpora", True)
    names = [write_suggestions({"grammars": ""}, folder)[0].name for _ in range(20)]
    assert names == sorted(set(names))


@pytest.mark.parametrize(
    ("rules", "want", "note"),
    [
        ("", "obj(v, b)", "No rule is needed"),
        ('pin "a v b" has obj(v, b)', "iobj(v, b)", "the pin at"),
        ('suite s { example "a v b" has obj(v, b) }', "iobj(v, b)", "even the narrowest"),
    ],
)
def test_no_rule_is_written_without_a_reason_given(toy_project, rules, want, note):
    result = suggest(toy_project(WORDS + rules), "a v b", want, apply=True)
    assert (result["rules"], result["files"]) == ([], [])
    assert note in result["note"]


def test_wants_that_no_tree_has_are_refused(toy_project):
    with pytest.raises(RhparseError, match="no tree"):
        suggest(toy_project(WORDS), "a v b", "obj(ROOT, b)")
    assert "no tree has" in suggest(toy_project(WORDS), "a v b", "dep(a, b)", "dep(b, a)")["note"]


def test_awkward_words_and_labels_stay_text(toy_project):
    text, folder = 'n v " p {} p #\\', toy_project()
    suggest(folder, text, 'my:label(n, "#\\\\")', apply=True)
    assert "my:label(n, #\\)" in parsed(folder, text)


def test_a_switch_does_what_the_rule_alone_would(toy):
    pipeline, odd = (
        toy(WORDS + EITHER + COMPOUNDS + LIKES + LOW),
        (Fact(Kind.FEATURE, ("odd",), "ref.content"),),
    )
    rules = [
        proposals.exception("low", "MOD", odd),
        proposals.test("MOD", -1, (Fact(Kind.LEMMA, ("q",), "ref"), Fact(Kind.PART, ("noun",), "head"))),
        proposals.label("OBJ", "dep", odd),
        proposals.retag("p", (Fact(Kind.SPELLING, ("y",), "head"),)),
        proposals.joined(pipeline.grammar, "COMP", True, (Fact(Kind.LEMMA, ("b",), "first"),)),
        proposals.entry(proposals.Entry("noun", ("c",), "odd")),
    ]
    variants, texts = Variants(pipeline), ["a w b p o", "a v b q a", "a v o", "a v b y c", "b c v", "a v c"]
    variants.prepare(rules)
    index, seen = Index(pipeline, [analyse(pipeline, text).segment for text in texts]), set()
    for chosen in [[], *([rule] for rule in rules), rules]:
        written = variants.as_written("\n".join(rule.text() for rule in chosen))
        results = [frozenset(dependencies(analyse(variants.having(chosen), text))) for text in texts]
        assert results == [dependencies(analyse(written, text)) for text in texts]
        seen.add(tuple(results))
        for number, text in enumerate(texts if len(chosen) == 1 else ()):
            before = analyse(pipeline, text)
            is_touched = number in index.with_words_of(chosen[0]) and index.may_apply(chosen[0], before)
            assert is_touched or results[number] == dependencies(before)
    assert len(seen) >= 5
    assert index.with_words_of(rules[3]) == [3]


def test_the_verdict_comes_first_and_its_path_can_be_opened():
    output = run("explain", "-t", "They opened the box.", "--want", "iobj(opened, box)").stdout
    verdict = output[: output.index("\nReadings")]
    assert "wrong label" in verdict
    assert len(verdict.splitlines()) < 20
    with open(re.search(r"Look at .* \((.*):\d+\)", verdict)[1]) as file:
        assert file.read()


def test_the_guard_corpus_is_broad(pipeline):
    files = list((pipeline.project.folders[0] / "corpora" / "guard").glob("*.txt"))
    assert len(files) >= 20
    assert len({line for file in files for line in file.read_text(encoding="utf-8").splitlines()}) >= 1500


def test_given_tags_are_refused_for_the_guard_corpus_and_not_blamed_on_the_gold(tmp_path):
    (tmp_path / "gold.conllu").write_text(conllu("We/PRP/2/nsubj left/VBD/0/root home/NN/2/iobj"))
    with pytest.raises(RhparseError, match="guard corpus, which has no tags"):
        commands.suggest([tmp_path / "gold.conllu"], tagger="given")


def test_a_rule_that_a_later_file_would_overrule_is_not_recommended(toy_project):
    folder = toy_project(WORDS)
    (folder / "grammars" / "z.rh").write_text('extend relation OBJ { "iobj" }')
    (rule,) = suggest(folder, "a v b", "xcomp(v, b)", apply=True)["rules"]
    assert (rule["kind"], "xcomp(v, b)" in parsed(folder, "a v b")) == ("revision", True)
