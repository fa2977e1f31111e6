"""The editor's view of the language keeps up with the language."""

import json
import re

import pytest
from lsprotocol import types
from pygls.workspace import PositionCodec
from support import CHECKOUT

from rhparse.dsl.blocks import BLOCK_TYPES
from rhparse.dsl.conditions import TREE_TOPICS
from rhparse.dsl.reader import keywords
from rhparse.dsl.symbols import BUILT_IN_FEATURES, CONTEXT_NAMES, ROOTS
from rhparse.dsl.syntax import Source
from rhparse.lsp import vocabulary
from rhparse.lsp.colours import colour
from rhparse.lsp.completion import complete
from rhparse.lsp.index import Index, variable_places, walk
from rhparse.lsp.outline import outline
from rhparse.lsp.positions import Positions
from rhparse.lsp.recovery import recover
from rhparse.project.folders import Project

POSITIONS = Positions(PositionCodec(types.PositionEncodingKind.Utf16))
BAKERY = CHECKOUT / "tests" / "release" / "projects" / "bakery"
TEXTMATE = json.loads((CHECKOUT / "editors" / "vscode" / "rh.tmLanguage.json").read_text())


@pytest.fixture(scope="module")
def index():
    return Index(Project.open(BAKERY).read_rules())


def shape(node):
    return node.kind, node.text, node.line, node.column, [shape(child) for child in node.children]


def test_each_name_of_the_built_in_grammar_is_known_for_what_it_is(index):
    # The names directly in these are not the grammar's: labels, strategies, block types and so on.
    elsewhere = {
        "label",
        "robust",
        "block",
        "morphology",
        "enhanced",
        "known_names",
        "within",
        "rename",
        "retire",
    }
    undeclared = {
        *vocabulary.WORDS,
        *vocabulary.FEATURES,
        *vocabulary.CONTEXT,
        "_",
        "ROOT",
        "upos",
        "morphology",
    }
    undeclared.update(vocabulary.ONLY_TARGETS, vocabulary.OF_THE_TREE, *vocabulary.UNDECLARED.values())
    unknown = []
    for declaration in (node for nodes in index.files.values() for node in nodes):
        variables = variable_places(declaration)
        for node in walk(declaration):
            if node.kind not in elsewhere and not (node.kind == "contains" and variables):
                names = (
                    name for name in node.all("NAME") if name not in variables and name.text not in undeclared
                )
                unknown += [
                    name for name in names if not (name in index.uses and index.meanings(index.uses[name]))
                ]
    assert [f"{name.place} {name.text}" for name in unknown] == []


def test_the_engines_own_names_are_described():
    assert (set(vocabulary.WORDS), set(vocabulary.CONTEXT)) == (set(ROOTS), set(CONTEXT_NAMES))
    assert set(vocabulary.FEATURES) == {*BUILT_IN_FEATURES, "glued"}
    assert set(vocabulary.OF_THE_TREE) == set(TREE_TOPICS)
    assert set(vocabulary.BLOCK_TYPES) == set(BLOCK_TYPES)


def test_sound_text_is_recovered_as_the_reader_reads_it(index):
    for name, nodes in index.files.items():
        recovered = recover(name, "\n".join(nodes[0].source.lines)).nodes
        assert list(map(shape, recovered)) == [shape(node) for node in nodes if node.kind != "edition"]


def test_a_file_is_understood_wherever_the_typing_stops():
    text = (BAKERY / "grammars" / "rules.rh").read_text(
        "utf-8"
    ) + "revise r { match obj(v, o) make iobj(v, o) }"
    for declaration in re.split(r"\n(?=\w)", text):
        for end in range(declaration.index(" "), len(declaration), 5):
            source = Source.of("rules.rh", declaration[:end] + "\nflag after")
            nodes = recover(source.name, "\n".join(source.lines)).nodes
            assert outline(nodes, POSITIONS)[-1].name == "after", source.lines
            partial = Index([nodes])
            assert colour(partial, source, POSITIONS)
            offers = complete(partial, source, len(source.lines) - 1, len(source.lines[-2]) + 1)
            assert all(offer.name and "unfinished" not in offer.name for offer in offers)


def textmate_scope(text):
    """That of the first rule to match at the start, as an editor chooses."""
    rule = next(
        (rule for rule in TEXTMATE["patterns"] if re.match(rule.get("match", '"'), text)), {"name": "none"}
    )
    return rule.get("name") or rule["captures"]["1"]["name"]


def test_the_textmate_grammar_has_every_keyword():
    assert [
        word for word in keywords() if not re.match("keyword|variable.language", textmate_scope(word))
    ] == []


def test_the_manual_has_the_neovim_file():
    assert (CHECKOUT / "editors" / "neovim" / "rhparse.lua").read_text() in (
        CHECKOUT / "docs" / "editors.md"
    ).read_text()
