"""The quick cut gives spaCy's answer, and spares importing it."""

import os
import re
from random import Random

import pytest
from support import CHECKOUT, pipeline_for, run, write_project

from rhparse.tokens.spacy_tables import spacy_tables

CORES = [
    "dog",
    "Dog",
    "U",
    "I",
    "US",
    "é",
    "7",
    "1990",
    "3.5",
    "10km",
    "x@y.org",
    "a.com",
    "http://a.org/b",
    "co",
]
MARKS = [*".,;:!?()[]\"'-/*_$%&#+=<>~…—°", "'s", "n't", "...", "--", "'ll", "am"]
OTHER_RULES = r'tokeniser { language "de" prefix /un(?=\p{L}+,)/ suffix /g!/ keep /\(\w+\)/ split "d og." }'


@pytest.mark.parametrize("rules", ["", OTHER_RULES], ids=["english", "project"])
def test_the_quick_cut_is_spacys(pipeline, tmp_path, rules):
    tokeniser = (pipeline_for(write_project(tmp_path, rules)) if rules else pipeline).reader.tokeniser
    random, exceptions = Random(1), sorted(tokeniser.affixes.exceptions)
    runs = [*exceptions, *(CHECKOUT / "README.md").read_text(encoding="utf-8").split()]
    for _ in range(8000):
        kinds = random.choices([CORES, MARKS, exceptions], [3, 4, 1], k=random.randint(2, 5))
        runs.append("".join(map(random.choice, kinds)))
    answers = {run: answer for run in runs if (answer := tokeniser.affixes.quick_cut(run))}
    assert len(answers) > 0.95 * len(set(runs))
    assert [(run, answer) for run, answer in answers.items() if answer != tokeniser.ask_spacy(run)] == []


@pytest.mark.parametrize("language", ["en", "de", "fr", "xx"])
def test_spacys_patterns_for_ascii_find_what_the_whole_ones_do(language):
    tables, random = spacy_tables(language), Random(2)
    parts = [part for part in (*CORES, *MARKS, "\\", "^", "{", "|") if part.isascii()]
    runs = ["".join(random.choices(parts, k=random.randint(1, 4))) for _ in range(1500)]
    for kind, whole in tables.patterns.items():
        patterns = re.compile(whole), re.compile(tables.ascii_patterns[kind])
        found = [[[match.span() for match in each.finditer(run)] for run in runs] for each in patterns]
        assert found[0] == found[1]
        assert any(found[0])


def test_spacy_settles_what_the_quick_cut_cannot(pipeline):
    tokeniser = pipeline.reader.tokeniser
    assert tokeniser.affixes.quick_cut("cats,w/o") == ["cats", ",", "w/o"]
    assert tokeniser.affixes.quick_cut(":):") is None
    assert tokeniser.cut(":):") == tokeniser.ask_spacy(":):")


def test_ordinary_text_imports_neither_spacy_nor_the_readers_of_markup():
    spacy_tables("en")
    text = "The park closed, didn't it? Dr. O’Neil (a well-known vet) paid $5.50 on 3/4/21; see example.org."
    done = run("parse", "-t", text, program=("-X", "importtime", "-m", "rhparse"))
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert (done.returncode, "rhparse.tokens.affixes" in imported) == (0, True)
    assert not imported & {"spacy", "markdown_it", "html.parser", "charset_normalizer"}


def test_damaged_tables_are_made_again(tmp_path, monkeypatch):
    monkeypatch.setitem(os.environ, "RHPARSE_CACHE", str(tmp_path))
    tables = spacy_tables("en")
    (entry,) = (tmp_path / "tokeniser").iterdir()
    sound = entry.read_bytes()
    entry.write_bytes(sound.replace(b'"ca", "n\'t"', b'"can", "\'t"'))
    assert entry.read_bytes() != sound
    assert (spacy_tables("en"), entry.read_bytes()) == (tables, sound)
