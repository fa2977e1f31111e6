import pytest
from support import heads

import rhparse


def parse(toy_project, body, block='"FN1", "MOD"', text="n v n p n", rules=""):
    code = f"import rhparse\n\n@rhparse.preference({block})\ndef mine(scope):\n    {body}\n"
    return rhparse.load(toy_project(rules, mine=code)).parse(text, input="tokens")[0]


def test_a_python_test_changes_the_parse(toy_project):
    sentence = parse(toy_project, 'return 1 if scope.head.has("verb") and scope.seen("OBJ") else 0')
    assert (heads(sentence), sentence.score) == ([2, 0, 2, 5, 2], 1)


def test_the_scope_shows_the_reference_and_the_locator(toy_project):
    body = (
        "return int((scope.parent, scope.category, scope.function, scope.ref.text, scope.ref_content.text, "
        'scope.last.position, scope.ref_has("PMOD"), scope.first.find("verb_before").tag, '
        'scope.last.find("next")) == ("S", "PP", "MOD", "p", "o", 4, True, "v", None))'
    )
    assert parse(toy_project, body, '"FN2", "MOD"', "n v n p o", "nearest verb_before = left verb").score == 1


def test_a_length_independent_test_runs_once_for_a_returned_network(toy_project, capsys):
    parse(toy_project, "return print(scope.ref.position) or 0", '"FN1", "OBJ"', "n v n p n p n")
    assert capsys.readouterr().out == "2\n"
    parse(toy_project, "return print(scope.last.position) or 0", '"FN2", "OBJ"', "n v n p n p n")
    assert capsys.readouterr().out == "2\n4\n6\n"


@pytest.mark.parametrize(
    ("body", "block", "message", "line"),
    [
        ("return 2", '"FN1", "MOD"', "returned 2", 3),
        ("return 1 / 0", '"FN1", "MOD"', "division by zero", 5),
        ("return scope.last", '"FN1", "MOD"', "use FN2 or TAG2", 5),
        ('return scope.ref.has("verbs")', '"FN1", "MOD"', "Did you mean 'verb'", 5),
        ("return 0", '"FN1", "MODS"', "undefined function 'MODS'", 3),
        ("return (", '"FN1", "MOD"', "SyntaxError", 5),
    ],
)
def test_faults_are_located(toy_project, body, block, message, line):
    with pytest.raises(rhparse.GrammarError, match=message) as raised:
        parse(toy_project, body, block)
    assert f"mine.py:{line}:" in str(raised.value)
