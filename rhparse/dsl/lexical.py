"""Compiles tags, inflections, lexical entries and guesses."""

from collections import defaultdict

from attrs import Factory, define, frozen

from rhparse.core.endings import Ending
from rhparse.dsl.conditions import Conditions
from rhparse.dsl.declarations import Declarations
from rhparse.dsl.regexes import GuardedPattern
from rhparse.dsl.syntax import Node


@define
class Tag:
    # The parts of speech whose entries it reads, in order of preference.
    parts: list[str]
    facts: int
    keeps_case: bool
    # Whether only `form` declarations give it.
    is_closed: bool
    endings: list[Ending] = Factory(list)
    irregular: GuardedPattern | None = None


@frozen
class Properties:
    """What one entry adds to and removes from a word."""

    added: int
    removed: int
    # For each list's number: the words added, and the words removed.
    lists: dict[int, tuple[frozenset[str], frozenset[str]]]


@frozen
class Form:
    lemma: str
    properties: list[Properties]


@frozen
class LexicalRules:
    tags: dict[str, Tag]
    # By lower-case lemma, then part of speech.
    entries: dict[str, dict[str, list[Properties]]]
    # By lower-case form, then tag.
    forms: dict[str, dict[str, Form]]
    # (condition, facts)
    guesses: list[tuple[int, int]]


def compile_lexical_rules(declarations: Declarations, conditions: Conditions) -> LexicalRules:
    symbols = conditions.symbols
    entries: dict[str, dict[str, list[Properties]]] = defaultdict(dict)
    for node in declarations.all("entry"):
        symbols.check_part(node.label)
        properties = _properties(node.get("properties"), conditions)
        for lemma in node.get("strings").texts():
            entries[lemma.lower()].setdefault(node.name, []).append(properties)
    forms: dict[str, dict[str, Form]] = defaultdict(dict)
    for node in declarations.all("form"):
        if not symbols.check_tag(node.label):
            continue
        own = [_properties(written, conditions) for written in node.all("properties")]
        lemma_of = node.find("lemma_of")
        for text in node.get("strings").texts():
            earlier = forms[text.lower()].get(node.name, Form(text, []))
            form = Form(lemma_of.name if lemma_of else earlier.lemma, earlier.properties + own)
            forms[text.lower()][node.name] = form
    where = conditions.word_context("a guess")
    guesses = [
        (conditions.optional(node.get("when"), where), symbols.feature_mask(node.get("names").children))
        for node in declarations.all("guess")
    ]
    return LexicalRules(_tags(declarations, conditions), dict(entries), dict(forms), guesses)


def _tags(declarations: Declarations, conditions: Conditions) -> dict[str, Tag]:
    symbols = conditions.symbols
    tags = {}
    for node in declarations.all("tag"):
        parts = node.get("parts")
        facts = symbols.feature_mask([parts.only, *node.get("names").children]) | 1 << symbols.tags[node.name]
        tags[node.name] = Tag(parts.texts(), facts, bool(node.find("cased")), bool(node.find("closed")))
    for node in declarations.all("inflection"):
        for name in filter(symbols.check_tag, node.all("NAME", "STRING")):
            for ending in node.all("ending"):
                suffix, *replacement = (string.text for string in ending.all("STRING"))
                tags[name.text].endings.append(
                    Ending(suffix, replacement[0] if replacement else None, bool(ending.find("guessing")))
                )
            for irregular in node.all("irregular"):
                tags[name.text].irregular = GuardedPattern(irregular.only, conditions.report)
    return tags


def _properties(node: Node, conditions: Conditions) -> Properties:
    symbols = conditions.symbols
    lists = {}
    for listing in node.all("listing"):
        if listing.name not in symbols.lists:
            conditions.report.undefined(listing.label, "list", symbols.lists, "'lists { name }'")
            continue
        lists[symbols.lists[listing.name]] = (
            frozenset(word.text.lower() for word in listing.all("STRING")),
            frozenset(word.name.lower() for word in listing.all("unlisted")),
        )
    removed = symbols.feature_mask(removal.label for removal in node.all("removal"))
    return Properties(symbols.feature_mask(node.all("NAME")), removed, lists)
