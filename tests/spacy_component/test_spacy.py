import shutil

import pytest
import spacy
from spacy import displacy
from spacy.matcher import DependencyMatcher
from spacy.tokens import Doc
from support import write_project

import rhparse

TEXT = "The old dog chased a cat. We left."


def with_rhparse(*before, **config):
    nlp = spacy.blank("en")
    for name in before:
        nlp.add_pipe(name)
    nlp.add_pipe("rhparse", config=config)
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return with_rhparse()


def everything(doc):
    tokens = [
        (each.text, each.tag_, each.pos_, each.lemma_, str(each.morph), each.head.i, each.dep_)
        for each in doc
    ]
    return (
        tokens,
        [chunk.text for chunk in doc.noun_chunks],
        [(each._.tree, each._.parse_status) for each in doc.sents],
    )


def test_it_sets_what_a_parser_and_a_tagger_set(nlp, english):
    tokens, chunks, sentences = everything(doc := nlp(TEXT))
    assert tokens[2] == ("dog", "NN", "NOUN", "dog", "Number=Sing", 3, "nsubj")
    assert tokens[3][3:4] + tokens[3][5:] == ("chase", 3, "ROOT")
    assert chunks == ["The old dog", "a cat", "We"]
    assert [chunk.text for chunk in list(doc.sents)[1].noun_chunks] == ["We"]
    assert sentences == [(each.tree, "full") for each in english.parse(TEXT)]
    assert ("VPFINS", "chased a cat") in [(span.label_, span.text) for span in doc.spans["constituents"]]


@pytest.mark.parametrize(
    ("starts", "expected"),
    [
        ([True, False, False, False, False, False], ["We left . They stayed ."]),
        ([True, True, False, False, False, False], ["We", "left . They stayed ."]),
        ([True, None, None, None, True, None], ["We left .", "They", "stayed ."]),
        ([True, None, None, False, None, None], ["We left . They stayed ."]),
    ],
)
def test_boundaries_that_are_set_are_kept(nlp, starts, expected):
    doc = nlp(Doc(nlp.vocab, words=["We", "left", ".", "They", "stayed", "."], sent_starts=starts))
    assert [sentence.text for sentence in doc.sents] == expected


@pytest.mark.parametrize(
    "text", ["", " ", "\n\nA heading\n\nWe  left\nearly. \n", "It's an e-mail, isn't it?"]
)
def test_spacys_own_tokens_are_kept(nlp, text):
    doc = nlp(text)
    assert [token.text for token in doc] == [token.text for token in nlp.make_doc(text)]
    assert all([token.dep_ for token in sentence].count("ROOT") == 1 for sentence in doc.sents)
    if "heading" in text:
        assert [sentence.text.split() for sentence in doc.sents] == [
            ["A", "heading"],
            ["We", "left", "early."],
        ]


def test_the_dependency_matcher_and_displacy(nlp):
    matcher, doc = DependencyMatcher(nlp.vocab), nlp(TEXT)
    verb = {"RIGHT_ID": "verb", "RIGHT_ATTRS": {"LEMMA": "chase"}}
    matcher.add(
        "object",
        [[verb, {"LEFT_ID": "verb", "REL_OP": ">", "RIGHT_ID": "it", "RIGHT_ATTRS": {"DEP": "obj"}}]],
    )
    assert [doc[positions[1]].text for _, positions in matcher(doc)] == ["cat"]
    assert ">nsubj<" in displacy.render(doc, style="dep")


def test_several_processes_give_the_same(nlp):
    texts = [TEXT, "Of of the.", "Close the door."] * 2
    assert list(map(everything, nlp.pipe(texts, n_process=2, batch_size=2))) == [
        everything(nlp(text)) for text in texts
    ]


def test_a_saved_pipeline_carries_its_project(tmp_path):
    project = write_project(tmp_path / "project", 'extend relation OBJ { "mine" }')
    with_rhparse(project=str(project)).to_disk(tmp_path / "saved")
    shutil.rmtree(project)
    assert spacy.load(tmp_path / "saved")(TEXT)[5].dep_ == "mine"
    write_project(tmp_path / "saved" / "rhparse" / "project", test="raise SystemExit")
    with pytest.raises(rhparse.RhparseError, match="never runs"):
        spacy.load(tmp_path / "saved")
