import json

import pytest
from support import conllu, run

OFFLINE = """
import sys
def refuse(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        raise SystemExit("the network was used")
sys.addaudithook(refuse)
from rhparse.cli.main import main
main()
"""


@pytest.fixture
def toy_run(toy_project):
    def run_on_toy(*arguments, rules="", stdin=b""):
        return run(*arguments, "--project", toy_project(rules), stdin=stdin)

    return run_on_toy


def test_a_file_is_parsed_without_the_network(tmp_path):
    (tmp_path / "a.txt").write_text("The park in Paris closed. We left.")
    done = run("parse", tmp_path / "a.txt", "--format", "json", program=("-c", OFFLINE))
    assert (done.returncode, done.stderr) == (0, "")
    assert [json.loads(line)["status"] for line in done.stdout.splitlines()] == ["full", "full"]


def test_standard_input_and_n_best(toy_run):
    done = toy_run("parse", "--input", "tokens", "--format", "json", "-n", "3", stdin=b"n v n p n")
    parses = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(parse["rank"], parse["tokens"][4]["head"]) for parse in parses] == [(1, 3), (2, 2)]


def test_empty_input_gives_empty_output(toy_run):
    done = toy_run("parse")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_good_files_are_parsed_beside_a_missing_one(toy_run, tmp_path):
    (tmp_path / "a.conllu").write_text(conllu("n v"))
    done = toy_run(
        "parse", tmp_path / "missing", tmp_path / "a.conllu", "--format", "ptb", "-o", tmp_path / "out"
    )
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert (tmp_path / "out").read_text() == "(ROOT (S (GNP (NP (n n))) (v v)))\n"


def test_a_failed_run_leaves_the_output_file_alone(toy_run, tmp_path):
    (tmp_path / "out").write_text("old")
    assert toy_run("parse", tmp_path / "missing", "-o", tmp_path / "out").returncode == 2
    assert (tmp_path / "out").read_text() == "old"


@pytest.mark.parametrize(
    ("arguments", "rules", "message"),
    [
        (["parse", "--format", "conll"], "", "Did you mean 'conllu'"),
        (["parse", "--prune", "some"], "", "unknown prune mode"),
        (["parse", "-t", "n", "file"], "", "not both"),
        (["parse", "-t", "n"], "class a = nuon", "undefined feature"),
        (["check"], "network {", "unexpected '{'"),
        (["eval", "missing.conllu"], "", "cannot read missing.conllu"),
    ],
)
def test_a_mistake_gets_status_2_and_no_traceback(toy_run, arguments, rules, message):
    done = toy_run(*arguments, rules=rules)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("rules", "status", "message"),
    [
        ('suite s { example "n v" has nsubj(v, n), GNP["n"] lacks obj(v, n) }', 0, "1 of 1"),
        ('suite s { example "n v" has obj(v, n) }', 1, "The parse has nsubj(v, n)"),
        ('suite s { example "n v n" lacks obj(v, n@3) }', 1, "has obj(v, n@3)"),
        ('suite s { example "n v" lacks obj(v, m) }', 1, "no word 'm'"),
        ('suite s { example "v n" }', 1, "no full parse"),
        ("class a = nuon", 1, "Did you mean 'noun'"),
        ("network X { start: NP as HEAD -> end }", 1, "never used"),
    ],
)
def test_check(toy_run, rules, status, message):
    done = toy_run("check", rules=rules)
    assert done.returncode == status
    assert message in done.stdout


def test_eval_prints_a_table_or_json(toy_run, tmp_path):
    (tmp_path / "gold").write_text(conllu("n/n/2/obj v/v/0/root"))
    assert json.loads(toy_run("eval", tmp_path / "gold", "--json").stdout)["las"] == 50
    assert "LAS 50.0" in " ".join(toy_run("eval", tmp_path / "gold").stdout.split())
