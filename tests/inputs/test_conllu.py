import pytest
from support import analyse, conllu

import rhparse
from rhparse.formats import conllu as writer

GIVEN = """\
# newdoc id = d
# sent_id = s-7
# text = Dogs don't  bite.
1\tDogs\twrong\tX\tVB\t_\t4\tobj\t_\t_
2-3\tdon't\t_\t_\t_\t_\t_\t_\t_\t_
2\tdo\t_\t_\t_\t_\t_\t_\t_\t_
3\tn't
3.1\tghost\t_\t_\t_\t_\t_\t_\t_\t_
4\tbite\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No|Other=1
5\t.\t_\t_\t_\t_\t_\t_\t_\t_
"""


def test_what_is_given_is_kept_and_gold_columns_are_not_read(pipeline):
    analysis = analyse(pipeline, GIVEN, "conllu")
    lines = writer.render(analysis, 1).splitlines()
    assert lines[:3] == GIVEN.splitlines()[:3]
    rows = [line.split("\t") for line in lines if "\t" in line]
    assert [(row[0], row[1], row[9]) for row in rows] == [
        *(("1", "Dogs", "_"), ("2-3", "don't", "_"), ("2", "do", "_"), ("3", "n't", "_")),
        *(("4", "bite", "SpaceAfter=No|Other=1"), ("5", ".", "_")),
    ]
    assert rows[0][2:8] == ["dog", "NOUN", "NNS", "Number=Plur", "4", "nsubj"]
    assert all(GIVEN[token.start : token.end] == token.text for token in analysis.tokens)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (conllu("a b") + "1 spaces here\n", ":4: not a CoNLL-U line"),
        ("1\ta\n3\tb\n", ":2: expected word 2"),
        ("1-3\tabc\n1\ta\n", ":2: the sentence ends before word 2"),
        ("1-1\ta\n1\ta\n", ":1: the range 1-1 is empty"),
    ],
)
def test_a_malformed_line_is_located(english, text, message):
    with pytest.raises(rhparse.RhparseError, match=message):
        english.parse(text, input="conllu")
