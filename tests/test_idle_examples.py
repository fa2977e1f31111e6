import runpy

import pytest
from support import CHECKOUT

idle_rules = runpy.run_path(str(CHECKOUT / "benchmarks" / "idle_examples.py"))["idle_rules"]

RULES = {
    "test": 'block FN1 MOD { test high { +1 if head.verb example tokens "n v N p o" has %s } }',
    "shallow rule": 'layer fixes { retag v high { match "N" example tokens "n N o" %s } }',
    "revision": 'revise high { match obj(x, y) make iobj(x, y) example tokens "n v o" has %s }',
}


def idle(pipeline):
    return {node.name: reason for node, reason in idle_rules(pipeline) if node.name != "noun_phrase"}


@pytest.mark.parametrize(
    ("kind", "needed", "needless"),
    [
        ("test", "obl(v, o)", "obj(v, N)"),
        ("shallow rule", "has obj(N, o)", "lacks det(o, n)"),
        ("revision", "iobj(v, o)", "nsubj(v, n)"),
    ],
)
def test_a_rule_is_idle_unless_an_example_needs_it(toy, kind, needed, needless):
    assert idle(toy(RULES[kind] % needed)) == {}
    assert idle(toy(RULES[kind] % needless)) == {"high": "its examples pass without it"}


def test_each_rule_is_switched_on_again(toy):
    pipeline = toy(RULES["test"] % "obl(v, o)" + " block FN1 OBJ { test bare { +1 otherwise } }")
    assert idle(pipeline) == idle(pipeline) == {"bare": "it has no example"}
