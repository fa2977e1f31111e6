import pytest
from support import analyse


def where(pipeline, text, fact):
    analysis = analyse(pipeline, text, "text")
    bit = pipeline.grammar.symbols.here[fact]
    here = analysis.pieces[0].scene.here
    return " ".join(
        word for word, facts in zip(analysis.segment.words, here, strict=False) if facts >> bit & 1
    )


@pytest.mark.parametrize(
    ("text", "fact", "words"),
    [
        ("We bought bread and butter.", "noun_coordination", "We bought bread and"),
        ("We bought cheese and bananas.", "verb_coordination", ""),
        ("We bought bread and ate cheese and bananas.", "verb_coordination", "We bought bread and"),
        ("We bought bread.", "noun_coordination", ""),
    ],
)
def test_the_chunks_after_a_conjunction_decide_what_its_span_may_hold(pipeline, text, fact, words):
    assert where(pipeline, text, fact) == words


def test_appositives_are_barred_in_a_long_run_that_ends_in_a_conjunction(pipeline):
    text = "We packed tents, coils of rope, maps and stoves."
    assert where(pipeline, text, "apposition_allowed") == "We packed ."
    assert "baker" in where(pipeline, "We met Ann, the baker, and Tom.", "apposition_allowed")


def test_a_description_of_a_named_person_is_excepted(pipeline):
    text = "We met Ann, the baker, Tom, the doctor, and a dog."
    assert where(pipeline, text, "apposition_allowed") == "We met the baker the doctor ."
