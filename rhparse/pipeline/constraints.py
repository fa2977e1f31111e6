"""What a parse can be steered toward: tags and dependencies, named by word."""

import re
from itertools import accumulate

from attrs import Factory, define, frozen

from rhparse.core.machine import Machine
from rhparse.core.scene import Scene
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.examples import Claim, as_word
from rhparse.lexicon.lexicon import Lexicon
from rhparse.overlay.guide import ANY_HEAD, FREE, Guide
from rhparse.support.errors import RhparseError, suggestion

# What a claim calls the head of the root.
ROOT = "ROOT"
ANY_RELATION = "_"
# The most merit that one kept dependency can bring.
KEPT_WORTH = 3


@frozen
class Dependency:
    """Positions count from 1, and 0 is the root's head."""

    relation: str
    head: int
    dependent: int

    def accepts(self, relation: str) -> bool:
        """A relation stands for its subtypes too."""
        return self.relation in (relation, relation.partition(":")[0], ANY_RELATION)

    def written(self, words: list[str]) -> str:
        return f"{self.relation}({word_name(self.head, words)}, {word_name(self.dependent, words)})"


@define
class Constraints:
    dependencies: list[Dependency] = Factory(list)
    # By position from 0: the only tag that a word may have, and tags that it may have as well.
    tags: dict[int, str] = Factory(dict)
    offers: dict[int, list[str]] = Factory(dict)
    # To find out what bars a parse, the cuts and the locator can be set aside.
    obeys_cuts: bool = True
    granted_facts: int = 0
    # When false, the tests run and their values are recorded, but low attachment alone decides.
    counts_scores: bool = True
    # Other constraints only probe the grammar, and where it fails get the cheapest robust tree.
    are_pins: bool = False
    # Dependencies to keep where they can be. All of them together count for less than one that is wanted.
    kept: list[Dependency] = Factory(list)

    def add(self, claim: Claim, words: list[str], grammar: Grammar) -> None:
        positions = [_one_position(name, words) for name in claim.arguments]
        if positions[-1] == 0 or len(set(positions)) < len(positions):
            raise RhparseError(f"no tree can have {claim}")
        if len(positions) == 1:
            if claim.label not in grammar.lexical.tags:
                advice = suggestion(claim.label, grammar.lexical.tags, "")
                raise RhparseError(f"the grammar has no tag '{claim.label}'. {advice}".strip())
            self.tags[positions[0] - 1] = claim.label
        elif any(other.dependent == positions[1] for other in self.dependencies):
            raise RhparseError(f"'{claim.arguments[1]}' is given two heads")
        else:
            self.dependencies.append(Dependency(claim.label, *positions))

    def set_tags(self, scene: Scene, lexicon: Lexicon) -> None:
        for position in sorted({*self.tags, *self.offers}):
            best, *earlier = scene.readings_at(position)
            word = lexicon.word_type(best.text)
            scene.keep_only_best(position)
            if position in self.tags:
                if best.tag != self.tags[position]:
                    scene.replace(position, lexicon.reading(word, self.tags[position]))
                continue
            for reading in (*(lexicon.reading(word, tag) for tag in self.offers[position]), *earlier):
                scene.offer(position, reading)

    def marks(self, grammar: Grammar) -> dict[int, int]:
        """By position from 0, the wanted head of each mark that is attached by rule and not by the search."""
        return {
            each.dependent - 1: each.head - 1
            for each in self.dependencies
            if each.head and _is_placed_by_rule(each, grammar)
        }

    def guide(self, grammar: Grammar, machine: Machine) -> Guide:
        heads = [FREE] * machine.scene.length
        relations: list[frozenset[str]] = [frozenset()] * machine.scene.length
        accepted: dict[str, frozenset[str]] = {}
        for wanted in (*self.kept, *self.dependencies):
            if wanted.relation not in accepted:
                accepted[wanted.relation] = frozenset(filter(wanted.accepts, grammar.mappings.relation_names))
            heads[wanted.dependent - 1] = wanted.head - 1
            relations[wanted.dependent - 1] = accepted[wanted.relation]
            if wanted.head and _is_placed_by_rule(wanted, grammar):
                heads[wanted.dependent - 1] = ANY_HEAD
        weights = [1] * machine.scene.length
        for wanted in self.dependencies:
            weights[wanted.dependent - 1] = KEPT_WORTH * len(self.kept) + 1
        return Guide(grammar, machine, heads, relations, weights)


def _is_placed_by_rule(wanted: Dependency, grammar: Grammar) -> bool:
    return wanted.relation == "punct" and grammar.mappings.paired_marks is not None


def word_name(position: int, words: list[str]) -> str:
    """How a claim names a word: `word`, or `word@3` where that is needed."""
    if position <= 0:
        return ROOT
    word = words[position - 1]
    name = word if words.count(word) == 1 and word != ROOT and "@" not in word else f"{word}@{position}"
    return as_word(name)


def word_positions(name: str, words: list[str]) -> list[int]:
    """The positions, from 1, that `word` or `word@3` can mean."""
    text, _, place = name.rpartition("@")
    if text and re.fullmatch("[0-9]{1,9}", place) and name not in words:
        if words[int(place) - 1 : int(place)] != [text] and int(place) not in _spelt_from(text, words):
            actual = ", ".join(f"{text}@{n}" for n, word in enumerate(words, 1) if word == text)
            raise RhparseError(f"word {place} is not '{text}'" + (f"; there is {actual}" if actual else ""))
        return [int(place)]
    if name == ROOT:
        return [0]
    if name not in words and (found := _spelt_from(name, words)):
        return found
    if name not in words:
        raise RhparseError(f"the sentence has no word '{name}'. {suggestion(name, words, '')}".strip(" ."))
    return [n for n, word in enumerate(words, 1) if word == name]


def _spelt_from(name: str, words: list[str]) -> list[int]:
    """Where a word begins that a stored claim names whole but that is now cut, as a final "B." is."""
    return [n for n in range(1, len(words)) if name in accumulate(words[n - 1 : n + 3])]


def _one_position(name: str, words: list[str]) -> int:
    positions = word_positions(name, words)
    if len(positions) > 1:
        raise RhparseError(
            f"'{name}' is there more than once; write {' or '.join(f'{name}@{n}' for n in positions)}"
        )
    return positions[0]
