import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import run

import rhparse
from rhparse.dsl import reader

SCORED = "block FN1 OBJ {{ test t {{ {} otherwise }} }}"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("RHPARSE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "rules"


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
