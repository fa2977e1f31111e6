import subprocess
import sys
from array import array
from pathlib import Path
from runpy import run_path

import numpy as np
import pytest
import spacy
from attrs import evolve
from spacy.training import Example
from support import conllu, heads

import rhparse
from rhparse.project.folders import builtin_folder
from rhparse.tags import network
from rhparse.tags.model import MODEL_FILE, TaggerModel
from rhparse.tags.traits import Traits


def test_the_shipped_model_is_small():
    assert (builtin_folder() / MODEL_FILE).stat().st_size < 8_000_000


def test_the_builtin_tagger_uses_context(english):
    tokens = english.parse("They can book a room and read a book.")[0].tokens
    assert [token.xpos for token in tokens if token.text == "book"] == ["VB", "NN"]


def offered_tags(pipeline, text):
    """For each word, the tags that the tagger would give it at the widest margin."""
    (segment,) = pipeline.segments(text, "tokens")
    best, offers = pipeline.stages.tagger.tag(segment, pipeline.lexicon.word_types(segment.words), 100)
    return [{tag, *(other for at, other in offers if at == position)} for position, tag in enumerate(best)]


@pytest.mark.parametrize("sign", "€₹§→")
@pytest.mark.parametrize("frame", ["We walked {} the park", "They are {} it", "cats {} dogs"])
def test_a_sign_is_never_tagged_as_a_word(pipeline, frame, sign):
    text = frame.format(sign)
    tags = offered_tags(pipeline, text)[text.split().index(sign)]
    assert {pipeline.grammar.lexical.tags[tag].parts[0] for tag in tags} <= {
        "symbol",
        "punctuation",
        "residual",
    }


def test_only_listed_words_get_a_closed_tag(pipeline):
    assert "CC" not in offered_tags(pipeline, "Behind the shed was a well .")[0]
    assert offered_tags(pipeline, "We sat blorp the table .")[2].isdisjoint({"IN", "RP", "DT"})
    assert offered_tags(pipeline, "They want to onto the table .")[3] == {"IN"}


def test_a_project_can_add_to_a_closed_class(tmp_path):
    (tmp_path / "lexicon").mkdir()
    (tmp_path / "lexicon" / "words.rh").write_text('form "blorp" as IN')
    assert rhparse.load(tmp_path).parse("We sat blorp the table.")[0].tokens[2].xpos == "IN"


def test_an_ambiguous_word_has_the_smaller_lead(pipeline):
    (segment,) = pipeline.segments("the plans changed", "tokens")
    the, _, changed = pipeline.stages.tagger.margins(segment, pipeline.lexicon.word_types(segment.words))
    assert 0 <= changed < the


def test_given_tags_are_used(toy_project):
    parser = rhparse.load(toy_project(), tagger="given")
    assert heads(parser.parse(conllu("v/n n/v"), input="conllu")[0]) == [2, 0]


@pytest.mark.parametrize(
    ("text", "mode", "message"),
    [
        ("n v", "tokens", "needs CoNLL-U"),
        (conllu("n/n v"), "conllu", "every XPOS"),
        (conllu("n/q"), "conllu", "no tag 'q'"),
    ],
)
def test_given_tags_must_be_there(toy_project, text, mode, message):
    with pytest.raises(rhparse.RhparseError, match=message):
        rhparse.load(toy_project(), tagger="given").parse(text, input=mode)


def test_a_spacy_pipeline_can_tag(toy_project, tmp_path):
    spacy.util.fix_random_seed(0)
    nlp = spacy.blank("en")
    nlp.add_pipe("tagger")
    data = {"the dog bites": "d n v", "the cat sees the dog": "d n v d n"}
    examples = [Example.from_dict(nlp.make_doc(text), {"tags": tags.split()}) for text, tags in data.items()]
    optimizer = nlp.initialize(lambda: examples)
    for _ in range(30):
        nlp.update(examples, sgd=optimizer)
    nlp.to_disk(tmp_path / "model")
    (sentence,) = rhparse.load(toy_project(), tagger=f"spacy:{tmp_path / 'model'}").parse(
        "the cat sees the dog"
    )
    assert [token.xpos for token in sentence.tokens] == list("dnvdn")
    assert heads(sentence) == [2, 3, 0, 5, 3]


@pytest.mark.parametrize(
    ("tagger", "message"), [("spacy:/no/such", "cannot load"), ("best", "unknown tagger")]
)
def test_a_missing_tagger_is_named(toy_project, tagger, message):
    with pytest.raises(rhparse.RhparseError, match=message):
        rhparse.load(toy_project(), tagger=tagger)


def test_a_damaged_model_is_refused(toy_project):
    folder = toy_project()
    (folder / "lexicon").mkdir()
    (folder / MODEL_FILE).write_bytes(b"not a model")
    with pytest.raises(rhparse.RhparseError, match="build tagger"):
        rhparse.load(folder)


def test_a_model_of_a_later_format_is_refused(toy_project):
    folder = toy_project()
    (folder / "lexicon").mkdir()
    np.savez(folder / MODEL_FILE, format=np.array(99))
    with pytest.raises(rhparse.RhparseError, match="it has format 99"):
        rhparse.load(folder)


@pytest.mark.parametrize(
    "damage",
    [
        lambda model: {"vectors": model.vectors[:-1]},
        lambda model: {"contexts": array("h")},
        lambda model: {"layers": model.layers[1:]},
        lambda model: {"layers": []},
        lambda model: {"tags": model.tags[:-1]},
        lambda model: {"sure_words": {"the": [len(model.tags)]}},
        lambda model: {"sure_words": {"the": []}},
        lambda model: {"attested": ["the"]},
        lambda model: {"keys": array("h", [0] * len(model.keys))},
    ],
)
def test_a_model_whose_parts_do_not_fit_is_refused(tmp_path, damage):
    model = TaggerModel.read(builtin_folder() / MODEL_FILE)
    evolve(model, **damage(model)).write(tmp_path / "tagger.npz")
    with pytest.raises(rhparse.RhparseError, match="build tagger"):
        TaggerModel.read(tmp_path / "tagger.npz")


def test_a_model_is_read_without_numpy():
    script = f"""
import sys, rhparse.tags.taggers as taggers
print(len(taggers.TaggerModel.read({str(builtin_folder() / MODEL_FILE)!r}).tags) > 40, "numpy" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["True", "False"]


def test_the_plain_network_gives_the_scores_of_the_compiled_one(pipeline):
    model = TaggerModel.read(builtin_folder() / MODEL_FILE)
    (segment,) = pipeline.segments("Time flies like an arrow, but Zorblat's €5 didn't.", "text")
    words = pipeline.lexicon.word_types(segment.words)
    pipeline.stages.tagger.tag(segment, words)
    results = []
    for names in (vars(network), run_path(str(Path(network.__file__).with_name("network.py")))):
        vectors = names["Vectors"](model.keys, model.vectors, model.contexts)
        layers = [names["Layer"](*layer) for layer in model.layers]
        built = names["Network"](Traits(pipeline.grammar, pipeline.lexicon), vectors, layers)
        results.append(built.tag(words, segment.glued, 100_000))
    assert results[0] == results[1] and len(results[0][1]) > len(words)


def test_the_tagger_reads_past_a_stray_word(english):
    tokens = english.parse("They will of the plan the trip.")[0].tokens
    assert [token.xpos for token in tokens] == ["PRP", "MD", "XX", "XX", "VB", "DT", "NN", "."]
