from pathlib import Path

import pytest
from lsp.editor import text_at
from pygls.uris import to_fs_path

from rhparse.project.folders import builtin_folder

pytestmark = pytest.mark.asyncio(loop_scope="module")


def line_of(location, file, text):
    path = Path(to_fs_path(location.uri))
    source = text if path == file else path.read_text("utf-8")
    return text_at(source, location.range), source.replace("‸", "").split("\n")[
        location.range.start.line
    ].strip()


@pytest.mark.parametrize(
    ("text", "name", "line"),
    [
        ("class c = hu‸man", "human", "human"),
        ("class c = nominal‸", "nominal", "class nominal"),
        ("extend test ‸nearer_verb { +1 otherwise }", "nearer_verb", "test nearer_verb"),
        ("block FN1 VMOD { test near‸er_verb { +1 otherwise } }", "nearer_verb", "test nearer_verb"),
        ("block LABEL OB‸J { }", "OBJ", "function OBJ"),
        ("condition c = function is AD‸V", "ADV", "function ADV"),
        ("condition c = category is AD‸V", "ADV", "word ADV"),
        ("condition c = here.noun_coord‸ination", "noun_coordination", "allow noun_coordination"),
        ('class c = tag "‸,"', '","', 'tag ","'),
        ("extend network GNP { start: PP as NMOD -> pron‸oun }", "pronoun", "pronoun"),
        ("extend network GNP { start: PP[hu‸man and", "human", "human"),
        ("revise r { match obj(v, o) if o.hu‸man make iobj(v, o) }", "human", "human"),
    ],
)
async def test_a_definition_in_the_built_in_grammar(editor, rules, text, name, line):
    first = (await editor.definitions(rules, text))[0]
    assert Path(to_fs_path(first.uri)).is_relative_to(builtin_folder())
    found, source_line = line_of(first, rules, text)
    assert found == name and line in source_line


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ('class mine = "😀"\nclass c = "😀" or mi‸ne', 0),
        ("class c = nomi‸nal\nclass nominal = noun", 1),
        ("network X {\n start: N as HEAD -> no‸minal\n final nominal: }", 2),
        ("revise r {\n match obj(v, human)\n if hum‸an.noun make iobj(v, human) }", 1),
        ("class broken = and and (\nclass mine = noun\nclass c = mi‸ne", 1),
    ],
)
async def test_a_definition_in_the_project(editor, rules, text, line):
    (found,) = await editor.definitions(rules, text)
    assert (found.uri, found.range.start.line) == (rules.as_uri(), line)


async def test_nothing_is_found_where_there_is_no_name(editor, rules):
    for text in ("‸", "class c = no_su‸ch", "# hu‸man", "cl‸ass c = noun"):
        assert not await editor.definitions(rules, text)
        assert await editor.hover(rules, text) is None


async def test_references_go_by_meaning_and_across_files(editor, toy_rules):
    text = 'class c = od‸d or "odd"  # odd\nblock FN1 OBJ { test odd { +1 if ref.odd } }'
    mentions = await editor.references(toy_rules, text, False)
    assert [(Path(each.uri).name, line_of(each, toy_rules, text)[0]) for each in mentions] == [
        ("rules.rh", "odd"),
        *[("unsaved.rh", "odd")] * 2,
    ]
    assert len(await editor.references(toy_rules, text, True)) == 4


async def test_references_to_a_word_of_a_pattern(editor, toy_rules):
    text = "revise r { match obj(v, o‸) if o.odd make iobj(v, o) }  pattern p { match obj(v, o) }"
    found = await editor.references(toy_rules, text, True)
    assert [each.range.start.character for each in found] == [24, 30, 49]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (
            'class c = noun\nblock FN1 OBJ { test t { "Say <b>why</b>." +1 otherwise } }\ndisable ‸t',
            [r"Say \<b\>why"],
        ),
        ("block FN1 SU‸BJ { }", ["The subject.", "functions.rh"]),
        ("class c = mostly_tran‸sitive", ["seldom stands without an object"]),
        ("# Things to cut with.\nclass blade = noun\nclass c = bla‸de", ["Things to cut with."]),
        ("condition c = re‸f.noun", ["The head of the reference"]),
        ("block FN‸2 OBJ { }", ["see the whole reference"]),
        ('entry noun "kn‸ife" { human }', ["NN knife:", "instrument", "human"]),
        (
            'suite s { example "He said \\"no\\". The do‸gs barked." }',
            ["nsubj(barked, dogs)", "NNS dog:", "animal"],
        ),
        ('suite s { example "Dogs bark." has nsubj(ba‸rk, Dogs) }', ["NN bark:", "VB bark:"]),
    ],
)
async def test_hover(editor, rules, text, parts):
    shown = await editor.hover(rules, text)
    assert all(part in shown for part in parts), shown


