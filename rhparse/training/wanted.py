"""Finds the readings that have some wanted dependencies, and judges which of them the user could mean.

Nearly any dependency can be had in some absurd parse. The limits here were chosen by comparing such readings
with the gold trees of training data.
"""

from collections.abc import Iterator
from functools import cached_property

from attrs import evolve, frozen

from rhparse.dsl.lexical import Tag
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints, Dependency
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.arcs import PUNCTUATION, dependencies, offers_taken

CUT, LOCATOR = "cut", "locator"
# UD's relations for words that stand loosely beside a clause, with which nearly anything can be parsed.
LOOSE = frozenset({"dep", "discourse", "dislocated", "list", "orphan", "parataxis", "reparandum", "vocative"})
# A tag's remoteness is the first of these numbers of the tagger's margins that takes it in.
MARGINS = (1, 2, 4, 8)
OFFERED, NEAR = 0, 1
MAX_RETAGGINGS = 40
# A reading with side effects may score this much less than the best parse, or a point more if they are few.
MAX_GAP, FEW = 1, 2
# What speaks against a reading.
PER_POINT, PER_SIDE_EFFECT, PER_TAG, PER_REMOTENESS, FOR_ANOTHER_WORDS_TAG = 0.5, 0.15, 0.4, 0.6, 0.8
FOR_A_SECOND_CAUSE = 2


@frozen(eq=False)
class WantedReading:
    parse: Analysis
    # What else it changes.
    side_effects: list[Dependency]
    # By position from 0, the tags that it cannot do without; and the best parse that has those.
    needed_tags: dict[int, str]
    retagged: Analysis | None
    # CUT or LOCATOR, if it can be had only with that set aside.
    set_aside: str = ""


def side_effects(best: Analysis, other: Analysis, wanted: list[Dependency]) -> list[Dependency]:
    """The other's new dependencies, but for the wanted ones, for subtypes, and for punctuation."""
    named = {each.dependent for each in wanted}
    return [
        now
        for was, now in zip(dependencies(best), dependencies(other), strict=True)
        if now.dependent not in named
        and (was.head, was.relation.partition(":")[0]) != (now.head, now.relation.partition(":")[0])
        and not was.relation == now.relation == PUNCTUATION
    ]


