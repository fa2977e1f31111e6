import gzip
import json
import pickle

import attrs
import pytest
from support import conllu, run, write_project

import rhparse
from rhparse.doubt.model import MODEL_FILE
from rhparse.pipeline import rivals

AMBIGUOUS = "She saw the man on the hill with a telescope."


def doubts(sentence):
    return {token.text: token.doubt for token in sentence.tokens}


def test_an_attachment_is_more_doubtful_than_a_determiner(english):
    found = doubts(english.parse(AMBIGUOUS)[0])
    assert 0 <= found["a"] < 0.1 < found["telescope"] <= 1


def test_it_is_computed_once_and_only_when_asked_for(english, monkeypatch):
    calls, estimate = [], rivals.estimate
    monkeypatch.setattr(rivals, "estimate", lambda *arguments: calls.append(1) or estimate(*arguments))
    (sentence,) = english.parse(AMBIGUOUS)
    before = pickle.loads(pickle.dumps(sentence)).tokens
    assert not calls
    doubts(sentence)
    assert (len(calls), sentence.tokens) == (1, before)


def test_it_is_the_same_in_json_after_pickling_and_with_more_parses(english):
    (sentence,) = english.parse(AMBIGUOUS)
    stored = pickle.dumps(sentence)
    tokens = json.loads(run("parse", "-t", AMBIGUOUS, "--format", "json", "-n", "3").stdout.splitlines()[0])[
        "tokens"
    ]
    assert (
        {token["text"]: token["doubt"] for token in tokens}
        == doubts(sentence)
        == doubts(pickle.loads(stored))
    )


def test_it_is_no_field_of_a_token(english):
    token = english.parse(AMBIGUOUS)[0].tokens[0]
    copy = rhparse.Token(*attrs.astuple(token))
    assert (copy, hash(copy), repr(copy), copy.doubt) == (token, hash(token), repr(token), None)
    assert pickle.loads(pickle.dumps(token)).doubt == token.doubt
    assert pickle.loads(pickle.dumps(copy)).doubt is None


def test_without_a_model_it_is_the_share_of_the_rivals_and_a_pin_has_none(toy):
    def parse(rules="", text="n v N p o", **options):
        return doubts(rhparse.Parser(toy(rules, **options)).parse(text, input="tokens")[0])

    assert parse() == {"n": 0, "v": 0, "N": 0, "p": 0, "o": 0.5}
    assert parse('pin tokens "n v N p o" has obl(v, o)')["o"] == 0
    assert parse(text="p d", robust="none") == {"p": 1, "d": 1}


def test_a_sentence_in_pieces_has_doubts(toy):
    (sentence,) = rhparse.Parser(toy()).parse("n v N p o " * 201, input="tokens")
    assert sentence.status == "limit"
    assert all(0 <= token.doubt <= 1 for token in sentence.tokens)


def test_a_built_model_learns_where_the_parser_errs(toy_project, tmp_path):
    # The parser attaches low, which this treebank does only with "N".
    start = "n/n/2/nsubj v/v/0/root n/n/2/obj p/p/5/case"
    (tmp_path / "gold.conllu").write_text(conllu(*[f"{start} o/n/2/obl", f"{start} N/n/3/nmod"] * 100))
    project = toy_project()
    for folds in ("1", "2"):
        done = run("build", "doubt", tmp_path / "gold.conllu", "--project", project, "--folds", folds)
        assert done.returncode == 0, done.stderr
        wrong, right = rhparse.load(project).parse("n v n p o\nn v n p N", input="tokens")
        assert wrong.tokens[4].doubt > 0.6 > 0.4 > right.tokens[4].doubt


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ({"format": 2}, "has format 2"),
        ({"format": 1, "weights": {"any": "x"}}, "cannot use"),
        ([], "cannot use"),
    ],
)
def test_a_bad_model_is_named_and_does_not_stop_parsing(tmp_path, content, message):
    (write_project(tmp_path) / MODEL_FILE).write_bytes(gzip.compress(json.dumps(content).encode()))
    (sentence,) = rhparse.load(tmp_path).parse("We left.")
    with pytest.raises(rhparse.RhparseError, match=message):
        doubts(sentence)
