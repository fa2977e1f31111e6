from random import Random

import pytest
from support import dependencies, leaves


def words(sentences):
    return [" ".join(token.text for token in sentence.tokens) for sentence in sentences]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I can't, and won’t.", "I ca n't , and wo n’t ."),
        ("A well-known e-mail co-author", "A well - known e-mail co-author"),
        ("Dr. Jones paid $5.50 (twice)!!", "Dr. Jones paid $ 5.50 ( twice ) !!"),
        (
            "Write to a.b@example.org or see https://example.org/a-b.",
            "Write to a.b@example.org or see https://example.org/a-b .",
        ),
        ("Wait...then 5-10% and/or more", "Wait ... then 5 - 10 % and / or more"),
    ],
)
def test_words_are_cut_as_in_ud_english(english, text, expected):
    assert words(english.parse(text, input="lines")) == [expected]


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        ("text", ["It rained .", "We did n't go", "Next part"]),
        ("lines", ["It rained . We", "did n't go", "Next part"]),
        ("tokens", ["It rained. We", "didn't go", "Next part"]),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_input_modes(english, mode, expected, line_end):
    text = "It rained. We\ndidn't go\n \nNext part\n".replace("\n", line_end)
    assert words(english.parse(text, input=mode)) == expected


def test_typography_does_not_change_the_parse(english):
    plain, fancy = english.parse('"The cafe\'s door broke."\n\n“The\xa0cafe’s\tdoor bro\xadke.”')
    assert [(t.head, t.deprel, t.lemma) for t in plain.tokens] == [
        (t.head, t.deprel, t.lemma) for t in fancy.tokens
    ]
    assert "nmod:poss(door, cafe)" in dependencies(fancy)


@pytest.mark.parametrize("mode", ["text", "lines", "tokens"])
def test_any_string_is_covered_by_tokens_with_exact_offsets(english, mode):
    random = Random(mode)
    pieces = [
        *"ab .,!?'\"()-\n\r\t\x0b\x1c\x85\xa0\xad\u0301\u200b\u2028\ufeff\ud800İß😀漢",
        "n't",
        "the ",
        " is ",
    ]
    for _ in range(300):
        text = "".join(random.choices(pieces, k=random.randint(0, 25)))
        sentences = english.parse(text, input=mode)
        tokens = [token for sentence in sentences for token in sentence.tokens]
        assert all(text[token.start : token.end] == token.text for token in tokens)
        assert "".join(token.text for token in tokens) == "".join(text.split())
        for sentence in sentences:
            assert leaves(sentence.tree) == list(sentence.tokens)
            assert [token.head for token in sentence.tokens].count(0) == 1
