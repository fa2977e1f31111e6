import pytest
from lsp.editor import start_editor, text_at
from lsprotocol import types
from support import write_project

from rhparse.project.folders import builtin_folder

pytestmark = pytest.mark.asyncio(loop_scope="module")
EXAMPLE = 'suite s { example tokens "n v o p N" has obl(v, N) }'
PYTHON = """import pathlib, rhparse
pathlib.Path(__file__).with_suffix(".ran").touch()
print("Content-Length: 1")
@rhparse.preference("FN1", "MOD")
def high(scope):
    return int(scope.parent == "S")
"""


async def test_errors_come_and_go_as_the_text_changes(editor, toy_rules):
    for text, fault, message in [
        ('class c = "😀" and and odd', "and", "unexpected 'and'"),
        ('class c = "😀" and od', "od", "undefined feature 'od'\nDid you mean 'odd'?"),
        ("# \u2028\r\nrevise r { match obj(v, o) make nsubj(v, x) }", "x", "the pattern has no word 'x'"),
        (EXAMPLE, "obl(v, N)", "The parse has nmod(o, N)"),
    ]:
        editor.type(toy_rules, text)
        (found,) = await editor.shown(toy_rules, message)
        assert (text_at(text, found.range), found.severity) == (fault, types.DiagnosticSeverity.Error)
    editor.type(toy_rules, EXAMPLE + "block FN1 MOD { test high { +1 if head.verb } }")
    await editor.shown(toy_rules)
    assert not toy_rules.exists()


async def test_a_change_to_the_lexicon_reaches_the_examples(editor, toy_rules):
    example = 'suite s { example tokens "n q n" has v["q"] }'
    editor.type(toy_rules, example)
    await editor.shown(toy_rules, "example of 's'")
    editor.type(toy_rules, example + 'form "q" as v')
    await editor.shown(toy_rules)


async def test_an_edit_shows_what_it_breaks_in_another_file(editor, toy_rules):
    suite = toy_rules.with_name("suite.rh")
    suite.write_text(EXAMPLE.replace("obl(v", "nmod(o"))
    editor.type(toy_rules, "block FN1 MOD { test high { +1 if head.verb } }")
    await editor.shown(suite, "lacks nmod(o, N)")
    editor.close(toy_rules.as_uri())
    await editor.shown(suite)


async def test_a_change_on_the_disk_is_followed(editor, toy_rules):
    editor.type(toy_rules, "class c = rare")
    await editor.shown(toy_rules, "undefined feature 'rare'")
    other = toy_rules.with_name("other.rh")
    other.write_text("features usage { rare }")
    event = types.FileEvent(other.as_uri(), types.FileChangeType.Created)
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    await editor.shown(toy_rules)
    assert [each.method for each in editor.registrations] == [types.WORKSPACE_DID_CHANGE_WATCHED_FILES]


async def test_warnings_and_notes_are_not_errors(editor, toy_rules):
    editor.type(
        toy_rules, 'network X { start: N as HEAD -> end } case "1" known { example "n v" has nsubj(v, n) }'
    )
    found = await editor.shown(toy_rules, "never used", "now passes")
    assert [types.DiagnosticSeverity(each.severity).name for each in found] == ["Warning", "Information"]


async def test_a_broken_manifest_is_shown_in_the_open_file(editor, toy_rules):
    (toy_rules.parent.parent / "rhparse.toml").write_text("formt = 1")
    assert await editor.outline(toy_rules, "class c = odd") == []
    await editor.shown(toy_rules, "unknown setting 'formt'")


@pytest.mark.parametrize("name", ["loose.rh", "untitled:Untitled-1"])
async def test_a_file_of_no_project_lies_over_the_built_in_english(editor, tmp_path, name):
    file = name if ":" in name else tmp_path / name
    editor.type(file, 'suite s { example "Dogs bark loudly." has obj(bark, Dogs) } class c = human')
    await editor.shown(file, "lacks obj(bark, Dogs)")


async def test_a_built_in_file_can_be_edited(editor):
    file = builtin_folder() / "grammars" / "functions.rh"
    editor.type(file, file.read_text("utf-8") + "function SUBJ")
    await editor.shown(file, "declared twice")


async def test_python_runs_only_where_it_is_allowed(toy_project, tmp_path):
    allowed = toy_project(high=PYTHON)
    other = write_project(
        tmp_path / "toy too", (allowed / "grammars" / "rules.rh").read_text(), True, high=PYTHON
    )
    async with start_editor("--stdio", "--allow-python", allowed, name="neovim") as editor:
        for project in (allowed, other):
            editor.type(project / "grammars" / "new.rh", EXAMPLE)
        await editor.shown(allowed / "grammars" / "new.rh")
        await editor.shown(other / "grammars" / "new.rh", "tests in Python were not run")
        assert [file.parent.parent for file in tmp_path.rglob("*.ran")] == [allowed]

        (allowed / "preferences" / "high.py").write_text("raise SystemExit(3)")
        editor.type(allowed / "grammars" / "new.rh", "")
        await editor.shown(allowed / "grammars" / "new.rh", "the check stopped: SystemExit(3)")


async def test_python_does_not_run_by_default(editor, toy_project):
    project = toy_project(high=PYTHON)
    assert "nmod(o, N)" in await editor.hover(project / "grammars" / "new.rh", EXAMPLE.replace('N"', '‸N"'))
    assert not list(project.rglob("*.ran"))
