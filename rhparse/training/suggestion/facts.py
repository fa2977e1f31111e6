"""The simple conditions from which suggested rules are made."""

from enum import Enum, auto
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

from rhparse.core.scene import Reading
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.examples import quoted
from rhparse.dsl.symbols import BUILT_IN_FEATURES, LETTERS


class Kind(Enum):
    TAG = auto()
    PART = auto()
    FEATURE = auto()
    POSSIBLE_TAG = auto()
    LEMMA = auto()
    SPELLING = auto()
    # Of a word in a finished tree: its relation, that of a dependent, and the lemma of such a dependent.
    RELATION = auto()
    DEPENDENT = auto()
    FUNCTION_WORD = auto()
    # Any other condition, written out.
    OTHER = auto()


OF_A_READING = (Kind.TAG, Kind.PART, Kind.FEATURE, Kind.LEMMA, Kind.SPELLING)
NAMING_WORDS = (Kind.LEMMA, Kind.SPELLING, Kind.FUNCTION_WORD)


class Fact(NamedTuple):
    """It holds if the subject has any of the values."""

    kind: Kind
    values: tuple[str, ...]
    subject: str = ""
    # That of a function word.
    relation: str = ""
    negated: bool = False

    def about(self, subject: str) -> "Fact":
        return Fact(self.kind, self.values, subject, self.relation, self.negated)

    @property
    def words(self) -> str:
        """The words that it names, as a condition on one word."""
        strings = " ".join(map(quoted, self.values))
        return "lemma " * (self.kind != Kind.SPELLING) + (
            f"{{{strings}}}" if len(self.values) > 1 else strings
        )

    @property
    def text(self) -> str:
        """A condition, or for a function word a link of a pattern."""
        subject, value = self.subject, self.values[0]
        match self.kind:
            case Kind.LEMMA | Kind.SPELLING:
                text = f"{subject} is {self.words}"
            case Kind.FUNCTION_WORD:
                text = f"{self.relation}({subject}, _[{self.words}])"
            case Kind.TAG if len(self.values) > 1:
                text = f"{subject} is ({' or '.join(map(_tag, self.values))})"
            case Kind.TAG if not value.isidentifier():
                text = f"{subject} is {_tag(value)}"
            case Kind.POSSIBLE_TAG:
                text = f"{subject} can be {tag_name(value)}"
            case Kind.DEPENDENT:
                text = f"{subject} has {value}"
            case Kind.OTHER:
                text = value
            case _:
                text = f"{subject}.{value}"
        return f"not {text}" if self.negated else text


def other(text: str) -> Fact:
    return Fact(Kind.OTHER, (text,))


def tag_name(tag: str) -> str:
    return tag if tag.isidentifier() else quoted(tag)


def _tag(tag: str) -> str:
    return tag if tag.isidentifier() else f"tag {quoted(tag)}"


class WordFacts:
    """What is so of a reading. The facts have no subject yet."""

    def __init__(self, grammar: Grammar) -> None:
        symbols = grammar.symbols
        self._names = {
            fact: Fact(Kind.PART if name in symbols.parts else Kind.FEATURE, (name,))
            for name, fact in symbols.features.items()
            if name not in symbols.tags and not LETTERS >> fact & 1
        }
        self._mask = sum(1 << fact for fact in self._names)
        self._features: dict[int, list[Fact]] = {}
        self._grammar = grammar

    @cached_property
    def lexical(self) -> set[str]:
        """The features that are facts about a lemma, and do not come with a tag, a spelling or a form."""
        rules, features = self._grammar.lexical, self._grammar.symbols.features
        of_forms = (
            each for forms in rules.forms.values() for form in forms.values() for each in form.properties
        )
        of_entries = (each for parts in rules.entries.values() for entry in parts.values() for each in entry)
        excluded = reduce(or_, (each.added for each in of_forms), 0)
        excluded &= ~reduce(or_, (each.added for each in of_entries), 0)
        excluded |= reduce(or_, (tag.facts for tag in rules.tags.values()), (1 << len(BUILT_IN_FEATURES)) - 1)
        derived = {node.name for node in self._grammar.declarations.all("derive")}
        return {name for name, fact in features.items() if name in derived or not excluded >> fact & 1}

    def features(self, reading: Reading) -> list[Fact]:
        bits = int.from_bytes(reading.facts, "little") & self._mask
        if bits not in self._features:
            self._features[bits] = [fact for number, fact in self._names.items() if bits >> number & 1]
        return self._features[bits]

    def of(self, reading: Reading) -> list[Fact]:
        return [tag_of(reading), *self.features(reading), lemma_of(reading)]

    def parts(self, reading: Reading) -> list[Fact]:
        return [fact for fact in self.features(reading) if fact.kind == Kind.PART]

    def classes(self, reading: Reading) -> list[Fact]:
        return [fact for fact in self.features(reading) if fact.values[0] in self.lexical]

    def holds(self, fact: Fact, reading: Reading) -> bool:
        match fact.kind:
            case Kind.TAG:
                return reading.tag in fact.values
            case Kind.LEMMA:
                return reading.key in fact.values
            case Kind.SPELLING:
                return reading.spelling in fact.values
        return any(feature.values == fact.values for feature in self.features(reading))


def tag_of(reading: Reading) -> Fact:
    return Fact(Kind.TAG, (reading.tag,))


def lemma_of(reading: Reading) -> Fact:
    return Fact(Kind.LEMMA, (reading.key,))


def spelling_of(reading: Reading) -> Fact:
    return Fact(Kind.SPELLING, (reading.spelling,))
