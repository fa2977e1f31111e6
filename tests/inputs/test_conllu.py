import re
import unicodedata

import pytest
from support import analyse, conllu, udtool

import rhparse
from rhparse.batch.local import parse_sources
from rhparse.formats import conllu as writer
from rhparse.inputs.sources import InputOptions, Source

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


def written(pipeline, *texts, mode="text"):
    output, sources = [], [Source(f"file{number}", text) for number, text in enumerate(texts, 1)]
    parse_sources(pipeline, sources, InputOptions(mode), "conllu", output.append)
    return b"".join(output).decode()


def misc(output):
    return [(row[1], row[9]) for line in output.splitlines() if len(row := line.split("\t")) == 10]


def test_given_comments_and_misc_are_kept_and_the_parsers_own_are_replaced(pipeline):
    comments = ["# global.columns = ID FORM", "# newdoc id = d", "# meta::genre = chat", "# sent_id = s"]
    comments += ["# speaker = Ann", "# text = Bo can't", "# text_fr = Bo ne peut pas", "# a bare remark"]
    rows = [
        ("1", "Bo", "NER=B-PER"),
        ("2-3", "can't", "Start=3|SpacesAfter=\\n"),
        ("2", "ca", "X=1"),
        ("3", "n't", "_"),
    ]
    lines = [f"{number}\t{form}" + "\t_" * 7 + f"\t{given}" for number, form, given in rows]
    output = written(
        pipeline, "\n".join([*comments, "# status = old", "# robust = old", *lines]), mode="conllu"
    )
    assert output.splitlines()[: len(comments)] == comments
    assert "old" not in output
    assert misc(output) == [row[1:] for row in rows]
    assert written(pipeline, output, mode="conllu") == output


@pytest.mark.parametrize("mode", ["text", "lines", "tokens"])
def test_the_text_can_be_rebuilt_from_its_spacing(pipeline, mode):
    text, rebuilt, covered = "  I'm  here.\tYou can't\r\ngo\xa0now.\n\n\n We\u2003left. \n", "", 0
    for row in (line.split("\t") for line in written(pipeline, text, mode=mode).splitlines() if "\t" in line):
        if "-" in row[0] or not covered:
            fields = dict(field.split("=") for field in row[9].split("|") if field != "_")
            after = fields.get("SpacesAfter", "" if "SpaceAfter" in fields else " ")
            rebuilt += fields.get("SpacesBefore", "") + row[1] + after
        covered = 2 if "-" in row[0] else max(0, covered - 1)
    assert rebuilt.replace("\\s", " ").encode().decode("unicode_escape") == text


def test_each_of_several_files_is_a_document(pipeline):
    assert "newdoc" not in written(pipeline, "It rained.")
    assert re.findall("# newdoc.*", written(pipeline, "It rained.\n\nWe left.", "", "\n\nGo.")) == [
        *("# newdoc id = file1", "# newdoc id = file3")
    ]
    output = written(pipeline, GIVEN, conllu("Go"), mode="conllu")
    assert re.findall("# newdoc.*", output) == ["# newdoc id = d", "# newdoc id = file2"]


def test_a_measure_is_no_multiword_token(pipeline):
    for text, joined in [
        ("He is 2m tall.", []),
        ("I'm 5m away, so im late in the 1990's.", ["I'm", "im", "1990's"]),
    ]:
        assert [token.text for token in analyse(pipeline, text, "text").segment.multiwords] == joined


def test_odd_characters_give_valid_conllu(pipeline, tmp_path):
    texts = [
        unicodedata.normalize("NFD", "José's café closed.  Zoë left."),
        "The bell\x07 rang\x7f \u202etwice\x1b.\n\nThe crew imme-\ndiately left.",
    ]
    output = written(pipeline, *texts)
    assert "\tbell\\x07\t" in output
    assert output.replace("\t", "").replace("\n", "").isprintable()
    (tmp_path / "a.conllu").write_text(output, encoding="utf-8")
    done = udtool("udvalidate", "--lang", "en", "--level", "2", tmp_path / "a.conllu")
    assert done.returncode == 0, done.stderr
