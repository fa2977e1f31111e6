import os
import re
from random import Random

import pytest
from support import TOY, write_project

import rhparse
from rhparse.project.folders import Project

MUTATIONS = int(os.environ.get("RHPARSE_MUTATIONS", 60))
MORE_RULES = """
flag long promoted  register latest  lists { takes }  entry verb "v" { odd takes("p") }
class plain = noun and not /x+/  condition near = distance(head, ref) < 3  category Any = GNP | PP
nearest verb_before = left heading verb until preposition  spans end at ref.preposition
allow free { if next.noun }  bar open { match NP P unless ref.odd }
tokeniser { suffix /s/ whole "a.b" }  break stop { if last is "p" }  guess strange { if /x/ add { odd } }
layer tags before chunks { offer retag v maybe { match N[plain] if previous exists }
  mark odd last { match D } }
layer pairs repeats { chunk same pair { match NP as HEAD (D | "x")+ as MOD set long } }
extend network S { object: Any[odd] as MOD -> same if here.free set latest = ref cut
  verb: D as MOD -> end robust pacman }
block FN2 MOD { test t { +1 if near and ref in head.takes
  -1 if length > 2 or verb_before shares tag with latest } }
extend relation MOD { "dep" to above if ref.long }  penn GNP { "NP" }  upos { "X" if odd }
subtypes { "odd" if ref.odd }  enhanced relative = odd  pin "n v" has nsubj(v, n)
"""

# "¦" marks the column that the caret must point at.
ERRORS = [
    ("network X { start: NP ¦-> end }", "needs a function", "as FUNCTION"),
    ("network X { start: NP as HEAD ¦}", "needs a target", "-> state"),
    ("block FN1 OBJ { test t { ¦if ref.noun } }", "needs a score", "-1 if"),
    ("block FN1 OBJ { test t { +1 ¦} }", "needs a condition", "otherwise"),
    ("layer x { chunk X r { ¦N } }", "needs a pattern", "'match'"),
    ('form ¦"open as n', "not closed", "same line"),
    ("network X { start: NP as HEAD -> ¦end", "ends inside braces", "'}'"),
    ("¦netwrk X { }", "unexpected 'netwrk'", "Did you mean 'network'"),
    ("network X { start: ¦GNPP as HEAD -> end }", "undefined category 'GNPP'", "Did you mean 'GNP'"),
    ("network X { start: NP as ¦HAED -> end }", "undefined function 'HAED'", "Did you mean 'HEAD'"),
    ("network X { start: NP as HEAD -> ¦don  final done: }", "undefined state 'don'", "Did you mean 'done'"),
    ("block FN1 OBJ { test t { +1 if ref.¦nuon } }", "undefined feature 'nuon'", "Did you mean 'noun'"),
    ("block FN1 OBJ { test t { +1 if ¦haed.noun } }", "undefined word 'haed'", "Did you mean 'head'"),
    ("block FN1 OBJ { test t { +1 if ¦noun } }", "which word", "head.FEATURE"),
    ("block FN1 OBJ { test t { +1 if ¦head } }", "not a condition", "head exists"),
    ("block FN1 OBJ { test t { ¦+2 if ref.noun } }", "+2 is out of range", "-1, 0 or +1"),
    ("block FN1 OBJ { test t { ¦0.5 if ref.noun } }", "0.5 is out of range", "-1, 0 or +1"),
    ("block FN1 OBJ { test t { +1 if ¦next.noun } }", "'next' depends on the reference's length", "FN2"),
    ("block TAG1 PP { test t { +1 if ¦length > 2 } }", "'length' depends", "a TAG2 block"),
    ("block SUBCAT { test t { +1 if ¦ref has MOD } }", "'ref has MOD' depends", "FN2 or TAG2"),
    ("condition long = length > 2  block COORD S { test t { +1 if ¦long } }", "'length' depends", "TAG2"),
    ("block ¦FN3 OBJ { }", "unknown block type", "COORD, SUBCAT"),
    ("network X { start: ¦Y as HEAD -> end } network Y { start: X as HEAD -> end }", "X -> Y -> X", "loop"),
    ("network X { start: ¦NP as OBJ -> end }", "has no HEAD", "as HEAD"),
    ("network X { start: NP as HEAD -> a  a: ¦NP as HEAD -> end }", "second HEAD", "another function"),
    ("network X { ¦final start: NP as HEAD -> end }", "cannot be empty", "entry state"),
    ("network ¦X { first: NP as HEAD -> end }", "no start state", "start:"),
    ("network ¦S { start: NP as HEAD -> end }", "declared twice", "rules.rh:"),
    ("layer x { chunk X r { match ¦N? as HEAD V as OBJ } }", "exactly one head", "as HEAD"),
    ("layer x { chunk X r { match ¦D N as HEAD } }", "has no function", "as FUNCTION"),
    ("layer x { chunk X r { match ¦PP } }", "built by a network", "chunk category"),
    ("layer x { chunk X r { match N if ¦seen OBJ } }", "not known in a shallow rule", "later stage"),
    ("class b = noun or ¦b", "defined by itself", "cycle"),
    ("class ¦noun = verb", "already a feature", "another name"),
    ("class a = ¦/(/", "bad regular expression", "Correct"),
    ('entry noun "x" { ¦od }', "undefined feature 'od'", "Did you mean 'odd'"),
    ('form "x" as ¦q', "undefined tag 'q'", "tag NAME of PART"),
    ("disable ¦noun_phrases", "undefined test, rule or network", "Did you mean 'noun_phrase'"),
]


