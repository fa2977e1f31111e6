import csv
import gzip
import io
import json
import pickle

import pytest
from support import conllu, run

import rhparse
from rhparse import commands

# The toy grammar's words are their own tags.
TEXT = "n v d o p N\nN v\nn v n\n"
CLAUSE = "nsubj(v, s), optional obj(v, o)"


@pytest.fixture
def find(toy_project):
    def search(*arguments, rules="", **options):
        return run("find", *arguments, "--project", toy_project(rules), **options)

    return search


def words(matches):
    return [{name: token and token.text for name, token in match.items()} for match in matches]


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("nsubj(v, s), obj(v, o)", [{"v": "buy", "s": "firms", "o": "pumps"}]),
        ('obj(v, o) if v is lemma "buy" and not o.human', [{"v": "buy", "o": "pumps"}]),
        ("obj|xcomp(v, _), not nsubj(v, _)", []),
        ("root(ROOT, v), optional aux(v, m[MD]), optional iobj(v, i)", [{"v": "buy", "m": "may", "i": None}]),
        ('_(v, x["not"])', [{"v": "buy", "x": "not"}]),
        ('enhanced nsubj(v, s) if v is "sell"', [{"v": "sell", "s": "firms"}]),
        ('w if w.upos is "NOUN" and w.morphology is "Number=Plur" and w has amod', [{"w": "pumps"}]),
    ],
)
def test_a_sentence_is_searched_before_and_after_pickling(english, pattern, expected):
    (sentence,) = english.parse("The firms may not buy old pumps or sell.")
    assert words(sentence.find(pattern)) == expected
    assert words(pickle.loads(pickle.dumps(sentence)).find(pattern)) == expected


def test_a_match_gives_phrases_and_offsets(english):
    text = 'We left. She bought "the old pump (B2)" today.'
    (match,) = english.parse(text)[1].find("obj(v, o)")
    phrase = match.phrase("o")
    assert phrase.text == text[phrase.start : phrase.end] == "the old pump (B2)"
    assert (match["v"].lemma, match.position("v")) == ("buy", 2)


def test_a_bad_pattern_is_a_grammar_error(english, find):
    with pytest.raises(rhparse.GrammarError, match="Did you mean 'nsubj'"):
        english.parse("We left.")[0].find("nsbj(v, s)")
    for pattern, message in [
        ("obj(v o)", "<pattern>:1:7"),
        ("clause", "undefined pattern"),
        ("", "ends too early"),
    ]:
        done = find(pattern, "-t", "n v")
        assert (done.returncode, done.stdout, message in done.stderr) == (2, "", True), done.stderr


def test_the_concordance_and_a_named_pattern(find):
    rules = f"pattern clause {{ match {CLAUSE} }}"
    assert find("clause", "--input", "tokens", stdin=TEXT.encode(), rules=rules).stdout.splitlines() == [
        "1: [s: n] [v: v] d [o: o] p N",
        "2: [s: N] [v: v]",
        "3: [s: n] [v: v] [o: n]",
    ]
    assert find("clause if o.odd", "-t", TEXT, "--input", "tokens", rules=rules).stdout.count("\n") == 1


def test_json_has_tokens_as_parse_writes_them(find, toy_project):
    arguments = "-t", TEXT, "--input", "tokens", "--format", "json"
    first, second, _ = map(json.loads, find(CLAUSE, *arguments).stdout.splitlines())
    parsed = json.loads(run("parse", *arguments, "--project", toy_project()).stdout.splitlines()[0])
    assert first["words"] == {name: parsed["tokens"][n] for name, n in {"v": 1, "s": 0, "o": 3}.items()}
    assert (first["text"], first["phrases"]["o"]) == (
        parsed["text"],
        {"text": "d o p N", "start": 4, "end": 11},
    )
    assert second["words"]["o"] is None


def test_csv_names_the_file_and_record_and_keeps_formulas_as_text(find, tmp_path):
    records = [{"id": "=1+1", "text": "n v d o"}, {"id": " @x", "text": "N v n"}]
    file = tmp_path / "in" / "records.jsonl.gz"
    file.parent.mkdir()
    file.write_bytes(gzip.compress("\n".join(map(json.dumps, records)).encode()))
    rows = list(csv.DictReader(io.StringIO(find("obj(v, o)", file.parent, "--format", "csv").stdout)))
    assert [
        (row["file"], row["document"].replace(" ", ""), row["sentence"], row["o_phrase"]) for row in rows
    ] == [
        (str(file), "'=1+1", "1", "d o"),
        (str(file), "'@x", "2", "n"),
    ]


