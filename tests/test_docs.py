"""The examples in the manual are run as they are written."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import CHECKOUT, pipeline_for, write_project

import rhparse
from rhparse.training.examples import check_example, check_pin


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", (CHECKOUT / page).read_text(encoding="utf-8"), re.M | re.S
    )


@pytest.mark.parametrize(
    "rules",
    [rules for page in ("dsl", "choices", "training", "find") for rules in blocks(f"docs/{page}.md", "rh")],
    ids=lambda r: r[:24],
)
def test_rules_load_and_their_examples_hold(tmp_path, rules):
    pipeline = pipeline_for(write_project(tmp_path, rules))
    grammar = pipeline.grammar
    own = [example for example in grammar.examples if example.node.source.name.startswith(str(tmp_path))]
    assert own or grammar.pins
    assert grammar.warnings == []
    for example in own:
        problems = "\n".join(map(str, check_example(example, pipeline)))
        assert bool(problems) == example.is_known_failure, problems
    assert [problem for pin in grammar.pins for problem in check_pin(pin, pipeline)] == []


def test_the_python_preference_test_scores(english, tmp_path):
    (code,) = blocks("docs/dsl.md", "python")
    text = "They sang with sailors."
    assert (
        rhparse.load(write_project(tmp_path, mine=code)).parse(text)[0].score
        == english.parse(text)[0].score + 1
    )


@pytest.mark.parametrize("page", ["README.md", "docs/parsing.md", "docs/spacy.md"])
def test_python_examples_run(page, capsys):
    (code,) = blocks(page, "python")
    exec(code, {})
    assert "GNP" in capsys.readouterr().out


@pytest.mark.parametrize("page", ["docs/find.md", "docs/doubt.md"])
def test_python_examples_print_what_is_shown(page, capsys):
    (code,) = blocks(page, "python")
    exec(code, {})
    assert capsys.readouterr().out == code.rpartition("# ")[2]


@pytest.mark.parametrize("name", ["tutorial.md", "find.md"])
def test_the_commands_give_what_is_shown(tmp_path, name):
    page = (CHECKOUT / "docs" / name).read_text(encoding="utf-8")
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    steps = re.findall(r"(?:`([^`\n]+)`:\n\n)?^```(\w+)\n(.*?)^```", page, re.M | re.S)
    assert len(steps) > 4
    for file, language, body in steps:
        if language in ("rh", "text") and file:
            with (tmp_path / file).open("a", encoding="utf-8") as stream:
                stream.write(body)
            continue
        for command, *expected in (step.splitlines() for step in re.split(r"^\$ ", body, flags=re.M)[1:]):
            done = subprocess.run(command, shell=True, cwd=tmp_path, env=env, capture_output=True, text=True)
            assert done.returncode == 0, done.stdout + done.stderr
            for line in expected:
                assert line in done.stdout