@pytest.mark.parametrize(("rules", "message", "advice"), ERRORS)
def test_an_error_is_located_and_says_what_to_do(toy_project, rules, message, advice):
    line = rules.replace("¦", "")
    folder = toy_project(line)
    with pytest.raises(rhparse.GrammarError) as raised:
        rhparse.load(folder)
    problem = next(problem for problem in raised.value.problems if message in problem.message)
    file, column = folder / "grammars" / "rules.rh", rules.index("¦")
    location, shown, caret, rest = str(problem).split("\n")
    assert location.startswith(f"{file}:{len(file.read_text().splitlines())}:{column + 1}: error: ")
    assert (shown, caret) == (f"    {line}", f"    {' ' * column}^")
    assert advice in rest


def test_all_problems_are_reported_at_once(toy_project):
    with pytest.raises(rhparse.GrammarError) as raised:
        rhparse.load(toy_project("class a = nuon\nclass b = vreb"))
    assert len(raised.value.problems) == 2


def test_unreachable_states_and_unused_networks_are_warnings(toy_project):
    rules = "network X { start: NP as HEAD -> end  final lost: }"
    warnings = Project.open(toy_project(rules)).compile().warnings
    assert [warning.message for warning in warnings] == [
        "network 'X' is never used",
        "state 'lost' is unreachable",
    ]


def test_deep_nesting_is_refused(toy_project):
    with pytest.raises(rhparse.GrammarError, match="nested more than"):
        rhparse.load(toy_project("class a = " + "not " * 5000 + "noun"))


def test_named_conditions_cannot_blow_up(toy_project):
    rules = "class c0 = noun " + " ".join(f"class c{n + 1} = c{n} or c{n}" for n in range(40))
    with pytest.raises(rhparse.GrammarError, match="too large"):
        rhparse.load(toy_project(rules))


@pytest.mark.parametrize("seed", range(4))
def test_any_mutation_of_a_grammar_parses_or_gives_a_located_error(tmp_path, seed):
    random = Random(seed)
    pieces = re.findall(r'"[^"]*"|/\S+/|[+-]?\w+|->|\S', TOY + MORE_RULES)
    rhparse.load(write_project(tmp_path, " ".join(pieces), bare=True))
    loaded = 0
    for _ in range(MUTATIONS):
        mutated = list(pieces)
        position = random.randrange(len(mutated))
        alike = [
            piece
            for piece in pieces
            if piece[0].isupper() == mutated[position][0].isupper() and piece.isalpha()
        ]
        mutated[position : position + 1] = random.choice(
            [[], [random.choice(pieces)], [random.choice(alike)]]
        )
        try:
            parser = rhparse.load(write_project(tmp_path, " ".join(mutated), bare=True), robust="pacman")
        except rhparse.GrammarError as error:
            assert all(problem.place.line == 1 and problem.advice for problem in error.problems)
        else:
            loaded += 1
            assert len(parser.parse("d n v x p n a", input="tokens")[0].tokens) == 7
            assert parser.parse("n v d n p n")[0].tree
    assert loaded
