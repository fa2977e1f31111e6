"""Trees, constituents and noun chunks stay right whatever spaCy does to a Doc."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc, DocBin, Span
from support import leaves

TEXT = "New York City won. Go.\n\nThe old dog chased a cat."
SENTENCES = ["New York City won.", "Go.", "The old dog chased a cat."]
CHUNKS = ["New York City", "The old dog", "a cat"]
# Version 0.1.0 wrote this from TEXT, with user data.
RELEASED = Path(__file__).parent / "stored" / "0.1.0.spacy"


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("en")
    nlp.add_pipe("rhparse")
    return nlp


def through_docbin(doc, **settings):
    data = DocBin(docs=[doc], **settings).to_bytes()
    return next(DocBin().from_bytes(data).get_docs(spacy.blank("en").vocab))


def already_read(doc):
    assert doc.spans["constituents"] and doc.spans["noun_chunks"]
    return doc


ORIGINS = {
    "parsed": lambda doc: doc,
    "read": already_read,
    "copy": Doc.copy,
    "bytes": lambda doc: Doc(doc.vocab).from_bytes(doc.to_bytes()),
    "pickle": lambda doc: pickle.loads(pickle.dumps(doc)),
    "docbin": lambda doc: through_docbin(doc, store_user_data=True),
    "joined": lambda doc: Doc.from_docs([doc]),
    "released": lambda doc: next(DocBin().from_disk(RELEASED).get_docs(spacy.blank("en").vocab)),
}


@pytest.fixture(params=ORIGINS)
def doc(request, nlp):
    return ORIGINS[request.param](nlp(TEXT))


def texts(spans):
    return [span.text.strip() for span in spans]


def trees(doc):
    for sentence in doc.sents:
        assert all(doc.text[token.start : token.end] == token.text for token in leaves(sentence._.tree))
    return [sentence._.tree.text for sentence in doc.sents]


def assert_whole(doc):
    assert trees(doc) == SENTENCES
    assert texts(doc.noun_chunks) == texts(doc.spans["noun_chunks"]) == CHUNKS
    assert {"New York City", "chased a cat", "Go."} <= set(texts(doc.spans["constituents"]))
    for span in doc.spans["constituents"]:
        assert (span._.tree.category, span._.tree.text) == (span.label_, span.text)


def test_every_way_of_copying_keeps_all(doc):
    assert_whole(doc)


def test_merging(doc):
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:3])
    assert_whole(Doc(doc.vocab).from_bytes(doc.to_bytes()))
    assert_whole(doc)


def test_splitting_as_many_tokens_as_are_merged(doc):
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
        retokenizer.split(doc[-2], ["c", "at"], [(doc[-2], 1), doc[-4]], {"DEP": ["compound", "obj"]})
    doc[-2].pos_ = "NOUN"
    assert_whole(doc)


@pytest.mark.parametrize("name", ["merge_entities", "merge_noun_chunks"])
def test_spacys_merging_pipes(nlp, doc, name):
    doc.ents = [Span(doc, 0, 3, "GPE")]
    doc = nlp.create_pipe(name)(doc)
    assert doc[0].text == "New York City"
    assert_whole(through_docbin(doc, store_user_data=True))


def test_a_merge_across_phrases_or_sentences_drops_what_it_cuts(nlp):
    doc = nlp(TEXT)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[4:6])
        retokenizer.merge(doc[-5:-3])
    assert not {"chased a cat", "The old dog", "Go."} & set(texts(doc.spans["constituents"]))
    assert (doc[0:3]._.tree.text, doc[-3:-1]._.tree.text, doc[3:5]._.tree) == ("New York City", "a cat", None)


def test_a_sentence_as_a_doc(doc):
    assert trees(doc) == SENTENCES
    parts = [sentence.as_doc(copy_user_data=True) for sentence in doc.sents]
    assert [trees(part) for part in parts] == [[text] for text in SENTENCES]
    assert texts(parts[2].noun_chunks) == CHUNKS[1:]
    assert doc[0:3].as_doc(copy_user_data=True)[:]._.tree is None


def test_doubts_move_with_a_tree_but_are_not_saved(nlp):
    *_, sentence = nlp(TEXT).sents
    part = sentence.as_doc(copy_user_data=True)
    doubts = [[token.doubt for token in leaves(span._.tree)] for span in (sentence, part[:])]
    assert doubts[0] == doubts[1] and all(0 <= doubt <= 1 for doubt in doubts[0])
    assert leaves(ORIGINS["bytes"](part)[:]._.tree)[0].doubt is None


def test_joined_docs_keep_their_trees_and_no_others(nlp):
    # Each part carries the parses of the others, and here they fall on sentences of the same length.
    first, _, third = (each.as_doc(copy_user_data=True) for each in nlp("We ran. He sat. It fell.").sents)
    joined = Doc.from_docs([first, third, nlp(TEXT)])
    assert trees(joined) == ["We ran.", "It fell.", *SENTENCES]
    assert texts(joined.noun_chunks) == ["We", "It", *CHUNKS]
    assert texts(Doc.from_docs([each.as_doc() for each in joined.sents]).noun_chunks) == ["We", "It", *CHUNKS]


def test_a_span_has_the_tree_over_exactly_its_words(nlp):
    doc = nlp(TEXT)
    assert [doc[-4:-1]._.tree.text, doc[-4:-2]._.tree, doc[:]._.tree, doc[2:2]._.tree] == [
        "chased a cat",
        *[None] * 3,
    ]
    assert (doc[-4:-2]._.parse_status, doc[:]._.parse_status) == ("full", None)


def test_parsing_again_replaces_the_parses(nlp):
    doc = nlp("We saw Ann Lee.")
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[2:4])
    assert [token.text for token in leaves(nlp(doc)[:]._.tree)] == ["We", "saw", "Ann Lee", "."]


def test_a_docbin_without_user_data_or_relations(nlp):
    doc = through_docbin(nlp(TEXT), attrs=["ORTH"])
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:3])
    assert (texts(doc.noun_chunks), doc[0:1]._.tree) == (CHUNKS, None)


def test_a_program_without_the_component_reads_noun_chunks():
    program = f"""
import spacy
(doc,) = spacy.tokens.DocBin().from_disk({str(RELEASED)!r}).get_docs(spacy.blank("en").vocab)
print([chunk.text for chunk in doc.noun_chunks])
"""
    done = subprocess.run([sys.executable, "-P", "-c", program], capture_output=True, text=True)
    assert done.stdout.strip() == str(CHUNKS), done.stderr