@pytest.mark.parametrize(
    ("text", "offered", "not_offered"),
    [
        ("‸", "network block revise", "human and"),
        ("class c = noun\nne‸", "network and", "human"),
        ("class ‸", "", "human network"),
        ("block ‸", "FN1 LABEL OFFER", "OBJ"),
        ("block FN1 ‸", "OBJ HEAD", "GNP human"),
        ("block TAG1 PP G‸ {\n}", "GNP Nominal", "OBJ"),
        (
            "block FN1 OBJ { test t { +1 if ‸",
            "ref head passive subject seen not verb_before",
            "human last OBJ",
        ),
        ("block FN2 OBJ { test t { +1 if ref.‸ } }", "human nominal content passive next", "ref OBJ not"),
        ("block FN2 OBJ { test t { +1 if head.h‸\n}\n}\nclass own = noun", "human own", "passive content"),
        ("block FN1 OBJ { test t { +1 if ref is (noun or ‸", "human lemma", "OBJ"),
        ("block FN1 OBJ { test t { +1 if ref in head.‸", "prepositions", "human"),
        ("block FN1 OBJ { test t { +1 if here.‸", "noun_coordination", "human"),
        ("block FN1 OBJ { test t { +1 if parent is ‸", "GNP", "human OBJ"),
        ("block FN1 OBJ { test t { +1 if seen ‸", "OBJ", "GNP"),
        ("block FN1 OBJ { test t { +1 if ref.noun ‸", "and or example", "human"),
        ("guess g { if ‸", "human capitalised", "next passive comma_before"),
        ('entry noun "a" { ‸ }', "human", "nominal OBJ"),
        ('form "a" as ‸', "NN PRP$", "human"),
        ("extend test ‸", "nearer_verb", "GNP"),
        ("extend network ‸", "GNP", "NP"),
        ("disable ‸", "nearer_verb GNP money", "human"),
        ("layer l { chunk N r { match ‸", "N NP Separator any", "GNP Nominal"),
        ("extend network GNP {\n  start:\n    ‸\n    NP as HEAD -> end\n}", "PP NP pronoun also", "OBJ"),
        ("extend network GNP { own: PP as ‸", "NMOD", "PP"),
        ("extend network GNP { own: PP as NMOD -> ‸", "own pronoun end same", "telegraphic PP"),
        ("extend network GNP { own: PP as NMOD -> end set ‸", "determined subject", "human"),
        ("extend network GNP { own: also ‸", "pronoun swallow_left", "end PP"),
        ('suite s { example "Dogs bark." has ‸', "nsubj GNP NN", "human"),
        ('suite s { example "Dogs bark." has nsubj(‸', "Dogs bark ROOT", "nsubj"),
        ("revise r { match ‸", "obj not optional", "human"),
        ("revise r { match obj(v, o) if ‸", "v o", "ref human passive"),
        ("revise r { match obj(v, o) if o.‸", "human head relation", "v passive"),
        ("revise r { match obj(v, o) make ‸", "iobj", "v"),
        ("revise r { match obj(v, o) make iobj(‸", "v o", "obj"),
        ('class c = "hu‸', "", "human"),
        ("class c = noun # hu‸", "", "human and"),
    ],
)
async def test_completion(editor, rules, text, offered, not_offered):
    found = await editor.completions(rules, text)
    assert (set(offered.split()) - found, set(not_offered.split()) & found) == (set(), set())


async def test_the_outline(editor, toy_rules):
    def tree(symbols):
        return [
            (each.name, each.range.start.line, each.range.end.line, *tree(each.children or ()))
            for each in symbols
        ]

    text = """block FN1 OBJ {
      test a { +1 otherwise }
    }
    extend network S {
      verb:
        D as DET -> end
      own:
    }
    revise r { match obj(v, o) make iobj(v, o) }
    layer l { mark odd m { match"""
    assert tree(await editor.outline(toy_rules, text)) == [
        ("FN1 OBJ", 0, 2, ("a", 1, 1)),
        ("S", 3, 7, ("verb", 4, 5), ("own", 6, 6)),
        ("r", 8, 8),
        ("l", 9, 9, ("m", 9, 9)),
    ]


async def test_colours(editor, rules):
    text = 'class make = "😀" or human  # why\nrevise r { match obj(v, o) if o.make make iobj(v, o) }\nflag'
    assert await editor.colours(rules, text) == [
        *[("class", "keyword"), ("make", "macro declaration"), ('"😀"', "string"), ("or", "keyword")],
        *[("human", "property defaultLibrary"), ("# why", "comment"), ("revise", "keyword")],
        *[("r", "method declaration"), ("match", "keyword"), ("obj", "function"), ("v", "parameter")],
        *[("o", "parameter"), ("if", "keyword"), ("o", "parameter"), ("make", "macro"), ("make", "keyword")],
        *[("iobj", "function"), ("v", "parameter"), ("o", "parameter"), ("flag", "keyword")],
    ]
