"""Reads the text of a rule file into a syntax tree, and explains its syntax errors."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken
from lark.lexer import PatternStr

from rhparse.dsl.syntax import Node, Source
from rhparse.support.errors import GrammarSyntaxError, Problem, suggestion

MAX_CHARACTERS = 2_000_000
MAX_DEPTH = 60

# Malformed samples. An error that leaves the parser where one of these does gets its diagnosis.
MISTAKES = {
    ("an arc needs a function", "Write it as: Label as FUNCTION -> state."): ["network A { s: B -> t }"],
    ("an arc needs a target state", "Write it as: Label as FUNCTION -> state."): [
        "network A { s: B as C }",
        "network A { s: B as C D as E -> t }",
    ],
    ("a test needs a score before 'if'", "Write each clause as: -1 if condition (or 0, or +1)."): [
        "block FN1 A { test t { if b } }",
        'block FN1 A { test t { "why" if b } }',
    ],
    ("a score needs a condition", "Write: +1 if condition, or +1 otherwise."): [
        "block FN1 A { test t { 1 } }",
        "block FN1 A { test t { 1 b } }",
    ],
    ("a rule needs a pattern", "Begin the pattern with 'match'."): [
        "layer a { chunk B c { D } }",
        'layer a { chunk B c { "why" D } }',
    ],
}
# Any keyword can be a name, so a stray one of these shows only at the token after it.
CONNECTIVES = frozenset({"and", "or", "is", "in", "has", "if", "as", "unless", "until", "set", "example"})
# Where nothing fits, Lark's own token may be a label or a word, which runs on over the marks after it.
ONE_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|->|[+-]?[\w$]+|\S')
TERMINALS = {
    "NAME": "a name",
    "STRING": 'a "string"',
    "REGEX": "a /pattern/",
    "NUMBER": "a number",
    "LABEL": "a relation, tag or category",
    "WORD": "a word",
    "QUANTIFIER": "?, * or +",
    "COMPARISON": "<, <=, > or >=",
}


@cache
def parser() -> Lark:
    grammar = Path(__file__).with_name("rules.lark").read_text(encoding="utf-8")
    return Lark(
        grammar, parser="lalr", start=["start", "search"], maybe_placeholders=False, propagate_positions=True
    )


@cache
def keywords() -> list[str]:
    literals = (each.pattern.value for each in parser().terminals if isinstance(each.pattern, PatternStr))
    return sorted(filter(str.isalpha, literals))


@cache
def declaration_keywords() -> list[str]:
    """Those with which a declaration can begin."""
    cursor: Any = parser().parse_interactive("", "start")
    return [keyword for keyword in keywords() if keyword.upper() in cursor.choices()]


def read_rules(name: str, text: str) -> list[Node]:
    """The declarations of one file."""
    return _read(name, text, "start").children


def read_search(name: str, text: str) -> Node:
    """A dependency pattern by itself."""
    return _read(name, text, "search")


def _read(name: str, text: str, start: str) -> Node:
    source = Source.of(name, text)
    text = "\n".join(source.lines)
    if len(text) > MAX_CHARACTERS:
        message = f"the file has more than {MAX_CHARACTERS:,} characters"
        raise GrammarSyntaxError([Problem(source.place(1, 1), message, "Split it by topic.")])
    try:
        tree = parser().parse(text, start, on_error=read_keyword_as_name)
    except UnexpectedInput as error:
        raise GrammarSyntaxError(
            [_diagnose(error, source, "file" if start == "start" else "pattern")]
        ) from None
    return convert(tree, source)


def read_keyword_as_name(error: UnexpectedInput) -> bool:
    """Where only a name can stand, a keyword is one. So a new keyword takes no name from a project."""
    if not isinstance(error, UnexpectedToken) or error.token not in keywords() or "NAME" not in error.accepts:
        return False
    error.interactive_parser.feed_token(error.token.update("NAME"))
    return True


def convert(item: Tree[Token] | Token, source: Source, depth: int = 0) -> Node:
    if isinstance(item, Token):
        text = re.sub(r'\\(["\\])', r"\1", item[1:-1]) if item.type == "STRING" else str(item)
        return Node(item.type, text, [], source, item.line or 1, item.column or 1)
    line, column = (1, 1) if item.meta.empty else (item.meta.line, item.meta.column)
    if depth > MAX_DEPTH:
        message = f"this is nested more than {MAX_DEPTH} levels deep"
        raise GrammarSyntaxError([Problem(source.place(line, column), message, "Use fewer brackets.")])
    children = [convert(child, source, depth + 1) for child in item.children]
    return Node(
        str(item.data), "", children, source, line, column, line if item.meta.empty else item.meta.end_line
    )


def _state(error: UnexpectedToken) -> object:
    # Lark's own `match_examples` compares whole stacks, which differ as soon as a declaration precedes.
    return error.interactive_parser.parser_state.position


@cache
def _mistakes_by_state() -> dict[object, tuple[str, str]]:
    diagnoses = {}
    for diagnosis, samples in MISTAKES.items():
        for sample in samples:
            try:
                parser().parse(sample, "start")
            except UnexpectedToken as error:
                diagnoses[_state(error)] = diagnosis
    return diagnoses


def _stray_keyword(error: UnexpectedToken, source: Source) -> Problem | None:
    """The fault is the token before, if that is a keyword which was taken for a name."""
    values = error.interactive_parser.parser_state.value_stack
    before = end = values[-1] if values else None
    while isinstance(before, Tree) and before.children:
        before = before.children[-1]
    if not isinstance(before, Token) or before.type != "NAME" or before.line is None or not before.column:
        return None
    if isinstance(end, Tree) and end.meta.end_pos != before.end_pos:
        return None
    place = source.place(before.line, before.column)
    if before in CONNECTIVES:
        return Problem(place, f"unexpected {str(before)!r}", "Remove it, or add what is missing before it.")
    if before.column == 1 and before in declaration_keywords():
        advice = "The declaration before it is not finished. Is a '}' missing?"
        return Problem(place, f"unexpected {str(before)!r}", advice)
    return None


def _diagnose(error: UnexpectedInput, source: Source, whole: str) -> Problem:
    place = source.place(max(error.line, 1), max(error.column, 1))
    if not isinstance(error, UnexpectedToken):
        char = place.source_line[place.column - 1 : place.column]
        if char == '"':
            return Problem(place, "this string is not closed", 'End it with " on the same line.')
        return Problem(place, f"unexpected character {char!r}", "Remove it, or put it inside a string.")
    if problem := _stray_keyword(error, source):
        return problem
    acceptable = error.accepts or error.expected or {"$END"}
    if error.token.type == "$END" and "RBRACE" in acceptable:
        return Problem(place, f"the {whole} ends inside braces", "Add the missing '}'.")
    rest = place.source_line[place.column - 1 :]
    if rest.startswith('"') and error.token.type != "STRING":
        return Problem(place, "this string is not closed", 'End it with " on the same line.')
    if mistake := _mistakes_by_state().get(_state(error)):
        return Problem(place, *mistake)
    literals = {
        terminal.name: terminal.pattern.value
        for terminal in parser().terminals
        if isinstance(terminal.pattern, PatternStr) and terminal.name in acceptable
    }
    described = TERMINALS | {"$END": f"the end of the {whole}"}
    expected = sorted(described.get(name) or f"'{literals.get(name, name)}'" for name in acceptable)
    if "network" in literals.values():
        advice = "Begin a declaration here, such as 'network', 'block', 'layer' or 'entry'."
    else:
        advice = f"Expected {', '.join(expected)}."
    if error.token.type == "$END":
        return Problem(place, f"the {whole} ends too early", advice)
    found = (ONE_TOKEN.findall(rest) or [str(error.token)])[0][:40]
    return Problem(place, f"unexpected {found!r}", suggestion(found, literals.values(), advice))
