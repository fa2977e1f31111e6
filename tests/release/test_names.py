"""Each built-in name of release 0.1.0 can still be used as a project could use it."""

import re

import pytest
from release import names
from support import analyse, pipeline_for, write_project

from rhparse.dsl.editions import space_of
from rhparse.dsl.names import declared_names
from rhparse.project.folders import Project


def complaints(folder, lines):
    """Loading raises on errors; these are the warnings about the project's lines."""
    grammar = Project.open(write_project(folder, "\n".join(lines))).compile()
    own = [each for each in grammar.warnings if each.place.file.startswith(str(folder))]
    return [str(each) for each in own if each.severity == "warning" and not re.search("'own_", each.message)]


@pytest.mark.parametrize("way", ["MENTIONS", "REPLACEMENTS", "DISABLINGS"])
def test_names_can_be_mentioned_replaced_and_disabled(tmp_path, way):
    assert complaints(tmp_path, names.uses(getattr(names, way))) == []


def test_states_can_be_extended(tmp_path):
    # An arc added to a state that has gone would make a new and unreachable one.
    assert complaints(tmp_path, names.extended_states()) == []


def test_networks_can_be_replaced(tmp_path):
    found = complaints(tmp_path, map(names.replaced_network, names.NAMES["network"]))
    assert [each for each in found if "is never used" not in each] == []


def test_networks_can_be_disabled(tmp_path):
    assert (
        complaints(tmp_path, (f"disable {name}" for name in names.NAMES["network"] if name != "ROOT")) == []
    )


def test_the_grammars_list_of_the_first_edition_has_each_name(pipeline):
    (edition,) = (
        each for each in pipeline.grammar.declarations.all("edition_names") if each.only.text == "1"
    )
    listed = {name.text for line in edition.all("known_names") for name in line.all("STRING")}
    frozen = {
        name for kind, each in names.NAMES.items() if kind not in ("morphology", "enhanced") for name in each
    }
    frozen |= {state for states in names.RELEASED["states"].values() for state in states.split()}
    # The engine has these without a declaration.
    assert listed == frozen - {"WORD", "guessed", "unusual", "line_start", "letters", "capitalised"}


def test_a_project_that_owned_every_newer_name_changes_no_parse(tmp_path, pipeline):
    (built_in,) = Project.open(None).read_rules()
    (edition,) = (node for node in built_in if node.kind == "edition_names" and node.only.text == "1")
    known = {
        (space_of(line), name.text) for line in edition.all("known_names") for name in line.all("STRING")
    }
    newer = {use.keys[0] for use in declared_names(built_in)} - known
    rules = [names.OWN[space].replace("@", name) for space, name in sorted(newer) if space in names.OWN]
    project = pipeline_for(write_project(tmp_path, "\n".join(rules)))
    assert len(project.grammar.declarations.upgrade.hidden) == len(rules)
    for example in pipeline.grammar.examples[::3]:
        expected, found = (analyse(each, example.text, "lines").tokens for each in (pipeline, project))
        assert found == expected
