"""UPOS, features and enhanced labels, and that they are valid UD."""

import pytest
from support import CHECKOUT, analyse, udtool

from rhparse import GrammarError
from rhparse.formats import FORMATS
from rhparse.pipeline.columns import Columns

ILL_FORMED = [
    "It was ) good this year .",
    "We he saw the dog the cat the bird",
    "But the longer it takes and",
    "She CANT go w the dog becuase im late :) ok",
    "What if we put it the box in it is",
    "Items such as nails , e.g. these , are of course due to go up to 6 - 8 %",
    "At least that is two weeks before the end / or either",
    "I — I think there was not after . the of",
]


@pytest.mark.parametrize(
    ("text", "word", "upos", "features"),
    [
        ("We stayed because of the rain.", "because", "ADP", "ExtPos=ADP"),
        ("We sell tools such as saws.", "such", "ADJ", "Degree=Pos|ExtPos=ADP"),
        ("Of course we left.", "Of", "ADP", "ExtPos=ADV"),
        ("They like each other.", "each", "DET", "ExtPos=PRON|PronType=Rcp"),
        ("There is a way.", "There", "PRON", "PronType=Dem"),
        ("Who called?", "Who", "PRON", "PronType=Int"),
        ("The man who called left.", "who", "PRON", "PronType=Rel"),
        ("Close the door.", "Close", "VERB", "Mood=Imp|VerbForm=Fin"),
        ("We want to close the door.", "close", "VERB", "VerbForm=Inf"),
        ("It was stolen.", "stolen", "VERB", "Tense=Past|VerbForm=Part|Voice=Pass"),
        ("He has stolen it.", "stolen", "VERB", "Tense=Past|VerbForm=Part"),
        ("We sang and danced.", "danced", "VERB", "Mood=Ind|Number=Plur|Person=1|Tense=Past|VerbForm=Fin"),
        (
            "The men who called left.",
            "called",
            "VERB",
            "Mood=Ind|Number=Plur|Person=3|Tense=Past|VerbForm=Fin",
        ),
    ],
)
def test_english_labels(english, text, word, upos, features):
    (token,) = [token for token in english.parse(text)[0].tokens if token.text == word]
    assert (token.upos, token.feats) == (upos, features)


def test_mappings_see_a_words_place_in_the_tree(toy):
    rules = """
    upos { "A" if dependent is {"det" "case"}  "B" if governor is "obj"  "C" if sibling is "obj" }
    morphology F { "Yes" if upos is {"A" "X"} }
    """
    tokens = analyse(toy(rules), "n v d n").tokens
    assert [(token.upos, token.feats) for token in tokens] == [
        ("C", ""),
        ("X", "F=Yes"),
        ("B", ""),
        ("A", "F=Yes"),
    ]
    with pytest.raises(GrammarError, match="cannot follow 'dependent is'"):
        toy('upos { "A" if dependent is noun }')


@pytest.mark.parametrize(
    ("rules", "label"),
    [
        ("", "2:obl:p"),
        ('enhanced unknown_marker = relation is "obl" and marker is "p"', "2:obl"),
        ('enhanced unknown_marker = relation is "nmod" and marker is "p"', "2:obl:p"),
    ],
)
def test_an_unknown_marker_is_left_out_of_the_label(toy, rules, label):
    assert analyse(toy(rules), "n v p n").tokens[3].deps == label


@pytest.mark.parametrize("strategy", ["retag,stitch", "chunks"])
def test_the_output_is_valid_ud_at_level_5(pipeline, tmp_path, strategy):
    sample = (CHECKOUT / "corpora" / "sample.txt").read_text(encoding="utf-8").splitlines()
    parser, file = pipeline.using(strategy), tmp_path / "parsed.conllu"
    texts = enumerate([*filter(None, sample), *ILL_FORMED], 1)
    file.write_text(
        "".join(FORMATS["conllu"](analyse(parser, text, "lines"), n) for n, text in texts), "utf-8"
    )
    done = udtool("udvalidate", "--lang", "en", "--level", "5", file)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "without-prontype" not in done.stderr and "without-extpos" not in done.stderr


@pytest.mark.parametrize(
    ("text", "given", "mended"),
    [
        ("it was good today", "3:nsubj 3:cop 0:root 2:obl", "3:nsubj 3:cop 0:root 3:obl"),
        ("we kept going", "3:nsubj 3:aux 0:root", "3:nsubj 3:dep 0:root"),
        ("if we left", "3:conj 3:nsubj 0:root", "3:parataxis 3:nsubj 0:root"),
        ("Ann she left", "3:nsubj 3:nsubj 0:root", "3:dislocated 3:nsubj 0:root"),
        ("we left they", "2:nsubj 0:root 2:nsubj", "2:nsubj 0:root 2:parataxis"),
        ("it we left", "3:nsubj:outer 3:nsubj 0:root", "3:nsubj:outer 3:nsubj 0:root"),
        ("give him that", "0:root 1:obj 1:obj", "0:root 1:iobj 1:obj"),
        ("what we saw it", "3:obj 3:nsubj 0:root 3:obj", "3:dislocated 3:nsubj 0:root 3:obj"),
        ("see it this that", "0:root 1:obj 1:obj 1:obj", "0:root 1:obj 1:obl:unmarked 1:obl:unmarked"),
        ("see it at home", "0:root 1:obj 4:case 2:obl", "0:root 1:obj 4:case 2:nmod"),
    ],
)
def test_revisions_mend_what_ud_forbids(pipeline, text, given, mended):
    analysis, pairs = analyse(pipeline, text), [word.split(":", 1) for word in given.split()]
    columns = Columns(
        analysis.derived.readings, [int(head) for head, _ in pairs], [label for _, label in pairs]
    )
    revised = analysis.revise(columns, pipeline.grammar.revisions)
    assert " ".join(map("{}:{}".format, revised.heads, revised.relations)) == mended
