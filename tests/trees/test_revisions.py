import json

import pytest
from support import analyse, dependencies, heads, write_project

from rhparse import GrammarError, load
from rhparse.dsl.compiler import compile_revisions
from rhparse.dsl.reader import read_rules
from rhparse.formats import json as json_format

# Low attachment gives nmod(o, N).
SENTENCE = "n v d o p N"
TO_VERB = "revise to_verb { match obj(v, o), nmod(o, x) make obl(v, x) }"


def revised(toy, rules, text=SENTENCE):
    return dependencies(analyse(toy(rules), text))


@pytest.mark.parametrize(
    ("rule", "gained"),
    [
        ("match obj(v, o), nmod(o, x) make obl(v, x)", {"obl(v, N)"}),
        ("match obj(v, o), nmod(o, x) make _(v, x)", {"nmod(v, N)"}),
        ("match nmod(o, x) make route:via(o, x)", {"route:via(o, N)"}),
        ("match nmod(o, x) swap dep(x, o)", {"obj(v, N)", "dep(N, o)"}),
        ("match nmod(o, x) swap _(x, o) taking det", {"obj(v, N)", "nmod(N, o)", "det(N, d)"}),
        ("match obj(v, o) swap cop(o, v) taking _", {"root(ROOT, o)", "cop(o, v)", "nsubj(o, n)"}),
        ("match root(ROOT, v), obj(v, o) make root(ROOT, o), dep(o, v)", {"root(ROOT, o)", "dep(o, v)"}),
        ("match obj(v, o), optional iobj(v, i) make dep(v, o), dep(o, i)", {"dep(v, o)"}),
        # A cycle, two roots, no root, and a swap of words that are not linked.
        ("match obj(v, o), nmod(o, x) make dep(x, o)", set()),
        ("match obj(v, o) make root(ROOT, o)", set()),
        ("match obj(v, o) make dep(o, v)", set()),
        ("match obj(v, o), nmod(o, x) swap dep(x, v)", set()),
        # All of a match's changes are made, or none.
        ("match obj(v, o), nmod(o, x) make obl(v, x), root(ROOT, o)", set()),
    ],
)
def test_what_a_revision_makes(toy, rule, gained):
    assert revised(toy, f"revise r {{ {rule} }}") - revised(toy, "") == gained


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ('o.odd and v is lemma "v" and x is "n" and x is /N/', True),
        ("x.odd", False),
        ('x.relation is "nmod" and x is (relation is {"a" "nmod"}) and o.relation is /^ob/', True),
        ('x.relation is "nm"', False),
        ("x.head == o and x.head.head.verb and not v.head exists", True),
        ("x has case and not x has det and o has _", True),
        ("o precedes x and distance(o, x) < 3 and x.previous.preposition and not x.next exists", True),
        ("o shares tag with x and not o shares lemma with x", True),
        ("o can be n and not o can be v and not o.glued", True),
        ("x.verb_before == v and x is (verb_before exists) and o.strange", True),
        ("o is (odd and head.verb)", True),
    ],
)
def test_conditions_see_readings_relations_and_neighbours(toy, condition, holds):
    rules = f"""nearest verb_before = left heading verb  class strange = odd and previous is "d"
        revise r {{ match obj(v, o), nmod(o, x) if {condition} make obl(v, x) }}"""
    assert ("obl(v, N)" in revised(toy, rules)) == holds


def test_the_names_of_a_pattern_hide_declared_ones(toy):
    rules = """class thing = noun  flag head_word  register first_noun
        revise r { match obj(v, odd), nmod(odd, first_noun), case(first_noun, head), nsubj(v, head_word)
          if v.verb and odd is odd and head is "p" and first_noun.noun and head_word.thing
          make obl(v, first_noun) }"""
    assert "obl(v, N)" in revised(toy, rules)


def test_the_nearest_of_several_heads_wins(toy):
    rules = "revise r { match case(_, p), h if h.noun and h precedes p make dep(h, p) }"
    assert "dep(o, p)" in revised(toy, rules)


