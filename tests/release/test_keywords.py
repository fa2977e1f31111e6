"""A keyword that is newer than release 0.1.0 can be a project's own name, wherever a name can stand."""

import re
from pathlib import Path

import pytest
from release.names import NAMES, RELEASED
from support import analyse

from rhparse.dsl.conditions import TREE_TOPICS
from rhparse.dsl.reader import keywords, parser, read_rules
from rhparse.dsl.symbols import BUILT_IN_FEATURES, CONTEXT_NAMES, ROOTS

NEW_KEYWORDS = sorted(set(keywords()) - set(RELEASED["keywords"].split()))
RULES = "\n".join(file.read_text("utf-8") for file in sorted(Path(__file__).parent.glob("projects/*/*/*.rh")))
# A name straight after each thing that can end an arc, a pattern or a declaration.
CROWDED = """
network n { n: n as n -> n if n  n as n -> n if n is n  n: n as n -> n if n.n exists  n as n -> n set n
  n as n -> n set n = n  n as n -> n cut  n as n -> n robust n  n: also n  n as n -> n if n has n  n:
  n as n -> n if "a"  n as n -> n if (n)  n as n -> n if length > 1  n as n -> n if seen n  n: }
layer n { chunk n n { match n n? n[n] n as n n* ("a" | n) n if n set n, n } }
fragments { n n | n n }  relation n n { "a" to n  "b" if n }  inflection n n { }
tagger { margin 1 watch n n }
function n  flag n  category n = n  class n = n  disable n  root n  nearest n = left n until n
"""


def shape(node):
    return (node.kind, "" if node.kind == "NAME" else node.text, [shape(child) for child in node.children])


def with_every_name(keyword):
    """The frozen projects, with the keyword in place of each name."""
    text = RULES
    names = parser().parse(text, "start").scan_values(lambda token: token.type == "NAME")
    for name in sorted(names, key=lambda token: -token.start_pos):
        text = text[: name.start_pos] + keyword + text[name.end_pos :]
    return text + re.sub(r"\bn\b", keyword, CROWDED)


@pytest.mark.parametrize("keyword", NEW_KEYWORDS)
def test_a_new_keyword_can_be_any_name(keyword):
    as_names, plain = (read_rules("", with_every_name(name)) for name in (keyword, "plain"))
    assert list(map(shape, as_names)) == list(map(shape, plain))


def test_the_engine_reserves_no_new_name():
    released = "ref head content first last previous next nothing parent category function relation here"
    assert {*ROOTS, *CONTEXT_NAMES, *BUILT_IN_FEATURES} <= {*released.split(), *NAMES["feature"]}


@pytest.mark.parametrize("name", [*TREE_TOPICS, *NEW_KEYWORDS])
def test_a_word_with_a_new_meaning_in_conditions_can_be_a_landmark(toy, name):
    rules = (
        f"nearest {name} = left verb  condition c = {name} is verb  block FN1 OBJ {{ test t {{ +1 if c }} }}"
    )
    assert analyse(toy(rules), "n v n").score == 1
