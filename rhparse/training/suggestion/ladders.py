"""The conditions under which one sentence's repair could apply, from the most general to the narrowest."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from rhparse.core.scene import Reading
from rhparse.training.suggestion.facts import Fact, Kind, WordFacts, lemma_of, spelling_of, tag_of

# How many of a word's features are tried as its class.
CLASSES_TRIED = 2


class Reach(IntEnum):
    """What a rule says of the two words that it joins."""

    PARTS_OF_SPEECH = 0
    WORD_CLASS = 1
    ONE_WORD = 2
    BOTH_WORDS = 3
    WORDS_IN_CONTEXT = 4


class Rung(NamedTuple):
    reach: Reach
    facts: tuple[Fact, ...]


class Role(NamedTuple):
    """A word of the sentence, and what a rule calls it."""

    subject: str
    reading: Reading


def between(
    words: WordFacts, dependent: Role, head: Role | None, fixed: list[Fact], context: list[Fact]
) -> Iterator[Rung]:
    """Every rung has the `fixed` facts, and the last has the `context` too."""

    def rung(
        reach: Reach, of_dependent: list[Fact], of_head: list[Fact], more: list[Fact] | None = None
    ) -> Rung:
        facts = [fact.about(dependent.subject) for fact in of_dependent]
        facts += [fact.about(head.subject) for fact in of_head if head]
        return Rung(reach, (*fixed, *facts, *(more or ())))

    lower, upper = dependent.reading, (head or dependent).reading
    lower_part, upper_part = words.parts(lower), words.parts(upper)
    yield rung(Reach.PARTS_OF_SPEECH, lower_part, upper_part)
    for feature in words.classes(lower)[:CLASSES_TRIED]:
        yield rung(Reach.WORD_CLASS, [feature], upper_part)
    for feature in words.classes(upper)[:1]:
        yield rung(Reach.WORD_CLASS, lower_part, [feature, *upper_part])
    yield rung(Reach.ONE_WORD, lower_part, [lemma_of(upper)])
    yield rung(Reach.ONE_WORD, [lemma_of(lower)], upper_part)
    yield rung(Reach.BOTH_WORDS, [lemma_of(lower)], [lemma_of(upper)])
    yield rung(
        Reach.WORDS_IN_CONTEXT, [lemma_of(lower), tag_of(lower)], [lemma_of(upper), tag_of(upper)], context
    )


def neighbours(readings: list[Reading], position: int, subject: str) -> dict[str, Reading]:
    """The words beside one, by what a rule calls them. With no subject they are `previous` and `next`."""
    steps = {"previous": position - 1, "next": position + 1}
    return {
        f"{subject}.{step}".lstrip("."): readings[n] for step, n in steps.items() if 0 <= n < len(readings)
    }


def spelt(around: dict[str, Reading]) -> list[Fact]:
    return [spelling_of(reading).about(subject) for subject, reading in around.items()]


def of_a_tag(readings: list[Reading], position: int, tag: str, known_tags: list[str]) -> Iterator[Rung]:
    """`known_tags` are those that the lexicon has for the word."""
    reading, around = readings[position], neighbours(readings, position, "")
    word = spelling_of(reading).about("head")
    tags = [tag_of(neighbour).about(subject) for subject, neighbour in around.items()]
    if tag in known_tags:
        possible = Fact(Kind.POSSIBLE_TAG, (tag,), "head")
        yield Rung(Reach.PARTS_OF_SPEECH, (tag_of(reading).about("head"), possible, *tags))
    # A word that can truly be either needs its context.
    if reading.tag not in known_tags:
        yield Rung(Reach.WORD_CLASS, (word,))
    yield from (Rung(Reach.ONE_WORD, (word, beside)) for beside in tags)
    yield Rung(Reach.BOTH_WORDS, (word, *tags))
    yield Rung(Reach.WORDS_IN_CONTEXT, (word, *spelt(around)))