def test_a_match_that_an_earlier_one_undid_is_dropped(toy):
    rules = "revise r { match _(v, x), not iobj(v, _) if v.verb make iobj(v, x) }"
    assert {found for found in revised(toy, rules) if "iobj" in found} == {"iobj(v, n)"}


def test_revisions_run_in_order_and_the_last_is_named(toy):
    analysis = analyse(toy(TO_VERB + " revise then { match obl(v, x) make obl:agent(v, x) }"), SENTENCE)
    tokens = json.loads(json_format.render(analysis, 1))["tokens"]
    assert [token.get("revision") for token in tokens] == [None] * 5 + ["then"]
    assert (tokens[5]["deprel"], tokens[5]["deps"]) == ("obl:agent", "2:obl:agent")
    assert analysis.derived.relations[5] == "nmod"


def test_upos_is_read_off_the_revised_tree(toy):
    analysis = analyse(toy(TO_VERB + ' upos { "ADV" if relation is "obl" "X" }'), SENTENCE)
    assert analysis.tokens[5].upos == "ADV"


def test_no_revision_undoes_a_pin(toy):
    analysis = analyse(toy(f'{TO_VERB} pin tokens "{SENTENCE}" has nmod(o, N)'), SENTENCE)
    assert "nmod(o, N)" in dependencies(analysis)
    assert not analysis.columns.set_by


def test_a_mark_stays_where_a_revision_puts_it(english, tmp_path):
    text = "If it rains, we stay."
    assert "punct(rains, ,)" in dependencies(english.parse(text)[0])
    rule = 'revise r { match root(ROOT, r), punct(_, comma[","]) make punct(r, comma) }'
    assert "punct(stay, ,)" in dependencies(load(write_project(tmp_path, rule)).parse(text)[0])


def test_further_revisions_need_no_new_parse(toy):
    pipeline = toy()
    analysis = analyse(pipeline, SENTENCE)
    facts = pipeline.grammar.symbols.fact_count
    text = 'revise r { match obj(v, o), nmod(o, x) if o is lemma {"o" "new"} make obl(v, x) }'
    other = analysis.with_revisions(compile_revisions(read_rules("new", text), pipeline.grammar))
    assert (heads(analysis)[5], heads(other)[5]) == (4, 2)
    assert pipeline.grammar.symbols.fact_count == facts


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("match nsbj(v, s) make dep(v, s)", "unknown relation 'nsbj'.*nsubj"),
        ("match obj(v, o) make dep(v, x)", "no word 'x'"),
        ("match obj(v, o) if x.odd make dep(v, o)", "no word 'x'"),
        ("match obj(v, o) if ref.odd make dep(v, o)", "no word 'ref'"),
        ("match obj(v, o) if o.od make dep(v, o)", "undefined feature 'od'"),
        ("match obj(v, o) if odd make dep(v, o)", "which word"),
        ("match obj(v, o) if o make dep(v, o)", "a word, not a condition"),
        ("match obj(v, o) if seen OBJ make dep(v, o)", "not known in a revision"),
        ("match obj(v, o) if length > 2 make dep(v, o)", "not known in a revision"),
        ("match obj(v, o) if on_an_arc make dep(v, o)", "not known in a revision"),
        ('match obj(v, o) if o.upos is "X" make dep(v, o)', "not known in a revision"),
        ("match enhanced obj(v, o) make dep(v, o)", "not known in a revision"),
        ("match obj(v, o) if o.relation is obj make dep(v, o)", "in quotes"),
        ("match obj(v, o), not det(o, d) make dep(v, d)", "no word 'd'"),
        ("match obj(v, o) make root(v, o)", "go together"),
        ("match obj(v, o) make dep(o, o)", "depends on itself"),
        ("match root(r, v) make dep(r, v)", "head of the root"),
        ("match not obj(v, o) make dep(v, o)", "requires no named word"),
    ],
)
def test_a_faulty_revision_is_refused(toy, rule, message):
    with pytest.raises(GrammarError, match=f"(?s){message}"):
        toy(f"condition on_an_arc = ref.odd  revise r {{ {rule} }}")
