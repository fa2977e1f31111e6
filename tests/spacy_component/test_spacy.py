import pytest
import spacy
from spacy import displacy
from spacy.matcher import DependencyMatcher
from spacy.tokens import Doc
from spacy.training import Example
from support import write_project

import rhparse
from rhparse import Tree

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


def test_bad_options_are_refused_when_it_is_added(tmp_path):
    project = write_project(tmp_path / "project")
    for config in ({"robust": "zzz"}, {"robust": "zzz", "project": str(project)}, {"tagger": "zzz"}):
        with pytest.raises(rhparse.RhparseError, match=r"unknown .* 'zzz'"):
            with_rhparse(**config)


def test_it_has_labels_and_scores(nlp):
    assert {"ROOT", "nsubj", "obj", "nmod:poss"} <= set(nlp.pipe_labels["rhparse"])
    gold = {
        "words": ["Dogs", "chase", "cats", "daily", "."],
        "heads": [1, 1, 1, 2, 1],
        "deps": ["nsubj", "root", "iobj", "advmod", "punct"],
        "tags": ["NNS", "VBP", "NNS", "JJ", "."],
    }
    scores = nlp.evaluate([Example.from_dict(nlp.make_doc("Dogs chase cats daily."), gold)])
    # One head, one more relation and one tag differ. spaCy leaves punctuation out of the first two.
    assert [scores[name] for name in ("dep_uas", "dep_las", "tag_acc")] == pytest.approx([0.75, 0.5, 0.8])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("John's old dog saw the two big cats.", ["John's old dog", "the two big cats"]),
        ("We met Ann Lee in the park of the city.", ["We", "Ann Lee", "the park", "the city"]),
        ("The man who called sold tents and ropes.", ["The man", "who", "tents", "ropes"]),
    ],
)
def test_noun_chunks(nlp, text, expected):
    doc = nlp(text)
    assert [chunk.text for chunk in doc.noun_chunks] == expected
    assert [chunk.text for chunk in doc.spans["noun_chunks"]] == expected


def test_a_doc_of_another_parser_keeps_spacys_noun_chunks(nlp):
    words, parts = ["See", "Ann", "Lee"], ["VERB", "PROPN", "PROPN"]
    doc = Doc(nlp.vocab, words, pos=parts, heads=[0, 0, 1], deps=["ROOT", "dobj", "flat"])
    assert [chunk.text for chunk in doc.noun_chunks] == ["Ann"]


def test_no_tree_is_built_until_one_is_asked_for(nlp, monkeypatch):
    built, usual = [], Tree.__init__
    monkeypatch.setattr(Tree, "__init__", lambda *given, **named: built.append(usual(*given, **named)))
    doc = nlp(TEXT)
    assert (len(list(doc.noun_chunks)), next(doc.sents)._.parse_status, built) == (3, "full", [])
    assert len(doc.spans["constituents"]) > 0 < len(built)


def test_sentences_without_a_tree(toy_project):
    doc = with_rhparse(project=str(toy_project()), robust="none")("v  d p")
    (sentence,) = doc.sents
    assert (sentence._.parse_status, sentence._.tree, len(doc.spans["constituents"])) == ("failed", None, 0)


def test_pipe_gives_what_one_doc_at_a_time_does(nlp):
    texts = [TEXT, "", " ", "Owls hunt  mice.\n\nThey sleep by day.", TEXT * 150, "Go."]
    assert list(map(everything, nlp.pipe(texts))) == [everything(nlp(text)) for text in texts]


def test_in_pipe_a_faulty_doc_goes_to_the_error_handler_alone():
    nlp = with_rhparse(tagger="given")
    docs = [Doc(nlp.vocab, words=["Go"], tags=[tag]) for tag in ("VB", "NO-SUCH-TAG", "VB")]
    results = nlp.pipe(docs)
    assert next(results)[0].dep_ == "ROOT"
    with pytest.raises(rhparse.RhparseError, match="NO-SUCH-TAG"):
        next(results)
    failed = []
    nlp.set_error_handler(lambda name, component, faulty, error: failed.append((name, faulty)))
    assert list(nlp.pipe(docs)) == docs[::2]
    assert failed == [("rhparse", docs[1:2])]
