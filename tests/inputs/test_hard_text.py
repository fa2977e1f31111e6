"""Text as people write it, and text at the limits."""

import json
import os
import unicodedata
from random import Random

import conllu
import nltk
import pytest
from delphin.codecs import eds
from support import CHECKOUT, dependencies, heads, leaves

import rhparse
from rhparse.batch.local import parse_sources
from rhparse.formats import FORMATS
from rhparse.inputs.conllu import read_conllu
from rhparse.inputs.penn import read_penn
from rhparse.inputs.sources import InputOptions, sources_of
from rhparse.support.escaping import printable
from rhparse.tokens import cutting
from rhparse.training.evaluation import evaluate

TEXT = "The naïve café owner didn't say \"yes\" to José's well-known résumé."


@pytest.mark.parametrize(
    "variant",
    [
        unicodedata.normalize("NFD", TEXT),
        TEXT.replace("owner", "own\xader"),
        TEXT.replace(" ", "\xa0"),
        TEXT.replace(" ", "\t"),
        TEXT.replace("café ", "café\r\n").replace("to ", "to\n"),
        TEXT.replace("'", "’").replace('"yes"', "“yes”"),
    ],
)
def test_the_way_it_was_typed_does_not_change_the_parse(english, variant):
    (plain,), (other,) = english.parse(TEXT), english.parse(variant)
    assert [(t.xpos, t.lemma, t.head, t.deprel) for t in other.tokens] == [
        (t.xpos, t.lemma, t.head, t.deprel) for t in plain.tokens
    ]
    assert all(variant[token.start : token.end] == token.text for token in other.tokens)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Safety notes\nThe valve must stay shut.", ["Safety notes", "The valve must stay shut."]),
        ("# Pumps\nCheck them daily.", ["# Pumps", "Check them daily."]),
        ("Bring:\n- a coat\n- a torch", ["Bring:", "- a coat", "- a torch"]),
        ("• Open it\n• Shut it", ["• Open it", "• Shut it"]),
        ("Steps:\n1. Open it\n2. Shut it", ["Steps:", "1. Open it", "2. Shut it"]),
        ("We sold it to\nThe Times.", ["We sold it to The Times."]),
        ("See https://example.org/a.b?c=d. It helps 🎉", ["See https://example.org/a.b?c=d.", "It helps 🎉"]),
    ],
)
def test_headings_bullets_and_addresses(english, text, expected):
    assert [sentence.text for sentence in english.parse(text)] == expected


def test_a_fluent_sentence_can_be_read_off_speech(english):
    (sentence,) = english.parse("We, um, we sold the the old uh boat.")
    assert {"nsubj(sold, we)", "obj(sold, boat)", "amod(boat, old)", "det(boat, the)"} <= dependencies(
        sentence
    )
    fluent = [t.text for t in sentence.tokens if t.deprel not in ("discourse", "reparandum", "punct")]
    assert fluent == ["we", "sold", "the", "old", "boat"]


@pytest.mark.parametrize(
    "text",
    [
        "( " * 499 + "cat" + " )" * 499,
        "She said that " * 330 + "it rained",
        "the dog saw a cat and " * 166,
        "cats , " * 499 + "dogs",
        "a house " + "near a lake " * 332,
        '" ' * 1000,
    ],
    ids=["brackets", "clauses", "conjuncts", "list", "prepositions", "quotes"],
)
def test_a_sentence_of_a_thousand_tokens_gets_a_tree_in_every_format(pipeline, text):
    (segment,) = pipeline.segments(text, "tokens")
    analysis = pipeline.analyse(segment)
    assert len(analysis.pieces) == 1
    assert [token.text for token in leaves(analysis.tree)] == text.split()
    assert heads(analysis).count(0) == 1
    assert all(render(analysis, 1) for name, render in FORMATS.items() if name != "network")


def test_an_endless_line_loses_no_word_and_the_file_goes_on(toy, monkeypatch, caplog):
    monkeypatch.setattr(cutting, "ENDLESS", 1 << 15)
    pipeline, text, output = toy(), "n v " * 15_000 + "\nd n v\n", []
    parse_sources(pipeline, sources_of([], text), InputOptions("tokens"), "json", output.append)
    *parts, last = map(json.loads, b"".join(output).splitlines())
    assert [token["text"] for part in parts for token in part["tokens"]] == ["n", "v"] * 15_000
    assert ({part["status"] for part in parts}, last["status"]) == ({"limit"}, "full")
    assert "in pieces" in caplog.text


def test_a_pattern_that_backtracks_without_end_is_refused(toy_project, monkeypatch):
    monkeypatch.setattr("rhparse.dsl.regexes.PATTERN_SECONDS", 0.05)
    parser = rhparse.load(toy_project(r"tokeniser { keep /(a|aa)+(a|aa)+\1b/ }"))
    with pytest.raises(rhparse.GrammarError, match="backtracks without end"):
        parser.parse("a" * 200 + "!")


def test_any_string_gives_output_that_other_tools_read(pipeline):
    random = Random(1)
    pieces = [*"()[]{}<>&\"'\\#|_:;.-\t\n\x1b\x7f\x85\u2028\u0301😀", " ", " ", "dog ", "ran ", "the "]
    for _ in range(150):
        text = "".join(random.choice([*pieces, chr(random.randrange(0x20, 0xD800))]) for _ in range(12))
        for analysis in map(pipeline.analyse, pipeline.segments(text, "text")):
            words, written = analysis.segment.words, {name: FORMATS[name](analysis, 1) for name in FORMATS}
            assert len(nltk.Tree.fromstring(written["ptb"]).leaves()) == len(words)
            (read,) = conllu.parse(written["conllu"])
            forms = [unicodedata.normalize("NFC", printable(word)) for word in words]
            assert [token["form"] for token in read if isinstance(token["id"], int)] == forms
            assert [
                token["text"] for token in json.loads(written["json"])["tokens"]
            ] == analysis.segment.written
            assert eds.decode(written["eds"]).top
            assert not any("\x1b" in written[name] for name in FORMATS)


@pytest.mark.parametrize("name", ["conllu", "ptb"])
def test_a_mutated_treebank_is_read_or_gives_a_located_error(pipeline, name):
    random, mutations = Random(name), 5 * int(os.environ.get("RHPARSE_MUTATIONS", 60))
    sample = (CHECKOUT / "corpora" / "sample.txt").read_text(encoding="utf-8")[:200] + " We can't."
    sound = "".join(FORMATS[name](pipeline.analyse(each), 1) for each in pipeline.segments(sample, "text"))
    refusals = 0
    for _ in range(mutations):
        text = list(sound)
        for _ in range(random.randint(1, 4)):
            place = random.randrange(len(text))
            text[place : place + random.randint(0, 6)] = random.choice([*"\t\n\r ()_-.#019²|:", "", "\n\n"])
        try:
            list((read_conllu if name == "conllu" else read_penn)("".join(text), "gold"))
            evaluate(pipeline, [("gold", "".join(text))])
        except rhparse.RhparseError as error:
            assert str(error).startswith("gold:")
            refusals += 1
    assert 0 < refusals < mutations
