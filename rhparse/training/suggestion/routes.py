"""Words a revision by the route that leads from a word to its new head."""

from collections.abc import Iterator
from itertools import pairwise

from attrs import frozen

from rhparse.training.suggestion.facts import Fact, Kind, other, tag_name
from rhparse.training.suggestion.proposals import REVISION, Proposal, named_for
from rhparse.training.suggestion.reasons import described, sentence

WORD, HEAD = "word", "head"
# The names of the words on the way up, with what a reason calls them, and of those on the way down.
UPWARD = {HEAD: "its head", "above": "its head's head", "top": "the word three steps up"}
DOWNWARD = ("other", "inner")
# UD's relations of the function words that say what kind of phrase a word heads.
MARKERS = ("case", "mark", "cc", "aux", "cop", "det")
ANY, TO_THE_ROOT = "_", "root"
NEIGHBOURS = {"previous": "the word before it", "next": "the word after it"}
LEAPS = NEIGHBOURS | {f"{step}.head": f"the head of {word}" for step, word in NEIGHBOURS.items()}
LEAPS[TO_THE_ROOT] = "the root"


@frozen
class Route:
    """So many steps up the tree and then so many down, or else a `leap`."""

    ups: int = 1
    downs: int = 0
    # One of LEAPS.
    leap: str = ""
    # The word takes the place of the last word on the route.
    is_swap: bool = False

    @property
    def names(self) -> list[str]:
        """The words on it, of which the last is the new head."""
        upward = [*UPWARD, *(f"up{n + 1}" for n in range(len(UPWARD), self.ups))]
        downward = [*DOWNWARD, *(f"down{n + 1}" for n in range(len(DOWNWARD), self.downs))]
        return [WORD, *upward[: self.ups], *downward[: self.downs + bool(self.leap)]]

    @property
    def links(self) -> list[tuple[str, str]]:
        """Each as (head, dependent)."""
        pairs = list(pairwise(self.names[: 1 + self.ups + self.downs]))
        return [(upper, lower) for lower, upper in pairs[: self.ups]] + pairs[self.ups :]

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """The words whose order may matter."""
        target = self.names[-1]
        return [(HEAD, WORD)] + [(target, WORD), (target, HEAD)] * (
            target != HEAD and self.leap not in NEIGHBOURS
        )

    def _destination(self) -> str:
        if self.leap:
            return LEAPS[self.leap]
        start = UPWARD.get(self.names[self.ups], f"the word {self.ups} steps up")
        return f"{'a dependent of ' * (self.downs - 1)}another dependent of {start}" if self.downs else start

    def revision(
        self, relation: str, facts: tuple[Fact, ...], taking: tuple[str, ...] = (), keeps_label: bool = False
    ) -> Proposal:
        """The word gets the relation, or in a swap the word whose place it takes does."""
        target = self.names[-1]
        word, new_head = described(facts, WORD), described(facts, target, "")
        present = [
            value
            for fact in facts
            if (fact.kind, fact.subject) == (Kind.RELATION, WORD)
            for value in fact.values
        ]
        if self.is_swap:
            action = f"make {ANY}({target}, {WORD})\n" * (target != HEAD)
            action += f"swap {_label(relation)}({WORD}, {target})"
            action += f" taking {'|'.join(map(_label, taking))}" * bool(taking)
            start, reason = "swap", f"{word} heads {new_head or self._destination()}, which is its {relation}"
        else:
            action = f"make {ANY if keeps_label else _label(relation)}({target}, {WORD})"
            start, reason = "relabel", f"{word} is {relation}" + f" of {new_head}" * bool(new_head)
            if target == HEAD:
                reason += f", not {' or '.join(present)}"
            else:
                start = "attach"
                reason = f"{word} is {relation} of {self._destination()}" + f", if that is {new_head}" * bool(
                    new_head
                )
        name = named_for(f"{start} {relation}", tuple(fact for fact in facts if fact.kind != Kind.RELATION))
        conditions = [f"{target} == {WORD}.{self.leap}"] * (self.leap not in ("", TO_THE_ROOT))
        conditions += [fact.text for fact in facts if fact.kind not in (Kind.RELATION, Kind.FUNCTION_WORD)]
        clause = f"match {', '.join(self._pattern(facts))}"
        return Proposal(
            REVISION, name, sentence(reason), facts, "", "revise {}", clause, tuple(conditions), action
        )

    def _pattern(self, facts: tuple[Fact, ...]) -> Iterator[str]:
        relations = {
            fact.subject: "|".join(map(_label, fact.values)) for fact in facts if fact.kind == Kind.RELATION
        }
        for head, dependent in self.links:
            yield f"{relations.pop(dependent, ANY)}({head}, {dependent})"
        target = self.names[-1]
        if self.leap == TO_THE_ROOT:
            relations[target] = TO_THE_ROOT
        elif self.leap and target not in relations:
            yield target
        for word, relation in relations.items():
            yield f"{relation}({'ROOT' if relation == TO_THE_ROOT else ANY}, {word})"
        yield from (fact.text for fact in facts if fact.kind == Kind.FUNCTION_WORD)


def order(first: str, second: str) -> Fact:
    return other(f"{first} precedes {second}")


def within(distance: int, first: str, second: str) -> Fact:
    return other(f"distance({first}, {second}) <= {distance}")


def _label(relation: str) -> str:
    return ":".join(parts) if all(map(str.isidentifier, parts := relation.split(":"))) else tag_name(relation)
