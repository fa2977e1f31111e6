"""A project written for one grammar is laid over a later one, and must do what it did."""

from collections import defaultdict

import pytest
from support import TOY, analyse, write_project

from rhparse import GrammarError, RhparseError
from rhparse.dsl.names import declared_names
from rhparse.dsl.reader import read_rules
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project

EARLIER = f"""{TOY}
features spare {{ old_feature }}  lists {{ old_list }}  tag old_tag of old_part {{ }}
class old_class = odd  condition old_condition = ref.odd  nearest old_landmark = left odd
flag old_flag  register old_register  function OLD_FUNCTION  bar old_fact {{ match "zzz" }}
category OldUnion = GNP  arcs old_arcs {{ D as DET -> end }}
network OLD {{ start: P as HEAD -> old_state  final old_state: N as MOD -> end }}
extend network S {{ verb: OLD as OLD_FUNCTION -> end if ref.odd }}
block FN1 MOD {{ test old_test {{ +1 if head.verb }} }}
layer old_layer {{ mark odd old_rule {{ match "zzz" }} }}
guess old_guess {{ if "zzz" add {{ }} }}  break old_boundary {{ if last is "zzz" }}  suite old_suite {{ }}
"""
SENTENCES = ("n v n p n", "d n v o p o", "n v d", "n v p", "n v p d", "o p n v", "n v d n")


def edition_of(rules):
    spaces = defaultdict(list)
    for use in declared_names(read_rules("", rules)):
        for space, name in use.declared_keys:
            spaces[space].append(f'"{name}"')
    lines = [space + " { " + " ".join(names) + " }" for space, names in spaces.items()]
    return f"edition 1 {{ {' '.join(lines)} }}"


@pytest.fixture
def lay(tmp_path):
    """Lays a project over a grammar whose first edition is EARLIER."""

    def pipeline(grammar, rules, edition=1, **files):
        base = write_project(tmp_path / "base", f"{grammar} {edition_of(EARLIER)}", bare=True)
        own = write_project(tmp_path / "own", rules, **files)
        (own / "rhparse.toml").write_text(f"edition = {edition}")
        return Pipeline(Project((base, own)), Options(robust="chunks"))

    return pipeline


def parses(pipeline):
    analyses = [analyse(pipeline, text) for text in SENTENCES]
    return [
        (each.status, each.score, [(word.head, word.deprel) for word in each.tokens]) for each in analyses
    ]


def notes(pipeline):
    return [f"{note.message}. {note.advice}" for note in pipeline.grammar.declarations.notes]


def prefer(condition, name="own"):
    return f"block FN2 MOD OBJ {{ test {name} {{ -1 if {condition} }} }}"


# For each name of EARLIER: its kind, and a project that uses it.
USES = {
    "old_feature": ("feature", f'form "o" as n {{ old_feature }} {prefer("ref.content.old_feature")}'),
    "old_list": ("list", f'entry verb "v" {{ old_list("p") }} {prefer("ref in head.old_list")}'),
    "old_tag": ("tag", f'form "q" as old_tag {prefer("not ref can be old_tag")}'),
    "old_part": ("part", f'entry old_part "q" {{ }} {prefer("not ref.old_part")}'),
    "old_class": ("class", prefer("ref.old_class")),
    "old_condition": ("condition", f"condition old_condition = ref.noun {prefer('old_condition')}"),
    "old_landmark": ("landmark", prefer("old_landmark exists")),
    "old_flag": (
        "flag",
        f"extend network S {{ start: GNP as SUBJ -> subject set old_flag cut }} {prefer('old_flag')}",
    ),
    "old_register": ("register", prefer("not old_register exists")),
    "OLD_FUNCTION": (
        "function",
        'extend network S { verb: D as OLD_FUNCTION -> end } relation OLD_FUNCTION { "x" }',
    ),
    "old_fact": ("fact", prefer("here.old_fact")),
    "OldUnion": ("category", prefer("category is OldUnion")),
    "old_arcs": ("arcs", "extend network S { verb: also old_arcs }"),
    "OLD": (
        "network",
        "extend network S { verb: OLD as OBJ -> end } extend network OLD { start: D as HEAD -> end }",
    ),
    "old_state": (
        "state",
        "extend network S { verb: OLD as OBJ -> end } arcs again { D as DET -> old_state }"
        "extend network OLD { old_state: also again  start: V as HEAD -> old_state }",
    ),
    "old_test": ("test", "extend test old_test { -1 if head.verb }"),
    "old_layer": (
        "layer",
        f'layer first before old_layer {{ }} layer old_layer {{ mark odd own {{ match "n" }} }} '
        f"{prefer('ref.odd')}",
    ),
    "spare": ("group", f"features spare {{ own_feature }} {prefer('not ref shares spare with head')}"),
    "old_rule": ("rule", "disable old_rule"),
    "old_guess": ("guess", "disable old_guess"),
    "old_boundary": ("boundary", "disable old_boundary"),
    "old_suite": ("suite", "disable old_suite"),
}


