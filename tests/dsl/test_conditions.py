import pytest
from support import analyse

EXTRA = """
lists { likes }
features colour { red blue }
form "r" as n of "rose" { red likes("p") }  form "R" as n  form "b" as n { blue }
form "rs" as n of "rose" { red }
form "rs" as v
nearest verb_before = left verb
nearest noun_after = right noun until preposition
nearest phrase_before = left heading noun or determiner
class bright = red or blue
condition far = distance(head, ref) > 2
"""


# The condition is tested on the object: the path's head is the verb.
@pytest.mark.parametrize(
    ("condition", "holds", "fails"),
    [
        ('ref is "r"', "n v R", "n v b"),
        ('ref is {"r" "b"}', "n v b", "n v n"),
        ('ref is lemma "rose"', "n v rs", "n v b"),
        ("ref is /^R$/", "n v R", "n v r"),
        ("ref.bright", "n v b", "n v n"),
        ("ref is (noun and not red)", "n v b", "n v r"),
        ("ref can be v", "n v rs", "n v r"),
        ("first.determiner", "n v d n", "n v n"),
        ("previous.previous.odd", "o v n", "n v n"),
        ("next in ref.likes", "n v r p n", "n v b p n"),
        ("ref shares colour with head.previous", "rs v r", "b v r"),
        ("ref shares lemma with head.previous", "r v rs", "b v r"),
        ("ref shares spelling with head.previous", "r v R", "r v rs"),
        ("ref.capitalised", "n v R", "n v r"),
        ("ref.letters", "n v r", "n v r2"),
        ("head.next == ref", "n v n", "n v d n"),
        ("first precedes ref", "n v d n", "n v n"),
        ("distance(head, ref) >= 2", "n v d n", "n v n"),
        ("distance(head, ref.next) < 3", "n v n p n", "n v n"),
        ("length > 2", "n v n p n", "n v d n"),
        ("ref has MOD", "n v n p n", "n v n"),
        ("verb_before.previous.red", "r v d n", "b v d n"),
        ("not ref.noun_after exists and head.noun_after.red", "n v d r p n", "n v b p r"),
        ("ref.phrase_before.odd", "o v d n", "n v d n"),
    ],
)
def test_conditions(toy, condition, holds, fails):
    pipeline = toy(f"{EXTRA} block FN2 OBJ {{ test t {{ +1 if {condition} }} }}")
    assert (analyse(pipeline, holds).score, analyse(pipeline, fails).score) == (1, 0)


def test_a_promoted_register_reaches_the_parent(toy):
    pipeline = toy("""
        register inner promoted
        network X { start: GNP as HEAD -> end }
        extend network GNP { start: NP as HEAD -> a  a: NP as MOD -> end set inner = ref }
        extend network S { verb: X as MOD -> end if ref.inner.odd }
    """)
    assert [analyse(pipeline, text).tokens[2].deprel for text in ("n v n o", "n v n n")] == ["obl", "obj"]


def test_entry_states_are_categories_of_their_own(toy):
    pipeline = toy("""
        extend network S { entry BARE: V as HEAD -> verb  object: BARE as OBJ -> end }
        block FN1 OBJ { test t { +1 if parent is BARE } }
    """)
    analysis = analyse(pipeline, "n v n v n")
    assert (analysis.tree.children[-1].category, analysis.score) == ("BARE", 1)