def test_counting_and_jobs(find, tmp_path):
    (tmp_path / "text").write_text(TEXT * 40)
    arguments = CLAUSE, tmp_path / "text", "--input", "tokens"
    assert find(*arguments, "--count", "s", "--format", "csv").stdout.splitlines()[0] == "count,s_lemma"
    assert find(*arguments, "--count", "o").stdout.split() == ["40", "-", "40", "n", "40", "o"]
    assert find(*arguments, "--jobs", "2").stdout == find(*arguments).stdout
    assert "no word 'x'" in find(*arguments, "--count", "x").stderr


def test_gold_trees_are_searched_as_given(find, tmp_path):
    (file := tmp_path / "gold.conllu").write_text(conllu("n/_/3/dobj:x v/v/3/cop o/n/0/root"))
    done = find('"dobj"(h, d), cop(h, _) if h.odd and d.noun', file, "--gold", "--format", "json")
    assert json.loads(done.stdout)["words"]["d"]["deprel"] == "dobj:x"
    assert find("cop(h, d)", file).stdout == ""
    refused = find("cop(h, d)", "-t", "n v", "--input", "tokens", "--gold")
    assert (refused.returncode, "needs CoNLL-U" in refused.stderr) == (2, True)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["--rule", "odd_object"], ["1: n [head: v] d [word: o] p N"]),
        (["--rule", "overruled"], ["3: n [head: v] [word: n]"]),
        (["--rule", "first"], ["1: n v d [head: o] p [word: N]"]),
        (["--rule", "noun_phrase", "det(n, d)"], ["1: n v [d: d] [n: o] p N"]),
    ],
)
def test_where_a_rule_took_effect(find, arguments, expected):
    rules = """block FN1 OBJ { test odd_object { -1 if ref.odd } test overruled { +1 otherwise } }
        revise first { match nmod(h, d) make dep(h, d) }
        revise second { match dep(h, d) make appos(h, d) }"""
    assert find(*arguments, "-t", TEXT, "--input", "tokens", rules=rules).stdout.splitlines() == expected


def test_a_broken_gold_tree_is_searched_as_far_as_it_goes(toy_project):
    cycle = "1\tn\t_\t_\tn\t_\t2\tdep\t2:dep|99:dep|1.1:dep\t_\n2\tv\t_\t_\tv\t_\t1\tdep\tx\t_\n"
    (match,) = commands.find("enhanced dep(h[not odd], d)", text=cycle, gold=True, project=toy_project())
    assert (match["positions"], match["phrases"]["h"]["text"]) == ({"h": 2, "d": 1}, "n v")


def test_where_a_cut_or_a_label_was_chosen(toy_project):
    project = toy_project("""function COMP  function OBJ2  extend network S { object: GNP as OBJ2 -> end }
        layer compounds before chunks { chunk NP compound { match N+ as COMP N as HEAD } }
        layer cuts { offer cut between_nouns { match N if next.noun } }
        block OFFER between_nouns { test after_odd { +1 if head.odd } }
        relation COMP { "compound" or "amod" }
        block LABEL COMP { test capital { +1 if relation is "amod" and ref is /N/ } }""")
    for rule, expected in [("between_nouns", "o"), ("after_odd", "o"), ("capital", "N")]:
        found = commands.find(None, text="n v N o n\nn v n n", input="tokens", rule=rule, project=project)
        assert [(each["sentence"], each["words"]["word"]["text"]) for each in found] == [("1", expected)]


def test_an_unreadable_file_spoils_neither_the_others_nor_the_old_output(find, tmp_path):
    (good := tmp_path / "good.txt").write_text("n v n")
    (output := tmp_path / "out").write_text("old")
    assert find("obj(v, o)", tmp_path / "missing", "-o", output).returncode == 2
    assert output.read_text() == "old"
    assert find("obj(v, o)", tmp_path / "missing", good, "-o", output).returncode == 2
    assert "[o: n]" in output.read_text()
