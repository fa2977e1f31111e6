"""A proposed declaration, and how each kind that acts before or during the parse is worded."""

import re
from collections.abc import Iterable, Iterator

from attrs import frozen

from rhparse.dsl.compiler import Grammar
from rhparse.dsl.examples import quoted
from rhparse.dsl.syntax import Node
from rhparse.training.suggestion.facts import NAMING_WORDS, Fact, Kind, tag_name
from rhparse.training.suggestion.reasons import a, described, listed, of, phrase, sentence

# The kinds of proposal in the order of their stages, each with its project folder.
ENTRY, TAG, CHUNK, TEST, EXCEPTION, LABEL, REVISION = KINDS = (
    "entry",
    "tag",
    "chunk",
    "test",
    "exception",
    "label",
    "revision",
)
FOLDERS = dict.fromkeys(KINDS, "grammars") | {ENTRY: "lexicon", TEST: "preferences", EXCEPTION: "preferences"}
TAG_LAYER = "layer suggested_tags"
MAX_NAME_PARTS = 6


@frozen
class Entry:
    """A change to the lexicon: a part of speech for some lemmas, and at most one property."""

    part: str
    lemmas: tuple[str, ...]
    # A feature; or a list, and a word of it.
    name: str = ""
    item: str = ""
    is_removal: bool = False

    @property
    def text(self) -> str:
        sign = "-" * self.is_removal
        change = f"{self.name}({sign}{quoted(self.item)})" if self.item else sign + self.name
        return f"entry {self.part} {' '.join(map(quoted, self.lemmas))} {{ {change}{' ' * bool(change)}}}"


@frozen
class Proposal:
    kind: str
    name: str
    reason: str
    # All that must be so for it to apply, as far as that can be said of single words.
    facts: tuple[Fact, ...]
    # It is written: CONTAINER { OPENING { "reason" CLAUSE if CONDITIONS ACTION example } }.
    container: str = ""
    # With {} in place of the name.
    opening: str = ""
    clause: str = ""
    conditions: tuple[str, ...] = ()
    action: str = ""
    entry: Entry | None = None

    def text(self, example: str = "", switch: str = "") -> str:
        """With a `switch`, it applies only to a word of that spelling."""
        conditions = [f"first is {quoted(switch)}"] * bool(switch) + list(self.conditions)
        when = [f"if {' and '.join(conditions)}"] if conditions else []
        if self.kind in (ENTRY, LABEL):
            # These have no place for a reason or an example.
            line = self.entry.text if self.entry else f"{self.opening} {{ {' '.join([self.clause, *when])} }}"
            return "\n".join([f"# {self.reason}", *[f"# {example}"] * bool(example), line])
        clause = [self.clause, *when] if self.kind == REVISION else [" ".join([self.clause, *when])]
        body = [quoted(self.reason), *clause, self.action, example]
        lines = _braced(self.opening.replace("{}", self.name), filter(None, body))
        return "\n".join(_braced(self.container, lines) if self.container else lines)


@frozen(eq=False)
class Mined:
    proposal: Proposal
    # Its estimated gain in dependencies less its cost, and the cost.
    value: float
    cost: float


def _braced(opening: str, parts: Iterable[str]) -> list[str]:
    return [f"{opening} {{", *(f"  {line}" for part in parts for line in part.split("\n")), "}"]


def as_name(*parts: str) -> str:
    words = re.findall(r"[a-z0-9]+", " ".join(parts).lower())
    return "_".join(list(dict.fromkeys(words))[:MAX_NAME_PARTS])


def named_for(start: str, facts: tuple[Fact, ...]) -> str:
    """The words that a rule names tell most about it."""
    telling = [fact for fact in facts if fact.kind != Kind.OTHER and not fact.negated]
    telling.sort(key=lambda fact: fact.kind not in NAMING_WORDS)
    words = [name for fact in telling if (name := as_name(fact.values[0]))]
    return as_name(start, *(words[:2] or ["word"]))


def _texts(facts: tuple[Fact, ...]) -> tuple[str, ...]:
    return tuple(fact.text for fact in facts)


def entry(change: Entry) -> Proposal:
    said = f"can be {a(change.part)}"
    if change.item:
        said = f"{'lacks' if change.is_removal else 'has'} '{change.item}' among its {change.name}"
    elif change.name:
        said = f"is {'not ' * change.is_removal}marked {change.name}"
    return Proposal(
        ENTRY,
        as_name("entry", change.part, change.lemmas[0], change.name, change.item),
        f"The word {listed(change.lemmas)} {said}.",
        (Fact(Kind.LEMMA, change.lemmas, "word"),),
        entry=change,
    )