def with_new_name(name):
    return (
        EARLIER.replace(f" {name} ", " fresh ")
        .replace(f" {name}:", " fresh:")
        .replace(f" {name}\n", " fresh\n")
    )


def subject(name):
    kind = USES[name][0]
    return f"{kind} {name} of OLD" if kind == "state" else f"{kind} {name}"


@pytest.mark.parametrize("name", USES)
def test_a_renamed_name_works_and_says_what_to_write(lay, name, caplog):
    before = parses(lay(EARLIER, USES[name][1]))
    later = lay(f'{with_new_name(name)} rename {subject(name)} to fresh "It is clearer."', USES[name][1])
    assert parses(later) == before
    (note,) = set(notes(later))
    assert f"'{name}'" in note and note.endswith("was renamed. Write 'fresh'. It is clearer.")
    assert "rules.rh:1: " + note in caplog.text


@pytest.mark.parametrize("name", USES)
def test_a_retired_name_loads_and_says_what_to_do(lay, name):
    later = lay(f'{with_new_name(name)} retire {subject(name)} "Use odd."', USES[name][1])
    assert parses(later)[0][0] == "full"
    (note,) = set(notes(later))
    assert f"'{name}'" in note and note.endswith("was retired. Use odd.")


def test_a_retired_class_holds_of_nothing_and_a_replacement_becomes_the_projects_own(lay):
    later = f'{with_new_name("old_class")} retire class old_class "Use odd."'
    assert parses(lay(later, prefer("ref.old_class"))) == parses(lay(EARLIER, ""))
    replaced = f"class old_class = noun {prefer('ref.old_class')}"
    assert parses(lay(later, replaced)) == parses(lay(EARLIER, replaced)) != parses(lay(EARLIER, ""))


def test_a_former_name_is_free_in_a_later_edition(lay):
    later = f"{with_new_name('old_test')} rename test old_test to fresh"
    pipeline = lay(later, prefer("ref.odd", "old_test"), edition=2)
    assert notes(pipeline) == []
    assert parses(pipeline) == parses(lay(EARLIER, prefer("ref.odd")))


def test_tests_in_python_keep_their_names(lay):
    python = """import rhparse
@rhparse.preference("TAG1", "PP")
def test(scope):
    return -1 if scope.function == "MOD" and scope.ref_content.has("odd") and not scope.seen("MOD") else 0
"""
    later = EARLIER.replace("odd", "strange").replace(" MOD", " ADJUNCT").replace("PP", "PREP")
    later += "rename feature odd to strange  rename function MOD to ADJUNCT  rename network PP to PREP"
    plain = parses(lay(EARLIER, ""))
    assert parses(lay(later, "", own=python)) == parses(lay(EARLIER, "", own=python)) != plain


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        ("rename tset a to old_test", "unknown kind of name 'tset'"),
        ("rename test a to old_tset", "undefined test 'old_tset'"),
        ("rename test old_test to old_test", "still declared"),
        ("rename test a to old_test  rename test b to old_test", "two names are renamed"),
        ('retire state a "Gone."', "only a state, belongs to a network"),
    ],
)
def test_a_wrong_declaration_is_refused(toy_project, declaration, message):
    with pytest.raises(GrammarError, match=message):
        Project.open(toy_project(EARLIER.removeprefix(TOY) + declaration)).compile()


def owners(number):
    """For each kind, rules that declare and use `@`. Those of 0 and 1 differ in their effect."""
    test, score = f"block FN2 SUBJ {{ test t{number} {{ +1 if", ("ref.odd", "not ref.odd")[number]
    word, label = ("o", "n")[number], ("p", "d")[number]
    adjunct = f"{label.upper()}[not next exists]"
    return {
        "feature": f'features g{number} {{ @ }} form "{word}" as n {{ @ }} {test} ref.@ }} }}',
        "class": f'class @ = "{word}" {test} ref.@ }} }}',
        "condition": f"condition @ = {score} {test} @ }} }}",
        "landmark": f'nearest @ = right "{label}" {test} first.@ exists }} }}',
        "list": f'lists {{ @ }} form "{word}" as n {{ @("{word}") }} {test} ref in ref.@ }} }}',
        "flag": f'flag @ extend network GNP {{ start: NP["{word}"] as HEAD -> noun set @ cut }} {test} '
        f"ref.@ }} }}",
        "register": f'register @ extend network GNP {{ start: NP["{word}"] as HEAD -> noun set @ = ref cut }}'
        f"{test} ref.@ exists }} }}",
        "group": f'features @ {{ f{number} }} form "{word}" as n {{ f{number} }} {test} '
        f"ref shares @ with ref }} }}",
        "fact": f'bar @ {{ match any["{word}"] }} {test} not here.@ }} }}',
        "test": f"block FN2 SUBJ {{ test @ {{ +1 if {score} }} }}",
        "function": f'function @ relation @ {{ "{label}" }} extend network S {{ verb: {adjunct} '
        f"as @ -> end }}",
        "network": f"network @ {{ start: {adjunct} as HEAD -> end }} "
        f"extend network S {{ verb: @ as OBJ -> end }}",
        "union": f"category @ = {label.upper()} extend network S {{ verb: @ as {('OBJ', 'MOD')[number]} "
        f"-> end }}",
        "chunk": f"layer l{number} {{ chunk @ r{number} {{ match {adjunct} }} }}"
        f"extend network S {{ verb: @ as {('OBJ', 'MOD')[number]} -> end }}",
        "arcs": f"arcs @ {{ {adjunct} as OBJ -> end }} extend network S {{ verb: also @ }}",
        "state": f"extend network S {{ verb: {label.upper()} "
        f"as OBJ -> @  final @: D as {('DET', 'MOD')[number]} -> end }}",
        "rule": f'layer l{number} {{ retag n @ {{ match "{label}" if not next exists }} }}',
        "layer": [
            'layer @ { retag n r0 { match "p" if not next exists } }',
            "layer @ { chunk NP r1 { match D[not next exists] } }",
        ][number],
    }


