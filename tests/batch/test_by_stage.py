"""Taking many sentences through each stage together changes no result, and no order of errors."""

import pytest
from support import CHECKOUT, conllu, pipeline_for, write_project

import rhparse

SAMPLE = (CHECKOUT / "corpora" / "sample.txt").read_text(encoding="utf-8")


def test_a_batch_gives_what_each_sentence_does_alone(tmp_path):
    pipeline = pipeline_for(write_project(tmp_path, 'pin "We saw owls in barns." has nmod(saw, barns)'))
    text = "\n\n".join([SAMPLE, "We saw owls in barns.", "word " * 1100, SAMPLE])
    segments = list(pipeline.segments(text, "text"))
    together = [each.tokens for each in pipeline.analyse_each(segments)]
    assert together == [pipeline.analyse(segment).tokens for segment in segments]


@pytest.mark.parametrize("faulty", [conllu("Go/NO-SUCH-TAG"), "1\tGo\n\n"], ids=["parsing", "reading"])
def test_the_sentences_before_a_fault_come_out(faulty):
    pipeline = pipeline_for(None, tagger="given")
    analyses = pipeline.analyse_each(pipeline.segments(conllu("Go/VB", "Stop/VB") + faulty, "conllu"))
    assert [next(analyses).segment.words, next(analyses).segment.words] == [["Go"], ["Stop"]]
    with pytest.raises(rhparse.RhparseError):
        next(analyses)


def test_pipe_gives_a_list_of_texts_what_parse_gives_each(english):
    texts = [*SAMPLE.splitlines(), "", SAMPLE * 3, CHECKOUT / "corpora" / "sample.txt", "Go.", "Stop."]
    results = english.pipe([*texts, 7])
    for text in texts:
        assert [each.tokens for each in next(results)] == [each.tokens for each in english.parse(text)]
    with pytest.raises(TypeError):
        next(results)


def test_pipe_does_not_read_ahead_of_an_iterator(english):
    texts = iter(["Go.", "Stop."])
    next(english.pipe(texts))
    assert list(texts) == ["Stop."]
