"""Writes rules that use the built-in names of release 0.1.0 in each way that a project could."""

import tomllib
from pathlib import Path

RELEASED = tomllib.loads(Path(__file__).with_name("names.toml").read_text(encoding="utf-8"))
NAMES = {kind: names.split() for kind, names in RELEASED["names"].items()}


def in_test(condition, block="FN1"):
    return f"block {block} HEAD {{ test OWN {{ 0 if {condition} }} }}"


def in_rule(pattern):
    return f"layer OWN {{ chunk same OWN {{ match {pattern} }} }}"


def for_kinds(kinds, template):
    return dict.fromkeys(kinds.split(), template)


# `@` stands for the name, and OWN for a new name of the project's.
MENTIONS = {
    "test": "extend test @ { 0 if head exists }",
    "long_test": "extend test @ { 0 if last exists }",
    "word_layer": 'layer OWN before @ { } layer @ { retag NN OWN { match "zzz" } }',
    "chunk_layer": 'layer OWN before @ { } layer @ { chunk N OWN { match "zzz" } }',
    "network": "extend network @ { } block COORD @ { }",
    "function": f'block FN1 @ {{ }} extend relation @ {{ "dep" if first is "zzz" }} {in_test("seen @")}',
    "flag": in_test("@ or ref.@", "FN2"),
    "register": in_test("@ exists or ref.@ exists", "FN2"),
    **for_kinds("allow bar", in_test("here.@")),
    **for_kinds("word_category chunk_category chunk_union", in_rule('@["zzz"]')),
    **for_kinds("entry union", f"block TAG1 @ {{ }} {in_test('category is @')}"),
    "tag": 'form "zzz" as "@"',
    "part": 'entry @ "zzz" { }',
    "list": f'entry noun "zzz" {{ @("a") }} {in_test("ref in head.@")}',
    "group": in_test("ref shares @ with head"),
    "feature": f'entry noun "zzz" {{ @ }} {in_test("ref.@")}',
    "landmark": in_rule('"zzz" if @ exists'),
    "heading_landmark": in_test("first.@ exists"),
    "lone_word_class": "guess OWN { if @ add { } }",
    "sentence_class": "nearest OWN = left @",
    "other_class": 'morphology OWN { "Yes" if @ }',
    "shallow_condition": in_rule('"zzz" if @'),
    "condition": in_test("@"),
}
REPLACEMENTS = {
    **for_kinds("test long_test", "block FN1 OBJ { test @ { 0 otherwise } }"),
    "word_rule": 'layer own_word_rules { retag NN @ { match "zzz" } }',
    "chunk_rule": 'layer own_chunk_rules { chunk N @ { match "zzz" } }',
    "boundary": 'break @ { if last is "zzz" }',
    "guess": 'guess @ { if "zzz" add { } }',
    "suite": "suite @ { }",
    "arcs": "arcs @ { }",
    "function": "function @",
    "flag": "flag @",
    "register": "register @",
    "allow": 'allow @ { if first is "zzz" }',
    "bar": 'bar @ { match "zzz" }',
    "source": 'source @ from "treebank X"',
    "morphology": 'morphology @ { "Yes" if "zzz" }',
    "enhanced": 'enhanced @ = "zzz"',
    "word_category": 'word @ = "zzz"',
    **for_kinds("union chunk_union", "category @ = N"),
    "tag": f'tag "@" of {", ".join(NAMES["part"])} {{ }}',
    "landmark": 'nearest @ = left "zzz"',
    "heading_landmark": 'nearest @ = left heading "zzz"',
    **for_kinds("lone_word_class sentence_class other_class", 'class @ = "zzz"'),
    **for_kinds("shallow_condition condition", 'condition @ = first is "zzz"'),
}
DISABLINGS = for_kinds("test long_test word_rule chunk_rule boundary guess suite", "disable @")
# A declaration of the project's own in each space of names, which has no effect.
OWN = {
    "feature": 'class @ = "zzz"',
    "category": 'word @ = "zzz"',
    "function": "function @",
    "test": 'block FN1 OBJ { test @ { +1 if ref is "zzz" } }',
    "rule": 'layer own_rules { retag NN @ { match "zzz" } }',
    "layer": "layer @ { }",
    "arcs": "arcs @ { }",
    "fact": 'bar @ { match "zzz" }',
    "group": "features @ { }",
    "guess": 'guess @ { if "zzz" add { } }',
    "boundary": 'break @ { if last is "zzz" }',
    "suite": "suite @ { }",
}


def uses(templates):
    """A line for each name of each kind."""
    for kind, template in templates.items():
        for number, name in enumerate(NAMES[kind]):
            # A tag that is declared as a string is no feature.
            written = template.replace('tag "@"', "tag @") if name[0].isalpha() else template
            yield written.replace("OWN", f"own_{kind}_{number}").replace("@", name)


def extended_states():
    for network, states in RELEASED["states"].items():
        arcs = (f'{state}: WORD["zzz"] as PUNCT -> same' for state in states.split())
        yield f"extend network {network} {{ {'  '.join(arcs)} }}"
    for group, network in RELEASED["borrowers"].items():
        yield f"extend network {network} {{ own_{group}: also {group} }}"


def replaced_network(network):
    entries = ["start", *(f"entry {name}" for name in RELEASED["entries"].get(network, "").split())]
    return f"network {network} {{ {'  '.join(f'{entry}: WORD as HEAD -> end' for entry in entries)} }}"
