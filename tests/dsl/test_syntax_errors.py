import pytest

from rhparse import GrammarError
from rhparse.dsl.reader import read_rules, read_search


@pytest.mark.parametrize(
    "text",
    [
        "class c = a and ^and b",
        "class c = a and ^or b",
        "class c = a or not ^and (b)",
        'class c = ref is ^is "b"',
        "class c = a and\n^class d = b",
        'block FN1 A { test t { +1 if a and ^example "b" } }',
        "block FN1 A { test t { +1 if ^if a } }",
        "network A { s: B as ^as C -> t }",
        "network A { s: B as C -> t if a\n^network D { }",
        "network A { s: B as C -> t\n^block FN1 D { }",
        "class c = ref.content ^b",
        "class c = (a or is) ^b",
        "revise r { match obj(v, o) if v.a and ^and o.b make nsubj(v, o) }",
    ],
)
def test_a_syntax_error_names_the_token_at_fault(text):
    before, after = text.split("^")
    with pytest.raises(GrammarError) as caught:
        read_rules("rules.rh", before + after)
    (problem,) = caught.value.problems
    assert (problem.place.line, problem.place.column) == (
        before.count("\n") + 1,
        len(before.split("\n")[-1]) + 1,
    )
    assert problem.message == f"unexpected {after.split()[0]!r}"


@pytest.mark.parametrize(
    ("pattern", "message", "advice"),
    [
        ("obj(v o)", "unexpected 'o'", "Expected ',', '['."),
        ("obj(v, o) }", "unexpected '}'", "Expected the end of the pattern."),
        ("obj(v, o) if v has", "the pattern ends too early", 'Expected a "string", a name.'),
    ],
)
def test_a_syntax_error_in_a_pattern(pattern, message, advice):
    with pytest.raises(GrammarError) as caught:
        read_search("<pattern>", pattern)
    assert [(each.message, each.advice) for each in caught.value.problems] == [(message, advice)]
