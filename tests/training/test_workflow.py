"""init, review, accept and diff, on the toy grammar."""

import shutil

import pytest
from support import conllu, run, write_project

import rhparse
from rhparse import RhparseError, commands

RIGHT = "n/n/2/nsubj v/v/0/root n/n/2/obj"
TO_VERB = "n/n/2/nsubj v/v/0/root n/n/2/obj p/p/5/case o/n/2/obl"
TO_NOUN = "n/n/2/nsubj v/v/0/root n/n/2/obj p/p/5/case n/n/3/nmod"
PREFER_THE_VERB = "block FN1 MOD { test verb_first { +1 if head.verb } }"


@pytest.fixture
def gold(tmp_path):
    def write(*sentences):
        (tmp_path / "gold.conllu").write_text(conllu(*sentences))
        return [tmp_path / "gold.conllu"]

    return write


@pytest.mark.parametrize("bare", [False, True])
def test_a_new_project_passes_check_and_is_never_overwritten(tmp_path, bare):
    commands.init(tmp_path, bare=bare)
    result = commands.check(project=tmp_path)
    assert (result["problems"], result["examples"] > 100) == ([], not bare)
    assert "format = 1" in (tmp_path / "rhparse.toml").read_text()
    with pytest.raises(RhparseError, match="exists already"):
        commands.init(tmp_path)


def test_the_rules_that_the_template_shows_in_comments_work(tmp_path):
    commands.init(tmp_path)
    for file in tmp_path.rglob("*.rh"):
        lines = file.read_text().splitlines()
        code = ("#  ", "# }", "# block", "# entry", "# pin")
        file.write_text("\n".join(line[1:] if line.startswith(code) else line for line in lines))
    sentence = rhparse.load(tmp_path).parse("We saw her duck.")[0]
    assert (sentence.status, sentence.tokens[3].xpos, sentence.tokens[3].deprel) == ("full", "NN", "obj")


def test_review_with_gold(toy_project, gold):
    files = gold(RIGHT, TO_VERB, TO_NOUN, "v/v/0/root n/n/1/obj")
    result = commands.review(files, project=toy_project(PREFER_THE_VERB))
    assert result["problems"] == {"outscored": ["3"], "lost_tie": [], "many_ties": [], "no_parse": ["4"]}
    assert (result["las"], result["oracle_las"]) == (80.0, 86.67)
    assert {stage: each["errors"] for stage, each in result["budget"].items()} == {
        "grammar": 2,
        "outscored": 1,
    }
    assert "nmod attached as obl" in [pattern["pattern"] for pattern in result["patterns"]]
    assert [(t["name"], t["fired"], t["helped"], t["hurt"]) for t in result["tests"]] == [
        ("verb_first", 2, 1, 1)
    ]
    assert commands.review(files, project=toy_project())["problems"]["lost_tie"] == ["2"]


def test_review_without_gold_mines_the_failures(toy_project, tmp_path):
    (tmp_path / "a.txt").write_text("n v n\n" * 8 + "n v d\nn v n d\n" + "n v n" + " p n" * 4)
    result = commands.review([tmp_path / "a.txt"], project=toy_project(), input="tokens")
    assert (result["problems"]["no_parse"], result["problems"]["many_ties"]) == (["9", "10"], ["11"])
    assert result["suspects"]["words"] == [{"form": "d", "failed": 2, "seen": 2}]
    assert result["suspects"]["chunks"][0]["form"] == "D <end>"


def test_an_accepted_parse_guards_against_later_edits(toy_project):
    folder = toy_project()
    first = commands.accept(text="n v n p n", project=folder, input="tokens")["accepted"]
    assert commands.check(project=folder)["problems"] == []
    toy_project(PREFER_THE_VERB)
    assert "lacks nmod(n@3, n@5)" in commands.check(project=folder)["problems"][0]["message"]
    suite = folder / "corpora" / "accepted.rh"
    suite.write_text(f"# before\n{suite.read_text()}# after\n")
    assert (
        commands.accept(text="n v n p n", project=folder, input="tokens", suite="other")["accepted"] == first
    )
    text = suite.read_text()
    assert (text.count('case "'), text[:9], text[-8:]) == (1, "# before\n", "# after\n")
    assert commands.check(project=folder)["problems"] == []