def retag(tag: str, facts: tuple[Fact, ...]) -> Proposal:
    return Proposal(
        TAG,
        named_for(f"tag {tag}", facts),
        sentence(f"{described(facts, 'head', steps_from='')} has the tag {tag_name(tag)}"),
        facts,
        TAG_LAYER,
        f"retag {tag_name(tag)} {{}}",
        "match any",
        _texts(facts),
    )


def chunk(grammar: Grammar, pattern: str, reason: str, facts: tuple[Fact, ...], name: str) -> Proposal:
    """It joins words before any other chunk rule sees them."""
    layers = [layer.name for layer in grammar.shallow.chunk_layers if layer.name != "suggested_terms"]
    container = "layer suggested_terms" + "".join(f" before {layer}" for layer in layers[:1])
    return Proposal(CHUNK, name, reason, facts, container, "chunk same {}", f"match {pattern}", _texts(facts))


def joined(grammar: Grammar, function: str, head_is_first: bool, facts: tuple[Fact, ...]) -> Proposal:
    """Two words side by side become one chunk."""
    pattern = f"any as HEAD any as {function}" if head_is_first else f"any as {function} any as HEAD"
    reason = sentence(
        f"{described(facts, 'first', steps_from='')} and then {described(facts, 'last')} form a unit,"
        f" which the {'first' if head_is_first else 'last'} heads"
    )
    return chunk(grammar, pattern, reason, facts, named_for(f"join {function}", facts))


def below(node: Node) -> Iterator[Node]:
    yield node
    for child in node.children:
        yield from below(child)


def function_giving(grammar: Grammar, relation: str) -> str | None:
    """The function that the chunk rules use for a relation, if they have one."""
    in_chunks = {
        role.name for rule in grammar.declarations.all("rule") for role in below(rule) if role.kind == "role"
    }
    functions = [
        (len(choices.labels), name)
        for number, choices in grammar.mappings.relations.items()
        if (name := grammar.function_names[number]) in in_chunks
        and number not in grammar.symbols.content_functions
        and choices.labels[-2:-1] == [relation]
    ]
    return min(functions)[1] if functions else None


def depends_on_length(fact: Fact) -> bool:
    return fact.subject == "next" or fact.values[0].startswith(("not next ", "length ", "ref has "))


def test(function: str, score: int, facts: tuple[Fact, ...]) -> Proposal:
    verb = "prefer" if score > 0 else "avoid"
    return Proposal(
        TEST,
        named_for(f"{verb} {function}", facts),
        sentence(f"{verb} {phrase(facts)} as {function}{of(facts, 'head')}"),
        facts,
        f"block FN{2 if any(map(depends_on_length, facts)) else 1} {function}",
        "test {}",
        f"{score:+}",
        _texts(facts),
    )


def exception(overruled: str, function: str, facts: tuple[Fact, ...]) -> Proposal:
    return Proposal(
        EXCEPTION,
        named_for(f"except {overruled}", facts),
        sentence(f"{phrase(facts)} is right as {function}{of(facts, 'head')}"),
        facts,
        opening=f"extend test {overruled}",
        clause="+1",
        conditions=(f"function is {function}", *_texts(facts)),
    )


def offer_test(offering_rule: str, overruled: str, facts: tuple[Fact, ...]) -> Proposal:
    """It makes a chunk alternative win, if need be as an exception to the test that withholds it."""
    return Proposal(
        CHUNK,
        named_for(f"prefer {offering_rule}", facts),
        f"What {offering_rule} offers is right at {described(facts, 'head')}.",
        facts,
        "" if overruled else f"block OFFER {offering_rule}",
        f"extend test {overruled}" if overruled else "test {}",
        "+1",
        _texts(facts),
    )


def label(function: str, relation: str, facts: tuple[Fact, ...]) -> Proposal:
    return Proposal(
        LABEL,
        named_for(f"label {relation}", facts),
        sentence(f"as {function}{of(facts, 'content') or of(facts, 'head')}, {phrase(facts)} is {relation}"),
        facts,
        opening=f"extend relation {function}",
        clause=quoted(relation),
        conditions=_texts(facts),
    )
