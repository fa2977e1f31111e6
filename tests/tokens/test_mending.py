"""Text from terminals and from PDF."""

import re
from pathlib import Path
from random import Random

import pytest

from rhparse.formats import FORMATS
from rhparse.inputs.sources import Source
from rhparse.tokens import cutting
from rhparse.tokens.passages import Passage

SAMPLES = Path(__file__).parent.parent / "inputs" / "samples"


def parses(sentences):
    return [[(token.lemma, token.head, token.deprel) for token in each.tokens] for each in sentences]


@pytest.mark.parametrize(
    ("broken", "whole"),
    [
        ("The crew quickly aban-\ndoned the ship.", "The crew quickly abandoned the ship."),
        ("It runs be- \r\n  tween the work\xad\nshops.", "It runs between the workshops."),
        ("It is phosphory-\nlated in Mont-\ngomery.", "It is phosphorylated in Montgomery."),
        ("A well-\nknown Anglo-\nSaxon co-\nowner left.", "A well-known Anglo-Saxon co-owner left."),
        ("We have short-\nand long-term plans.", "We have short- and long-term plans."),
        ("They are in-\ncompre-\nhensible.", "They are incomprehensible."),
        ("The crew aban-\n\n12\n\n\fdoned the ship.", "The crew abandoned the ship."),
        ("We shut the\nPage 3 of 9\n\fvalve.\n\n\f- 4 -\n\nIt held.", "We shut the valve. It held."),
        ("Chapter one\n\fThe valve held.", "Chapter one\n\nThe valve held."),
        ("\x1b[1;31mThe\x1b[0m disk \x1b[4mis\x1b[m f\x1b[01m\x1b[Kull\x1b[0m.\x1b[0m", "The disk is full."),
    ],
)
def test_mended_text_parses_as_whole_text_and_keeps_its_own_characters(english, pipeline, broken, whole):
    sentences = english.parse(broken)
    assert parses(sentences) == parses(english.parse(whole))
    assert all(broken[token.start : token.end] == token.text for each in sentences for token in each.tokens)
    for analysis in map(pipeline.analyse, pipeline.segments(broken, "text")):
        assert FORMATS["ptb"](analysis, 1).count("\n") == 1
        assert all(line.count("\t") in (0, 9) for line in FORMATS["conllu"](analysis, 1).splitlines())


def test_a_number_on_a_line_of_its_own_stays_unless_a_page_ends_there(english):
    assert english.parse("We counted\n12\nsheep.")[0].text == "We counted 12 sheep."


def test_what_pdftotext_writes_parses_as_its_source_does(english):
    source = parses(english.parse(SAMPLES / "harbour.md")[1:6])
    plain, laid_out = (
        parses(english.parse(SAMPLES / name)) for name in ("pdftotext.txt", "pdftotext-layout.txt")
    )
    assert plain == laid_out
    # The third sentence has words in the PDF in place of its inline code.
    assert plain[:2] + plain[3:] == source[:2] + source[3:]


@pytest.mark.parametrize("mode", ["text", "lines"])
def test_a_stream_is_never_cut_where_that_would_change_the_result(pipeline, mode):
    def sentences(passages):
        found = (each for passage in passages for each in passage.segments(pipeline.reader, Source("a")))
        return [(s.words, s.offset + s.spans[0][0], s.gaps, s.indent, s.markers) for s in found]

    random, cut_count = Random(mode), 0
    pieces = [
        "the dog",
        "ran.",
        "It",
        "aban-\n",
        "doned",
        " ",
        "\n",
        "\n\n",
        "\r\n",
        "\f",
        "\n12\n",
        "word " * 90,
    ]
    for _ in range(300):
        text = "".join(random.choices(pieces, k=30))
        passages = list(
            cutting.cut(re.findall(f"(?s).{{1,{random.randint(1, 60)}}}", text), "a", mode, pipeline.reader)
        )
        assert sentences(passages) == sentences([Passage(text, mode)]), text
        cut_count += len(passages) - 1
    assert cut_count > 100
