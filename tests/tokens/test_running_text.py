import re
from pathlib import Path

import pytest
from support import dependencies, pipeline_for, write_project

import rhparse

LINES = Path(__file__).with_name("running_text.txt").read_text(encoding="utf-8").splitlines()


def words(pipeline, text, mode="text"):
    return [" ".join(segment.words) for segment in pipeline.segments(text, mode)]


@pytest.mark.parametrize("marked", [line for line in LINES if line and not line.startswith("#")])
def test_sentences_end_where_they_are_marked(pipeline, marked):
    found = [segment.text for segment in pipeline.segments(marked.replace("‖", ""), "text")]
    assert found == [sentence.strip() for sentence in marked.split("‖")]


@pytest.mark.parametrize("mode", ["text", "lines"])
def test_an_abbreviation_keeps_its_stop(pipeline, mode):
    text = "J. Lee  read Suppl. Table 2 of Fed. R. Civ. P. 56 and didn't like plan B."
    assert words(pipeline, text, mode) == [
        "J. Lee read Suppl. Table 2 of Fed. R. Civ. P. 56 and did n't like plan B ."
    ]
    (segment,) = pipeline.segments(text, mode)
    assert [text[start:end] for start, end in segment.spans] == segment.words
    assert ([token.text for token in segment.multiwords], segment.gaps) == (["didn't"], {1: "  "})


def test_a_project_can_add_its_own_abbreviations(tmp_path):
    rules = 'tokeniser { whole "pump." } attach own { if last is "." and last.previous is "valve" }'
    own = pipeline_for(write_project(tmp_path, rules))
    assert words(own, "See pump. Nine and valve. Ten here.") == ["See pump. Nine and valve. Ten here ."]


@pytest.mark.parametrize(
    "text",
    [
        "The job **erases** old logs.",
        "*Nobody* _really_ wants __that__.",
        "You **must not open** the lid.",
        "We sold ***the old boat*** to her.",
        "**Stop the pump.** Then call us.",
        "She is *very* tired, but **he** works.",
    ],
)
def test_marks_of_emphasis_change_no_other_dependency(english, text):
    marked = [{each for each in dependencies(s) if not re.search("[*_]", each)} for s in english.parse(text)]
    assert marked == list(map(dependencies, english.parse(re.sub("[*_]", "", text))))


def test_a_ligature_is_read_as_its_letters(english):
    (joined,), (plain,) = (
        english.parse("The staﬀ ﬁnds oﬃce ﬂoors baﬄing."),
        english.parse("The staff finds office floors baffling."),
    )
    assert [(t.lemma, t.xpos, t.head) for t in joined.tokens] == [
        (t.lemma, t.xpos, t.head) for t in plain.tokens
    ]
    assert joined.tokens[2].text == "ﬁnds"


def test_a_pin_can_name_a_word_as_an_earlier_release_cut_it(tmp_path, caplog):
    rules = 'pin "We met at gate B." has obj(met, B.), compound(B.@5, gate)'
    (sentence,) = rhparse.load(write_project(tmp_path, rules)).parse("We met at gate B.")
    assert {"obj(met, B)", "compound(B, gate)"} <= dependencies(sentence)
    assert "cannot be used" not in caplog.text