def test_what_is_wanted_and_missing_is_a_known_failure(toy_project):
    folder = toy_project()
    commands.accept(
        text="n v n p o", want=["obl(v, o)"], lacks=["nmod(n@3, o)"], project=folder, input="tokens"
    )
    result = commands.check(project=folder)
    assert (result["problems"], result["known_failures"]) == ([], 1)
    assert "now passes" in commands.check(project=toy_project(PREFER_THE_VERB))["notes"][0]["message"]


def test_awkward_words_are_recorded_faithfully(toy_project):
    folder = toy_project()
    commands.accept(text='n " ( , # \\ ROOT n@1 a"b )', project=folder, input="tokens")
    result = commands.check(project=folder)
    assert (result["problems"], result["examples"]) == ([], 1)


def test_gold_can_be_pinned(toy_project, gold):
    folder, files = toy_project(), gold(TO_VERB, "v/v/0/root n/n/1/obj")
    commands.accept(files, project=folder, pin=True)
    assert commands.evaluate(files, project=folder)["las"] == 100


def test_diff_of_projects_and_of_saved_runs(toy_project, gold, tmp_path):
    old = shutil.copytree(toy_project(), tmp_path / "old")
    new, files = toy_project(PREFER_THE_VERB), gold(RIGHT, TO_VERB, TO_NOUN)
    result = commands.diff(old, new, files)
    assert [[entry["now"] for entry in result[kind]] for kind in ("fixed", "broken", "changed")] == [
        [["obl(v, o)"]],
        [["obl(v, n@5)"]],
        [],
    ]
    (tmp_path / "run.json").write_text(run("parse", *files, "--project", old, "--format", "json").stdout)
    assert len(commands.diff(tmp_path / "run.json", new)["changed"]) == 2
    assert [run("train", "diff", old, side, *files).returncode for side in (old, new)] == [0, 1]


def test_diff_finds_slower_sentences_and_broken_suites(toy_project, tmp_path):
    old = shutil.copytree(toy_project('suite s { example "n v n p o" has nmod(n@3, o) }'), tmp_path / "old")
    new = toy_project(PREFER_THE_VERB + " extend network GNP { noun: PP as OBJ -> noun  PP as SUBJ -> noun }")
    (tmp_path / "a.txt").write_text("n v n" + " p n" * 20)
    result = commands.diff(old, new, [tmp_path / "a.txt"], input="tokens")
    assert (len(result["slower"]), [entry["id"] for entry in result["broken"]]) == (1, ["s"])


def test_a_projects_revisions_are_no_concern_of_the_built_in_examples(tmp_path):
    rule = "revise no_objects { match obj(v, o) make dep(v, o) example CLAIM }"
    for label, failures in (("dep", 0), ("obj", 1)):
        write_project(tmp_path, rule.replace("CLAIM", f'"She read it." has {label}(read, it)'))
        assert commands.check(project=tmp_path)["failed_examples"] == failures


def test_training_reads_records(toy_project, tmp_path):
    (tmp_path / "a.jsonl").write_text('{"key": "k1", "body": "n v n"}\n')
    result = commands.review([tmp_path / "a.jsonl"], project=toy_project(), field="body", id_field="key")
    assert [(each["document"], each["text"]) for each in result["sentences"]] == [("k1", "n v n")]


def test_review_without_gold_names_the_word_most_in_doubt(toy_project, tmp_path):
    (tmp_path / "a.txt").write_text("n v\nn v n p o\n")
    sure, unsure = commands.review([tmp_path / "a.txt"], project=toy_project(), input="tokens")["sentences"]
    assert (unsure["doubtful"], unsure["doubt"] > sure["doubt"]) == ("nmod(n@3, o)", True)


def test_find_and_the_examples_of_patterns(toy_project):
    folder = toy_project('pattern object { match obj(v, x) example "n v o" example "n v" }')
    assert [each["words"]["x"]["text"] for each in commands.find("object", text="n v o", project=folder)] == [
        "o"
    ]
    (problem,) = commands.check(project=folder)["problems"]
    assert "has no match" in problem["message"]


def test_a_sentence_with_inline_code_can_be_accepted(toy_project, tmp_path):
    (tmp_path / "a.md").write_text("n v `a b`\n")
    commands.accept([tmp_path / "a.md"], project=toy_project())
    result = commands.check(project=toy_project())
    assert (result["problems"], result["examples"], result["known_failures"]) == ([], 1, 0)
