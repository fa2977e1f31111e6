"""JSON Lines, CSV and TSV."""

import gzip
import json
import tracemalloc
from itertools import count, islice

import pytest
from support import run

import rhparse
from rhparse.inputs.jsonl import read_jsonl
from rhparse.inputs.sources import InputOptions, Source, sources_of
from rhparse.inputs.tables import read_table
from rhparse.pipeline.streams import read_sentences
from rhparse.tokens.blocks import read_blocks


def read(pipeline, text, mode, **fields):
    errors = []
    segments = read_sentences(pipeline, [Source("f", text)], InputOptions(mode, **fields), errors.append)
    return [(segment.document, segment.text) for segment in segments], list(map(str, errors))


@pytest.mark.parametrize(
    "table",
    [
        'id,text\na,"Go, now"\nb,"Say ""hi"""\n',
        'ID;Text;Note\r\na;Go, now;\r\n;;\r\n\r\nb;"Say ""hi""";x',
        'Survey results;;\n;;\nExported, by Ann\n\n Id ; TEXT ;\na;Go, now;\nb;"Say ""hi""";\n',
        'Text\n\nid,text\na,"Go, now"\nid,text\nb,"Say ""hi"""',
        'sep=;\nid;text\na;Go, now\nb;Say "hi"',
        'text\tid\rGo, now\ta\rSay "hi"\tb\r',
        '"id", "long\nnote", "text"\n"a", "x,\ny", "Go,\nnow"\nb,,"Say ""hi""",,\nc,,',
    ],
)
def test_tables_as_spreadsheets_save_them(pipeline, table):
    assert read(pipeline, table, "csv") == ([("a", "Go, now"), ("b", 'Say "hi"')], [])
    for segment in pipeline.segments(table, "csv"):
        assert [table[start:end].replace('""', '"') for start, end in segment.spans] == segment.words


def test_commas_and_quotes_can_be_plain_text(pipeline):
    assert read(pipeline, 'text\nGo, now\n"Go," he said', "csv")[0] == [
        ("f", "Go, now"),
        ("f", '"Go," he said'),
    ]
    assert read(pipeline, 'id\ttext\na\t"Go\nb\t"No," I said', "csv")[0] == [
        ("a", '"Go'),
        ("b", '"No," I said'),
    ]


def test_a_bad_row_is_placed_and_the_others_are_read(pipeline):
    found, errors = read(pipeline, 'id,text\na,One\nb,Two, too\nc\nd,"Never closed\ne,Five\nf,"Six"', "csv")
    assert found == [("a", "One"), ("e", "Five"), ("f", "Six")]
    assert [error[:12] for error in errors] == ["f:3: the hea", "f:4: the hea", "f:5: a quote"]


def test_a_bad_line_of_json_is_placed_and_the_others_are_read(pipeline):
    lines = [
        '{"id": 1.10, "meta": {"text": "No"}, "text": "One"}',
        *('{"text": "Two', "[1]", '{"text": null}', '{"text": 4}', '{"body": "x", "n": 1}', "[" * 100_000),
        *('{"text": "' + "x" * 5_000_000 + '"}', "", '{"TEXT": "Last [[[", "Id": null}'),
    ]
    found, errors = read(pipeline, "\r\n".join(lines), "jsonl")
    assert found == [("1.10", "One"), ("f", "Last [[[")]
    causes = [
        "valid JSON",
        "object",
        "not a string",
        "not a string",
        "are: body, n",
        "100 levels",
        "5,000,000",
    ]
    assert len(errors) == len(causes)
    for line, (error, cause) in enumerate(zip(errors, causes, strict=True), 2):
        assert error.startswith(f"f:{line}: ") and cause in error


@pytest.mark.parametrize(
    ("mode", "text"),
    [("csv", "Title\nkey,kind,body\nk,text,Go"), ("jsonl", '{"key": "k", "kind": 1, "body": "Go"}')],
)
def test_fields_can_be_named_and_a_missing_one_lists_those_that_exist(english, mode, text):
    (sentence,) = english.parse(text, input=mode, field="body", id_field="key")
    assert (sentence.document, sentence.text) == ("k", "Go")
    with pytest.raises(rhparse.RhparseError, match=r"no field 'text'.*key, kind, body.*--field"):
        english.parse(text, input=mode)
    with pytest.raises(rhparse.RhparseError, match=r"no field 'name'.*key, kind, body.*--id-field"):
        english.parse(text, input=mode, field="body", id_field="name")


def test_a_program_is_warned_of_a_bad_record(english, caplog):
    assert [sentence.text for sentence in english.parse('{\n{"text": "Go"}', input="jsonl")] == ["Go"]
    assert "<text>:1: not valid JSON" in caplog.text


def test_json_that_is_not_in_lines_is_named(english, tmp_path, caplog):
    with pytest.raises(rhparse.RhparseError, match="one JSON value, and not one object a line"):
        english.parse(json.dumps([{"text": "Go"}], indent=1), input="jsonl")
    (tmp_path / "a.json").write_text('{"text": "Go"}')
    english.parse(tmp_path / "a.json")
    assert "use --input jsonl" in caplog.text


def test_a_file_of_nothing_but_bad_records_is_given_up(pipeline):
    errors = read(pipeline, "plain words\n" * 500, "jsonl")[1]
    assert (len(errors), "the rest is not read" in errors[-1]) == (101, True)


@pytest.mark.parametrize(
    ("reader", "row"), [(read_jsonl, '{{"id": {}, "text": "Go"}}\n'), (read_table, "{},Go\n")]
)
def test_records_are_streamed(reader, row):
    endless = (row.format(n) if n or reader is read_jsonl else "id,text\n" for n in count())
    assert int(next(islice(reader(endless, "f", "text", "id"), 99, None)).id) in (99, 100)


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("a.txt", "It rained.\n\n"),
        ("a.txt", "\n"),
        ("a.html", "<p>{}</p>"),
        ("a.jsonl", '{{"text": "{}"}}\n'),
    ],
)
def test_a_small_gzip_of_a_huge_text_is_streamed(pipeline, tmp_path, name, unit):
    unit = unit.format("It rained. " * 100).replace("rained.\n", "rained. " * 100 + "\n")
    (tmp_path / f"{name}.gz").write_bytes(gzip.compress(unit.encode() * (4_000_000 // len(unit))))
    tracemalloc.start()
    blocks = read_blocks(sources_of([tmp_path]), InputOptions(), pipeline.reader, False)
    assert not any(block.failure or block.bad_records for block in blocks)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000


def test_the_command_reads_a_folder_with_workers_and_its_status_tells_of_a_bad_record(toy_project, tmp_path):
    (folder := tmp_path / "in").mkdir()
    (folder / "b.md").write_text("# n v\n")
    (folder / "a.jsonl.gz").write_bytes(
        gzip.compress(b'{"id": "x", "text": "n v"}\noops\n{"text": "d n v"}\n')
    )
    (folder / "c.pdf").write_bytes(b"%PDF-1.4")
    (folder / "out.json").write_text("the last run's output")
    options = ("--project", toy_project(), "--jobs", "2", "--format", "json", "-o", folder / "out.json")
    done = run("parse", folder, *options)
    documents = [json.loads(line)["document"] for line in (folder / "out.json").read_text().splitlines()]
    assert documents == ["x", str(folder / "a.jsonl.gz"), str(folder / "b.md")]
    assert (done.returncode, "a.jsonl.gz:2: " in done.stderr, "pdftotext" in done.stderr) == (2, True, True)
