import pytest
from support import analyse, heads, leaves

TWO_PHRASES = "n v n p n p n"
PREFER_THE_VERB = "block FN1 MOD { test verb_first { +1 if head.verb } }"


def test_ties_attach_low_and_are_counted(toy):
    analysis = analyse(toy(), TWO_PHRASES)
    assert heads(analysis) == [2, 0, 2, 5, 3, 7, 5]
    assert (analysis.score, analysis.ties) == (0, 5)


def test_ties_are_counted_without_enumerating_them(toy):
    analysis = analyse(toy(), "n v n" + " p n" * 20)
    assert analysis.ties == 24_466_267_020  # the 21st Catalan number
    assert analysis.pieces[0].steps < 20_000


def test_a_preference_beats_low_attachment_unless_switched_off(toy):
    assert heads(analyse(toy(PREFER_THE_VERB), TWO_PHRASES)) == [2, 0, 2, 5, 2, 7, 2]
    assert heads(analyse(toy(PREFER_THE_VERB, preferences=False), TWO_PHRASES)) == [2, 0, 2, 5, 3, 7, 5]


@pytest.mark.parametrize(("scores", "expected"), [("+1 +1", 1), ("+1 -1", -1), ("-1 -1", -1), ("0 +1", 1)])
def test_tests_of_one_arc_do_not_add_up(toy, scores, expected):
    first, second = scores.split()
    rules = f"block FN1 OBJ {{ test a {{ {first} otherwise }} }}"
    rules += f"block FN2 OBJ {{ test b {{ {second} otherwise }} }}"
    assert analyse(toy(rules), "n v n").score == expected


def test_arc_order_breaks_the_last_tie(toy):
    analysis = analyse(toy("extend network S { verb: GNP as MOD -> object }"), "n v n")
    assert (analysis.tokens[2].deprel, analysis.ties) == ("obl", 2)


def test_a_cut_bars_later_arcs_only_when_it_succeeds(toy):
    pipeline = toy("extend network S { verb: GNP[odd] as MOD -> object cut }")
    assert [analyse(pipeline, text).ties for text in ("n v o", "n v n")] == [1, 1]
    assert [analyse(pipeline, text).tokens[2].deprel for text in ("n v o", "n v n")] == ["obl", "obj"]


def test_paper_pruning_can_lose_what_safe_pruning_keeps(toy):
    rules = """
        flag special
        extend network GNP { start: NP as HEAD -> end set special }
        block FN1 HEAD { test plain { +1 if parent is GNP and ref.odd } }
        extend network GNP { start: NP as MOD -> rare  rare: NP as HEAD -> end set special }
        extend network GNP { noun: NP as OBJ -> end }
        block FN1 MOD { test rare { -1 if category is NP } }
        block FN2 SUBJ { test wants_special { +1 if ref.special  -1 otherwise } }
    """
    assert [analyse(toy(rules, prune=prune), "n n v").score for prune in ("safe", "paper")] == [0, -1]


def test_the_step_budget_gives_status_limit_and_a_whole_tree(toy):
    analysis = analyse(toy(max_steps=5), TWO_PHRASES)
    assert analysis.status == "limit"
    assert leaves(analysis.tree) == list(analysis.tokens)


def test_the_shortest_path_covers_what_the_grammar_cannot(toy):
    analysis = analyse(toy(), "p d n d n v n d")
    assert (analysis.status, analysis.ties) == ("robust", 0)
    assert [(child.category, child.function) for child in analysis.tree.children] == [
        ("PP", "FRAGMENT"),
        ("S", "HEAD"),
        ("D", "FRAGMENT"),
    ]


def test_deep_nesting_reaches_a_limit_and_not_the_end_of_the_stack(toy):
    analysis = analyse(toy(max_steps=20_000), "n v n" + " p n" * 400)
    assert analysis.status == "limit"
    assert len(leaves(analysis.tree)) == 803


def test_an_overlong_sentence_is_parsed_in_pieces(toy, caplog):
    analysis = analyse(toy(), "n v " * 1100)
    assert analysis.status == "limit"
    assert heads(analysis).count(0) == 1
    assert leaves(analysis.tree) == list(analysis.tokens)
    assert "more than 1000 tokens" in caplog.text


def test_an_extension_is_an_exception_to_a_test(toy):
    pipeline = toy("block FN1 OBJ { test t { -1 otherwise } }  extend test t { +1 if ref.odd }")
    assert [analyse(pipeline, text).score for text in ("n v o", "n v n")] == [1, -1]


@pytest.mark.parametrize("sign", ["=", "~", "\\"])
def test_a_ruled_line_cut_into_signs_takes_few_steps(pipeline, sign):
    assert analyse(pipeline, " ".join([sign] * 78), "tokens").pieces[0].steps < 40_000
