"""Each built-in name of release 0.1.0 can still be used as a project could use it."""

import re

import pytest
from release import names
from support import write_project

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
