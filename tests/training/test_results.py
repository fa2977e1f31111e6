"""The commands' results have the shapes that their annotations give."""

from types import UnionType
from typing import get_args, get_origin, get_type_hints, is_typeddict

import pytest
from support import conllu

from rhparse import commands

GOLD = conllu(
    *["n/n/2/nsubj v/v/0/root n/n/2/obj p/p/5/case o/n/2/obl", "n/n/2/nsubj v/v/0/root n/n/2/obj"] * 20,
    *["v/v/0/root n/n/1/obj"] * 2,
)
RULES = """
    block FN1 OBJ { test any_object { +1 otherwise } }  extend test any_object { 0 if ref.odd }
    suite s { example "n v" has obj(v, n) }
"""


def faults(value, kind, where="result"):
    origin, arguments = get_origin(kind), get_args(kind)
    if is_typeddict(kind) and isinstance(value, dict):
        fields = get_type_hints(kind)
        yield from (f"{where} lacks {key}" for key in kind.__required_keys__ - value.keys())
        for key in value:
            yield from faults(value[key], fields.get(key), f"{where}.{key}")
    elif origin is UnionType:
        yield from min((list(faults(value, each, where)) for each in arguments), key=len)
    elif origin in (list, dict) and isinstance(value, origin):
        for each in value.values() if origin is dict else value:
            yield from faults(each, arguments[-1], f"{where}[]")
    elif type(value) is not kind and (type(value), kind) != (int, float):
        yield f"{where} is {value!r}, not {kind}"


CALLS = [
    (commands.init, lambda project, gold: ([project / "new"], {})),
    (commands.check, lambda project, gold: ([], {"project": project})),
    (commands.evaluate, lambda project, gold: ([[gold]], {"project": project})),
    (commands.evaluate, lambda project, gold: ([[gold.with_suffix(".tree")]], {"project": project})),
    (commands.explain, lambda project, gold: (["n v n p o\nv d"], {"project": project, "input": "tokens"})),
    (
        commands.explain,
        lambda project, gold: (["n v n p o"], {"project": project, "input": "tokens", "want": ["obl(v, o)"]}),
    ),
    (commands.review, lambda project, gold: ([[gold]], {"project": project})),
    (commands.accept, lambda project, gold: ([[gold]], {"project": project})),
    (commands.diff, lambda project, gold: ([project, gold, [gold]], {})),
    (commands.diff, lambda project, gold: ([project, project], {})),
    (commands.suggest, lambda project, gold: ([[gold]], {"project": project, "apply": True})),
    (
        commands.suggest,
        lambda project, gold: (
            [[]],
            {"project": project, "input": "tokens", "text": "n v n p o", "want": ["obl(v, o)"]},
        ),
    ),
]


@pytest.mark.parametrize(("command", "call"), CALLS)
def test_a_result_fits_its_type(toy_project, tmp_path, command, call):
    (tmp_path / "gold.conllu").write_text(GOLD)
    (tmp_path / "gold.tree").write_text("(S (NP (n n)) (v v))")
    arguments, options = call(toy_project(RULES), tmp_path / "gold.conllu")
    assert list(faults(command(*arguments, **options), get_type_hints(command)["return"])) == []


def test_a_result_that_does_not_fit_is_noticed():
    assert len(list(faults({"files": [1], "other": ""}, get_type_hints(commands.init)["return"]))) == 2
