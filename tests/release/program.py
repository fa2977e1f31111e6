"""A user's program, written for release 0.1.0, that uses every public name. Never edit it."""

import pickle
import shutil
from pathlib import Path

import spacy

import rhparse
from rhparse import GrammarError, Parser, RhparseError, Sentence, Token, Tree, commands

HERE = Path(__file__).parent
PROJECT, GOLD = HERE / "projects" / "esperanto", HERE / "data" / "esperanto.conllu"
OPTIONS = {"tagger": "builtin", "prune": "safe", "robust": "chunks", "preferences": True, "max_steps": 50_000}
TEXT = "La hundo vidas la katon kun la knabo."


def read_a_parse():
    parser = rhparse.load(project=PROJECT, n=2, **OPTIONS)
    (sentence,) = parser.parse(text=TEXT, input="text")
    assert isinstance(parser, Parser) and isinstance(sentence, Sentence)
    assert (sentence.text, sentence.status, sentence.score, sentence.ties) == (TEXT, "full", 0, 2)
    assert [other.tokens[7].deprel for other in sentence.alternatives] == ["obl"]
    assert pickle.loads(pickle.dumps(sentence)).tokens == sentence.tokens

    token = sentence.tokens[4]
    fields = ("katon", 18, 23, "kato", "NOUN", "NOUN", "Number=Sing", 3, "obj", "3:obj")
    names = ("text", "start", "end", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps")
    assert tuple(getattr(token, name) for name in names) == fields
    assert Token(*fields) == Token(**dict(zip(names, fields, strict=True))) == token

    tree = sentence.tree
    phrase = tree.find(category="GNP", function="OBJ")
    assert isinstance(tree, Tree) and next(tree.walk()) is tree and str(tree).startswith("S")
    assert (phrase.text, phrase.start, phrase.end, phrase.score) == ("la katon kun la knabo", 3, 8, 0)
    assert (phrase.robust, phrase.relaxed, phrase.confidence, phrase.token) == (False, (), None, None)
    assert phrase.children[0].is_head and len(tree.find_all("NP")) == 3
    assert Tree("N", "HEAD", 0, 4, 5, (), token, False, (), None).text == "katon"
    assert "<svg" in sentence._repr_svg_() and "<svg" in tree._repr_svg_()

    for mode in ("lines", "tokens"):
        piped = parser.pipe(texts=["Birdoj dormas .", "La kato dormas ."], input=mode, jobs=1)
        assert [len(only.tokens) for (only,) in piped] == [3, 4]
    assert len(parser.parse(GOLD.read_text(encoding="utf-8"), input="conllu")) == 9
    assert rhparse.load(PROJECT, robust="none").parse("La la.")[0].tree is None


def catch_errors(scratch):
    commands.init(scratch / "broken", bare=True)
    (scratch / "broken" / "grammars" / "more.rh").write_text("class a = no_such_feature")
    caught = []
    for folder in ("broken", "absent"):
        try:
            rhparse.load(scratch / folder)
        except RhparseError as error:
            caught.append((isinstance(error, GrammarError), "no_such_feature" in str(error)))
    assert caught == [(True, True), (False, False)]


def run_commands(scratch):
    """What each command returns."""
    project = shutil.copytree(PROJECT, scratch / "project")
    (project / "corpora" / "wrong.rh").write_text(
        'suite wrong { example "Birdoj dormas." has obj(dormas, Birdoj) }'
    )
    shared = {"project": project, **OPTIONS}
    files = {"input": "conllu", "encoding": "utf-8", "jobs": 1}
    want = ["obl(vidas, knabo)"]
    return {
        "init": commands.init(folder=scratch / "new", bare=False),
        "check": commands.check(**shared),
        "evaluate": commands.evaluate(gold=[GOLD], **files, **shared),
        "evaluate text": commands.evaluate([GOLD], input="text", **shared),
        "explain": commands.explain(text=TEXT, want=want, input="text", **shared),
        "explain failure": commands.explain("En la domo la kato.", **shared),
        "review": commands.review(files=[GOLD], **files, **shared | {"preferences": False}),
        "review text": commands.review([HERE / "data" / "esperanto.txt"], **shared),
        "suggest gold": commands.suggest(gold=[GOLD], candidates=5, **files, **shared),
        "suggest": commands.suggest(text=TEXT, want=want, apply=True, **shared),
        "diff": commands.diff(old=PROJECT, new=project, files=[GOLD], **files, **OPTIONS),
        "diff runs": commands.diff(
            HERE / "data" / "esperanto-parsed.json", HERE / "data" / "esperanto-parsed.conllu"
        ),
        "accept": commands.accept(files=[GOLD], suite="gold", input="conllu", encoding="utf-8", **shared),
        "accept claims": commands.accept(text=TEXT, lacks=["obj(vidas, katon)"], known=True, **shared),
        "accept pin": commands.accept(text=TEXT, want=want, pin=True, **shared),
    }


def use_spacy(scratch):
    nlp = spacy.blank("xx")
    nlp.add_pipe("rhparse", config={"project": str(PROJECT), **OPTIONS})
    nlp.to_disk(scratch / "pipeline")
    doc = spacy.load(scratch / "pipeline")(TEXT)
    word, (sentence,) = doc[4], doc.sents
    assert (word.tag_, word.pos_, word.lemma_, word.dep_, word.head.dep_) == (
        "NOUN",
        "NOUN",
        "kato",
        "obj",
        "ROOT",
    )
    assert word.morph.get("Number") == ["Sing"]
    assert ("PP", "kun la knabo") in [(span.label_, span.text) for span in doc.spans["constituents"]]
    assert [span.text for span in doc.noun_chunks] == [span.text for span in doc.spans["noun_chunks"]] != []
    assert (sentence._.parse_status, sentence._.parse_score, sentence._.parse_ties) == ("full", 0, 2)
    assert sentence._.tree.category == "S"