class Readings:
    def __init__(self, pipeline: Pipeline, best: Analysis, constraints: Constraints) -> None:
        self._pipeline = pipeline
        self._best = best
        self._constraints = constraints
        self._wanted = constraints.dependencies
        self._tags = [reading.tag for reading in best.columns.readings]
        self._given = {n: tag for n, tag in constraints.tags.items() if tag != self._tags[n]}
        self._ends = {word - 1 for each in self._wanted for word in (each.head, each.dependent) if word}

    @cached_property
    def all(self) -> list[WantedReading]:
        """Each has all that is wanted. The likeliest comes first."""
        return sorted(self._found(), key=self._doubt) if len(self._best.pieces) == 1 else []

    @cached_property
    def meant(self) -> WantedReading | None:
        return next(filter(self._is_plausible, self.all), None)

    def _found(self) -> Iterator[WantedReading]:
        constraints, derived = self._constraints, self._best.derived
        pairs = enumerate(zip(derived.heads, derived.relations, strict=True), 1)
        kept = [
            Dependency(relation, head, word) for word, (head, relation) in pairs if relation != PUNCTUATION
        ]
        keeping = evolve(constraints, kept=kept if self._best.has_tree else [])
        for steering in (keeping, constraints):
            yield from self._steered(steering, "")
        if not self._given:
            for position, tag in self._retaggings():
                tags = constraints.tags | {position: tag}
                if self._has_all(parse := self._steer(Constraints(tags=tags))):
                    yield WantedReading(parse, self._changes(parse), {position: tag}, parse)
        yield from self._steered(evolve(keeping, obeys_cuts=False), CUT)
        every_fact = (1 << len(self._pipeline.grammar.symbols.here)) - 1
        yield from self._steered(evolve(keeping, granted_facts=every_fact), LOCATOR)

    def _steered(self, constraints: Constraints, set_aside: str) -> Iterator[WantedReading]:
        if self._has_all(parse := self._steer(constraints)):
            tags = {n: each.tag for n, each in enumerate(parse.columns.readings) if each.tag != self._tags[n]}
            retagged = self._steer(Constraints(tags=constraints.tags | tags)) if tags else None
            if self._given and self._has_all(given := self._steer(Constraints(tags=constraints.tags))):
                tags, retagged = self._given, given
            if retagged and self._has_all(retagged):
                parse, set_aside = retagged, ""
            yield WantedReading(parse, self._changes(parse), tags, retagged, set_aside)

    def _steer(self, constraints: Constraints) -> Analysis:
        return self._pipeline.steer(self._best.segment, constraints)

    def _has_all(self, parse: Analysis) -> bool:
        return parse.status == FULL and all(map(parse.meets, self._wanted))

    def _changes(self, parse: Analysis) -> list[Dependency]:
        return side_effects(self._best, parse, self._wanted)

    @cached_property
    def _remoteness(self) -> dict[tuple[int, str], int]:
        """For each other tag that a word might have."""
        segment, stages = self._best.segment, self._pipeline.stages
        words, scene = stages.lexicon.word_types(segment.forms), self._best.pieces[0].scene
        found = {(n, each.tag): OFFERED for n in range(scene.length) for each in scene.readings_at(n)}
        for remoteness, margins in enumerate(MARGINS):
            best, offers = stages.tagger.tag(segment, words, margins)
            found = dict.fromkeys([*enumerate(best), *offers], remoteness) | found
        tags = self._pipeline.grammar.lexical.tags
        for n in sorted(self._ends):
            fitting = (name for name, tag in tags.items() if _could_spell(tag, words[n].lower))
            found |= {(n, tag): len(MARGINS) for tag in (*words[n].lemmas, *fitting) if (n, tag) not in found}
        return found

    def _retaggings(self) -> list[tuple[int, str]]:
        options = [
            (n, tag)
            for n, tag in self._remoteness
            if tag != self._tags[n]
            and n not in self._constraints.tags
            and (n in self._ends or self._is_likely((n, tag)))
        ]
        return sorted(options, key=self._against_tag)[:MAX_RETAGGINGS]

    def _is_likely(self, option: tuple[int, str]) -> bool:
        position, tag = option
        remoteness, is_end = self._remoteness.get(option, len(MARGINS)), position in self._ends
        known = self._pipeline.lexicon.word_type(self._best.segment.forms[position]).lemmas
        if self._tags[position] not in known:
            return remoteness <= NEAR or (is_end and (remoteness < len(MARGINS) or tag in known))
        if self._best.status != FULL:
            return remoteness <= NEAR or (is_end and tag in known)
        return remoteness == OFFERED or (is_end and remoteness <= NEAR + (tag in known))

    def _against_tag(self, option: tuple[int, str]) -> float:
        if option in self._given.items():
            return 0
        remoteness = self._remoteness.get(option, len(MARGINS))
        return PER_TAG + PER_REMOTENESS * remoteness + FOR_ANOTHER_WORDS_TAG * (option[0] not in self._ends)

    def _gap(self, reading: WantedReading) -> int:
        """What an offered chunk costs in itself says little, since most are withheld only to save time."""
        if self._best.status != FULL:
            return 0
        withheld = sum(option.score < 0 for option in offers_taken(reading.parse, self._best))
        return self._best.score - reading.parse.score - withheld

    def _doubt(self, reading: WantedReading) -> float:
        is_retagged = reading.retagged is reading.parse
        return (
            PER_POINT * max(-1, self._gap(reading))
            + PER_SIDE_EFFECT * min(len(reading.side_effects), FEW if is_retagged else len(self._tags))
            + sum(map(self._against_tag, reading.needed_tags.items()))
            + FOR_A_SECOND_CAUSE * (bool(reading.set_aside) + (bool(reading.needed_tags) and not is_retagged))
        )

    def _is_plausible(self, reading: WantedReading) -> bool:
        gap, changes = self._gap(reading), reading.side_effects
        guessed = [option for option in reading.needed_tags.items() if option not in self._given.items()]
        if reading.retagged is not reading.parse and guessed:
            # The search takes any tag that leads to the relation, and most of those are wrong.
            heads = self._best.columns.heads
            is_label = all(heads[each.dependent - 1] == each.head for each in self._wanted)
            if is_label or len(guessed) > 1 or guessed[0][0] not in self._ends:
                return False
        if (
            guessed
            and max(self._remoteness.get(option, len(MARGINS)) for option in guessed) > NEAR
            and gap > 0
        ):
            return False
        # An unlikely tag must prove itself by a better parse.
        if gap >= 0 and not all(map(self._is_likely, guessed)):
            return False
        if not (changes or guessed) or (self._given and reading.retagged is reading.parse):
            return True
        present = dependencies(self._best)
        loosened = sum(_is_loose(each) - _is_loose(present[each.dependent - 1]) for each in changes)
        return loosened <= 0 and gap <= MAX_GAP + (len(changes) <= FEW and not guessed)


def _could_spell(tag: Tag, word: str) -> bool:
    return not tag.is_closed and (not tag.endings or any(ending.stem(word) for ending in tag.endings))


def _is_loose(dependency: Dependency) -> bool:
    return dependency.relation.partition(":")[0] in LOOSE
