"""`train suggest` from corrected files and from lists of terms."""

import pytest
from support import analyse, conllu, dependencies, pipeline_for, write_project

from rhparse import RhparseError, commands

RIGHT = "n/n/2/nsubj v/v/0/root n/n/2/obj"
TO_VERB = "n/n/2/nsubj v/v/0/root n/n/2/obj p/p/5/case o/n/2/obl"
TO_NOUN = "n/n/2/nsubj v/v/0/root n/n/2/obj p/p/5/case n/n/3/nmod"
TO_SUBJECT = "n/n/2/nsubj v/v/0/root n/n/2/obj p/p/5/case o/n/1/nmod"
MISTAGGED = ' form "x" as v  layer tags { retag n wrong { match "x" } }'
UPOS = 'upos { "NOUN" if noun  "VERB" if verb  "ADP" if preposition }'


@pytest.fixture
def gold(tmp_path):
    def write(*sentences):
        (tmp_path / "gold.conllu").write_text(conllu(*sentences))
        return [tmp_path / "gold.conllu"]

    return write


def learned(files, folder):
    """The rules, which must give the gold and pass their own examples."""
    result = commands.suggest(files, project=folder, apply=True)
    assert commands.evaluate(files, project=folder)["las"] == result["las"]["training"][1] == 100
    assert commands.check(project=folder)["problems"] == []
    assert all(rule["reason"] and "example" in rule["text"] for rule in result["rules"])
    return result["rules"]


def test_a_general_rule_is_learned_and_written_to_a_new_file(toy_project, gold):
    nouns = [f"o{n}" for n in range(20)]
    folder = toy_project(" ".join(f'form "{noun}" as n {{ odd }}' for noun in nouns))
    files = gold(*(each for noun in nouns for each in (TO_VERB.replace("o/n", f"{noun}/n"), TO_NOUN)))
    (folder / "preferences").mkdir()
    (folder / "preferences" / "suggested-1.rh").write_text("# mine\n")
    (rule,) = learned(files, folder)
    assert (rule["kind"], "ref.content.odd" in rule["text"]) == ("test", True)
    assert (rule["fixed"], rule["broken"], rule["held_out"]["fixed"]) == (15, 0, 5)
    assert sorted(file.name for file in folder.rglob("suggested*")) == ["suggested-1.rh", "suggested-2.rh"]
    assert (folder / "preferences" / "suggested-1.rh").read_text() == "# mine\n"


def test_what_the_gold_contradicts_is_not_learned_and_the_rehearsal_shows_it(toy_project, gold):
    contrary = TO_VERB.replace("2/obl", "3/nmod")
    result = commands.suggest(gold(*[TO_VERB, TO_NOUN] * 15, *[contrary] * 10), project=toy_project())
    assert (result["rules"], result["las"]["held_out"]) == ([], [100, 80])


@pytest.mark.parametrize(
    ("kind", "rules", "sentence"),
    [
        ("tag", MISTAGGED, "n/n/2/nsubj x/v/0/root"),
        ("entry", "", "n/n/2/nsubj x/v/0/root"),
        ("label", "", "n/n/2/nsubj v/v/0/root o/n/2/xcomp"),
        ("exception", "block FN1 MOD { test low { -1 if head.verb } }", TO_VERB),
        ("revision", "", TO_SUBJECT),
        (
            "chunk",
            'function FLAT  relation FLAT { "flat" }'
            ' layer a before chunks { chunk N b { match "k" as HEAD N as FLAT } }',
            "o/n/3/nsubj n/n/1/flat v/v/0/root",
        ),
    ],
)
def test_each_stage_is_learned(toy_project, gold, kind, rules, sentence):
    assert [rule["kind"] for rule in learned(gold(*[sentence, RIGHT, TO_NOUN] * 8), toy_project(rules))] == [
        kind
    ]


def test_three_corrections_are_enough(toy_project, gold):
    folder = toy_project()
    learned(gold(*(TO_SUBJECT.replace("o/n", f"{word}/n") for word in "abc")), folder)
    assert "nmod(n, e)" in dependencies(analyse(pipeline_for(folder), "n v o p e"))


@pytest.mark.parametrize("xpos", ["_", "OTHER"])
def test_tags_are_learned_from_upos(toy_project, tmp_path, xpos):
    rows = [f"1\tn\t_\tNOUN\t{xpos}\t_\t2\tnsubj\t_\t_", f"2\tx\t_\tVERB\t{xpos}\t_\t0\troot\t_\t_", "\n"]
    (tmp_path / "gold.conllu").write_text("\n".join(rows) * 6)
    (rule,) = learned([tmp_path / "gold.conllu"], toy_project(UPOS + MISTAGGED))
    assert "retag v" in rule["text"]


def test_words_that_behave_alike_become_one_class(toy_project, gold):
    alike = [TO_SUBJECT.replace("o/n", f"{word}/n") for word in "aaaaaabbccee"]
    others = [TO_NOUN.replace("n/n/3", f"{word}/n/3") for word in "fghijklmfghijklm"]
    (rule,) = learned(gold(*alike, *others), toy_project())
    assert rule["text"].startswith('class words_like_a = lemma {"a" "b" "c" "e"}')


def test_a_later_rule_builds_on_an_earlier_one(toy_project, gold):
    first, second = learned(gold(*[TO_SUBJECT.replace("v/v", "x/v"), RIGHT] * 8), toy_project(MISTAGGED))
    assert (first["kind"], second["kind"], second["builds_on"]) == ("tag", "revision", [first["name"]])


def test_no_rule_breaks_a_suite(toy_project, gold):
    folder = toy_project('suite s { example "n v n p o" has nmod(n@3, o) }')
    commands.suggest(gold(*[TO_VERB, TO_NOUN] * 8), project=folder, apply=True)
    assert commands.check(project=folder)["problems"] == []


def test_terms_become_entries_and_multiwords(tmp_path):
    folder, terms = write_project(tmp_path / "project"), tmp_path / "terms.txt"
    terms.write_text(
        "# Ours\nKeep Going\torganisation\npull request\nzorp\tVERB transitive\n\nFlurbia\tplace\n"
    )
    commands.suggest(terms=terms, project=folder, apply=True)
    pipeline = pipeline_for(folder)
    assert {"flat(keep, going)", "compound(requests, pull)", "obj(likes, requests)"} <= dependencies(
        analyse(pipeline, "Perhaps keep going likes pull requests .")
    )
    assert analyse(pipeline, "We saw flurbia .").tokens[2].xpos == "NNP"
    assert pipeline.lexicon.word_type("zorped").lemmas["VBD"] == "zorp"


@pytest.mark.parametrize(
    ("text", "message"),
    [("a\nb\tNOUM", r"terms.txt:2: .*Did you mean 'NOUN'"), ("\n", "no term"), ("\tNOUN", "no term")],
)
def test_a_bad_list_of_terms_is_explained(toy_project, tmp_path, text, message):
    (tmp_path / "terms.txt").write_text(text)
    with pytest.raises(RhparseError, match=message):
        commands.suggest(terms=tmp_path / "terms.txt", project=toy_project(UPOS))
