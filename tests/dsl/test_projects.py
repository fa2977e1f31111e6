import pytest
from support import conllu, dependencies, write_project

import rhparse

KNIFE = "She bought the loaf with a knife."
SPANISH = """
features number { singular plural }
tag NC of noun { }  tag VM of verb { }  tag DA of article { }  tag AQ of adjective { }
tag SP of preposition { }  tag F of stop { }
lists { prepositions }
inflection VM { "a" -> "ar"  "e" -> "er" }
entry verb "hablar" { prepositions("con") }  entry verb "comer" { }

word N = noun  word V = verb  word ART = article  word ADJ = adjective  word P = preposition  word STOP = stop
function SUJ  function OBJ  function MOD  function DET  function ADJ  function FIN  function TERM content
layer grupos { chunk GN nominal { match ART? as DET N as HEAD ADJ* as ADJ } }

root O
subcategorised { SP }
network O {
  start: SN as SUJ -> verbo  also verbo
  verbo: V as HEAD -> tras_verbo
  tras_verbo: SN as OBJ -> resto  also resto
  resto: SP as MOD -> resto  STOP as FIN -> end
}
network SN { start: GN as HEAD -> nombre  final nombre: SP as MOD -> nombre }
network SP { start: P as HEAD -> term  term: SN as TERM -> end }
block SUBCAT { test regida { +1 if ref in head.prepositions } }

relation SUJ { "nsubj" }  relation OBJ { "obj" }  relation DET { "det" }  relation ADJ { "amod" }
relation FIN { "punct" }  relation TERM { "case" }  relation MOD { "obl" if head.verb  "nmod" }
upos { "NOUN" if noun  "VERB" if verb }
"""


def test_another_language_needs_only_its_own_grammar(tmp_path):
    parser = rhparse.load(write_project(tmp_path, SPANISH, bare=True), tagger="given")
    text = conllu(
        "El/DA gato/NC negro/AQ come/VM pescado/NC ./F",
        "Habla/VM inglés/NC con/SP la/DA vecina/NC ./F",
        "Come/VM pan/NC con/SP queso/NC ./F",
    )
    cat, neighbour, cheese = parser.parse(text, input="conllu")
    assert dependencies(cat) == {
        *("det(gato, El)", "nsubj(come, gato)", "amod(gato, negro)"),
        *("root(ROOT, come)", "obj(come, pescado)", "punct(come, .)"),
    }
    assert {"obl(Habla, vecina)", "case(vecina, con)"} <= dependencies(neighbour)
    assert "nmod(pan, queso)" in dependencies(cheese)
    assert (cat.tokens[3].lemma, cat.tokens[3].upos) == ("comer", "VERB")
    assert {cat.status, neighbour.status, cheese.status} == {"full"}


@pytest.mark.parametrize(
    "rules",
    [
        'entry noun "knife" { -instrument }',
        "disable verb_passes_the_noun",
        'block FN1 VMOD { test verb_passes_the_noun { -1 if ref is "with" } }',
        'block FN1 VMOD { test never_with { -1 if ref is "with" } }',
    ],
)
def test_a_project_overrides_the_built_in_english(english, tmp_path, rules):
    assert "obl(bought, knife)" in dependencies(english.parse(KNIFE)[0])
    assert "nmod(loaf, knife)" in dependencies(rhparse.load(write_project(tmp_path, rules)).parse(KNIFE)[0])


def test_a_project_can_switch_off_a_network(english, tmp_path):
    text = "The agency (EPA) agreed."
    assert english.parse(text)[0].status == "full"
    assert rhparse.load(write_project(tmp_path, "disable PRN")).parse(text)[0].status == "robust"


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        ("format = 2", "reads format 1"),
        ("formt = 1", "unknown setting"),
        ("bare = 1", "true or false"),
        ("=", "toml"),
    ],
)
def test_a_bad_manifest_is_refused(tmp_path, manifest, message):
    (tmp_path / "rhparse.toml").write_text(manifest)
    with pytest.raises(rhparse.RhparseError, match=message):
        rhparse.load(tmp_path)


def test_a_folder_that_is_no_project_is_refused(tmp_path):
    with pytest.raises(rhparse.RhparseError, match="not a project"):
        rhparse.load(tmp_path)