CLASHES = [(kind, kind) for kind in owners(0)]
CLASHES += [("feature", "flag"), ("class", "feature"), ("register", "landmark"), ("network", "chunk")]
CLASHES += [("union", "network"), ("state", "arcs"), ("arcs", "state")]


@pytest.mark.parametrize(("built_in", "own"), CLASHES)
def test_a_new_built_in_name_and_a_projects_own_both_keep_their_meaning(lay, built_in, own):
    later, rules = EARLIER + owners(0)[built_in].replace("@", "X"), owners(1)[own]
    apart = parses(lay(later, rules.replace("@", "Y")))
    assert parses(lay(later, "")) != apart != parses(lay(EARLIER, rules.replace("@", "Y")))
    assert parses(lay(later, rules.replace("@", "X"))) == apart


NEW_TEST = EARLIER + prefer("ref.odd", "X")


@pytest.mark.parametrize(
    ("rules", "edition"),
    [
        ("disable X", 1),
        ("extend test X { 0 otherwise }", 1),
        (prefer("nothing exists", "X"), 2),
        ("edition 2 " + prefer("nothing exists", "X"), 1),
        (prefer("nothing exists", "builtin_X"), 1),
        (prefer("nothing exists", "X") + "disable builtin_X", 1),
        ('layer own { mark odd X { match "zzz" } } extend test X { 0 otherwise }', 1),
    ],
)
def test_a_new_built_in_can_be_changed_on_purpose(lay, rules, edition):
    assert parses(lay(NEW_TEST, rules, edition)) == parses(lay(EARLIER, "")) != parses(lay(NEW_TEST, ""))


def test_disabling_its_own_name_spares_a_new_built_in_of_another_kind(lay):
    pipeline = lay(NEW_TEST, 'layer own { mark odd X { match "zzz" } } disable X')
    assert parses(pipeline) == parses(lay(NEW_TEST, ""))
    assert "write 'builtin_X'" in notes(pipeline)[0]


@pytest.mark.parametrize(
    ("addition", "rules"),
    [
        (
            "extend network PP { entry BARE: D as HEAD -> object } "
            "extend network S { verb: BARE as MOD -> end }",
            "disable PP",
        ),
        ("extend network GNP { start: D as HEAD -> noun }", "network GNP { start: NP as HEAD -> end }"),
        ("extend test old_test { -1 otherwise }", "disable old_test"),
        ("extend test old_test { -1 otherwise }", prefer("ref.odd", "old_test")),
        ('extend relation OBJ SUBJ { "iobj" if function is OBJ }', 'relation OBJ { "dobj" }'),
    ],
)
def test_new_built_in_extensions_go_with_what_a_project_replaces(lay, addition, rules):
    assert parses(lay(EARLIER + addition, rules)) == parses(lay(EARLIER, rules))


def test_an_unknown_edition_is_refused(lay):
    with pytest.raises(GrammarError, match="knows editions 1 to 2, not 3"):
        lay(EARLIER, "edition 3")
    with pytest.raises(RhparseError, match="knows editions 1 to 2, not 3"):
        lay(EARLIER, "", edition=3)


def test_a_new_built_in_network_or_state_can_be_extended_on_purpose(lay):
    later = (
        EARLIER + "network X { start: P as HEAD -> end } extend network S { verb: X as OBJ -> x  final x: }"
    )
    for rules in (
        "extend network X { start: D as HEAD -> end }",
        "extend network S { builtin_x: D as DET -> end }",
    ):
        in_place = parses(lay(later + rules.replace("builtin_", ""), ""))
        assert parses(lay(later, rules)) == in_place != parses(lay(later, ""))


def test_a_project_cannot_retire_a_built_in_name(lay):
    with pytest.raises(GrammarError, match="write 'disable NAME'"):
        lay(EARLIER, 'retire test old_test "Not wanted."')
