import os
from itertools import count, islice

import pytest
from support import CHECKOUT, conllu, run

import rhparse
import rhparse.commands
from rhparse.batch.local import parse_sources
from rhparse.formats import FORMATS
from rhparse.inputs import sources
from rhparse.inputs.sources import InputOptions, sources_of
from rhparse.tokens import cutting

SAMPLE = (CHECKOUT / "corpora" / "sample.txt").read_text(encoding="utf-8")


def in_blocks(pipeline, text, mode, name, size, jobs=1, report=sources.refuse):
    output = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sources, "READ_SIZE", size)
        patch.setattr(cutting, "BLOCK_SIZE", 200)
        parse_sources(pipeline, sources_of([], text), InputOptions(mode), name, output.append, jobs, report)
    return b"".join(output).decode()


def whole(pipeline, text, mode, name):
    analyses = map(pipeline.analyse, pipeline.segments(text, mode))
    return "".join(FORMATS[name](analysis, number) for number, analysis in enumerate(analyses, 1))


@pytest.mark.parametrize("name", ["conllu", "json"])
@pytest.mark.parametrize("mode", ["text", "lines", "conllu"])
@pytest.mark.parametrize(("size", "jobs"), [(1, 1), (97, 2)])
def test_blocks_and_workers_give_the_bytes_that_the_whole_text_gives(pipeline, name, mode, size, jobs):
    text = (whole(pipeline, SAMPLE, "text", "conllu") if mode == "conllu" else SAMPLE).replace("\n", "\r\n")
    assert in_blocks(pipeline, text, mode, name, size, jobs) == whole(pipeline, text, mode, name)


def test_a_long_paragraph_is_cut_between_sentences(pipeline, monkeypatch):
    monkeypatch.setattr(cutting, "LONG_PARAGRAPH", 600)
    monkeypatch.setattr(cutting, "SAMPLE", 400)
    text = " ".join(SAMPLE.split() * 3)
    assert len(list(cutting.cut(text, "a", "text", pipeline.reader))) > 2
    assert in_blocks(pipeline, text, "text", "conllu", 50) == whole(pipeline, text, "text", "conllu")


def test_an_error_in_a_later_block_has_its_line_in_the_file(toy):
    pipeline, text = toy(), conllu(*["n v"] * 50) + "oops\n"
    errors = []
    assert (
        in_blocks(pipeline, text + "\n" + text, "conllu", "ptb", 30, report=errors.append).count("\n") == 50
    )
    assert [str(error)[:11] for error in errors] == ["<text>:151:"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_pipe_keeps_the_order_and_reads_lazily(toy_project, jobs):
    parser = rhparse.load(toy_project(), n=2)
    endless = ("n v n" + " p n" * (number % 3) for number in count())
    results = list(islice(parser.pipe(endless, input="tokens", jobs=jobs), 40))
    assert [(len(s.tokens), len(s.alternatives)) for (s,) in results] == ([(3, 0), (5, 1), (7, 1)] * 14)[:40]
    assert results[1][0].tree == parser.parse("n v n p n", input="tokens")[0].tree


def test_a_workers_death_is_reported(toy_project, tmp_path):
    fatal = "import os, rhparse\n@rhparse.preference('FN1', 'OBJ')\ndef die(scope): os._exit(1)\n"
    arguments = ("--project", toy_project(fatal=fatal), "--jobs", "2", "-o", tmp_path / "out")
    done = run("parse", "--input", "tokens", *arguments, stdin=b"n v n\n")
    assert (done.returncode, "worker process died" in done.stderr) == (2, True)
    assert not (tmp_path / "out").exists()


def test_eval_gives_the_same_figures_with_workers(toy_project, tmp_path):
    (tmp_path / "gold").write_text(conllu(*["n/n/2/nsubj v/v/0/root", "n/n/2/obj v/v/0/root"] * 60))
    one, two = (
        rhparse.commands.evaluate([tmp_path / "gold"], project=toy_project(), jobs=jobs) for jobs in (1, 2)
    )
    assert one | {"words_per_second": 0} == two | {"words_per_second": 0}


def test_output_does_not_depend_on_the_hash_seed():
    arguments = ("parse", CHECKOUT / "corpora" / "sample.txt", "--format", "json", "-n", "2")
    outputs = {run(*arguments, env=os.environ | {"PYTHONHASHSEED": seed}).stdout for seed in "12"}
    assert len(outputs) == 1
    assert "harbour" in outputs.pop()
