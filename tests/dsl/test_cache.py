import os
import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import CHECKOUT, run

import rhparse
from rhparse.dsl import reader
from rhparse.project import folders, grammar_cache
from rhparse.support.cache_folder import write_entry

SCORED = "block FN1 OBJ {{ test t {{ {} otherwise }} }}"


@pytest.fixture(params=["rules", "grammars"])
def cache(tmp_path, monkeypatch, request):
    """The folder of syntax trees, with no compiled grammar to stand in for them; or that of the grammars."""
    monkeypatch.setenv("RHPARSE_CACHE", str(tmp_path / "cache"))
    if request.param == "rules":
        monkeypatch.setattr(grammar_cache, "load", lambda key: None)
    return tmp_path / "cache" / request.param


def score(folder):
    return rhparse.load(folder).parse("n v n", input="tokens")[0].score


def test_a_cached_file_is_not_read_again_and_an_edited_one_is(toy_project, cache, monkeypatch):
    assert [score(toy_project(SCORED.format(value))) for value in ("+1", "-1")] == [1, -1]
    monkeypatch.setattr(reader, "read_rules", None)
    assert score(toy_project(SCORED.format("+1"))) == 1


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:200], lambda data: data.replace(b"+1", b"-1")]
)
def test_a_damaged_entry_changes_nothing(toy_project, cache, damage):
    folder = toy_project(SCORED.format("+1"))
    score(folder)
    (entry,) = cache.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert score(folder) == 1


def test_an_entry_under_another_key_changes_nothing(toy_project, cache):
    score(toy_project(SCORED.format("-1")))
    (stale,) = cache.iterdir()
    folder = toy_project(SCORED.format("+1"))
    score(folder)
    (current,) = set(cache.iterdir()) - {stale}
    shutil.copy(stale, current)
    assert score(folder) == 1


def test_a_cache_that_cannot_be_written_changes_nothing(toy_project, cache):
    cache.parent.write_text("a file where the folder should be")
    assert score(toy_project(SCORED.format("+1"))) == 1


def test_processes_can_fill_it_at_once(toy_project, cache):
    arguments = ("parse", "--input", "tokens", "-t", "n v n", "--project", toy_project(SCORED.format("+1")))
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(lambda _: run(*arguments), range(3)))
    assert all("score = 1" in done.stdout and not done.stderr for done in results)
    assert len(list(cache.iterdir())) == 1


def test_english_from_the_cache_parses_as_when_compiled(tmp_path, monkeypatch):
    monkeypatch.setenv("RHPARSE_CACHE", str(tmp_path))
    text = (CHECKOUT / "corpora" / "sample.txt").read_text(encoding="utf-8")

    def results():
        return [(each.status, each.ties, each.tokens, each.tree) for each in rhparse.load().parse(text)]

    compiled = results()
    monkeypatch.setattr(folders, "compile_grammar", None)
    assert results() == compiled


def test_tests_in_python_are_loaded_each_time(toy_project):
    test = "from rhparse import preference\n@preference('FN1', 'OBJ')\ndef t(scope): return {}"
    assert [score(toy_project(own=test.format(value))) for value in ("+1", "-1 ")] == [1, -1]


@pytest.mark.parametrize("function", [os.mkdir, grammar_cache._method], ids=["function", "method"])
def test_an_entry_cannot_call_anything_else(tmp_path, monkeypatch, function):
    class Call:
        def __reduce__(self):
            return function, (str(tmp_path / "made"),) if function is os.mkdir else ("text", "upper")

    monkeypatch.setenv("RHPARSE_CACHE", str(tmp_path))
    monkeypatch.setattr(grammar_cache, "Grammar", object)
    write_entry(grammar_cache.KIND, "key", pickle.dumps(Call()), 10)
    assert grammar_cache.load("key") is None
    assert not (tmp_path / "made").exists()
