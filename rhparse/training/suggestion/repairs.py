"""The rules that might mend one sentence at the stage that is at fault. None has been tried yet."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from attrs import frozen

from rhparse.core.encodings import NO_WORD, position_of
from rhparse.core.paths import ParsePath
from rhparse.dsl.blocks import Test
from rhparse.pipeline import choices
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import ANY_RELATION, Dependency
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.arcs import ScoredArc, differing_arcs, offers_taken
from rhparse.training.suggestion import ladders, proposals
from rhparse.training.suggestion.arc_facts import category_of, parent_of
from rhparse.training.suggestion.entries import entries_moving
from rhparse.training.suggestion.facts import Fact, WordFacts, lemma_of
from rhparse.training.suggestion.ladders import Reach, Role, Rung
from rhparse.training.suggestion.proposals import Entry, Proposal
from rhparse.training.suggestion.word_mining import best_readings
from rhparse.training.wanted import WantedReading

# Of the arcs in which two parses differ, how many of each are worth a test.
ARCS_TRIED = 2


@frozen
class Repair:
    reach: Reach
    proposals: tuple[Proposal, ...]


def _worded(rungs: Iterator[Rung], *wordings: Callable[[tuple[Fact, ...]], Proposal]) -> list[Repair]:
    return [Repair(reach, tuple(word(facts) for word in wordings)) for reach, facts in rungs if wordings]


def together(*parts: list[Repair]) -> list[Repair]:
    """For each reach, the first repair of each part that has that reach or the next narrower."""
    repairs = []
    for reach in Reach:
        chosen = [
            min((each for each in part if each.reach >= reach), key=lambda each: each.reach, default=None)
            for part in parts
        ]
        if parts and all(chosen):
            repairs.append(Repair(reach, tuple(rule for each in chosen if each for rule in each.proposals)))
    return repairs


class Repairs:
    def __init__(self, pipeline: Pipeline, best: Analysis, wanted: list[Dependency]) -> None:
        self._pipeline = pipeline
        self._grammar = pipeline.grammar
        self._best = best
        self._wanted = [each for each in wanted if not best.meets(each)]
        self._words = WordFacts(pipeline.grammar)

    def toward(self, reading: WantedReading) -> list[Repair]:
        """Rules that would make this reading the best."""
        retags = [self.of_a_tag(position, tag) for position, tag in reading.needed_tags.items()]
        if reading.retagged is reading.parse:
            return [*retags[0], *self._entries_for(reading)] if len(retags) == 1 else together(*retags)
        rest = list(self._in_scores(reading.retagged or self._best, reading.parse))
        if not retags:
            return [repair for ladder in rest for repair in ladder]
        return [repair for ladder in [None, *rest] for repair in together(*retags, *filter(None, [ladder]))]

    def in_place(self) -> list[Repair]:
        """Rules that would change just the wanted dependencies: labels, bracketings and joined words."""
        by_want = [
            [*self._labels(each), *self._bracketings(each), *self._joins(each)] for each in self._wanted
        ]
        return by_want[0] if len(by_want) == 1 else together(*by_want)

    def of_a_tag(self, position: int, tag: str) -> list[Repair]:
        readings = best_readings(self._best)
        known = list(self._pipeline.lexicon.word_type(readings[position].text).lemmas)
        return _worded(ladders.of_a_tag(readings, position, tag, known), partial(proposals.retag, tag))

    def _entries_for(self, reading: WantedReading) -> Iterator[Repair]:
        """The tagger may get a word right once the lexicon knows it."""
        for position, tag in reading.needed_tags.items():
            chosen, declared = reading.parse.columns.readings[position], self._grammar.lexical.tags[tag]
            if tag not in self._pipeline.lexicon.word_type(chosen.text).lemmas and not declared.is_closed:
                yield Repair(Reach.ONE_WORD, (proposals.entry(Entry(declared.parts[0], (chosen.key,))),))

    def _in_scores(self, winner: Analysis, loser: Analysis) -> Iterator[list[Repair]]:
        """Ladders, each for one way of turning the two parses round."""
        offered = [self._of_an_offer(winner, option) for option in offers_taken(loser, winner)]
        yield from offered
        ahead, behind = (self._telling(arcs) for arcs in differing_arcs(winner, loser))
        if winner.status != FULL:
            return
        raised = [ladder for arc in behind if (ladder := self._moving(arc, +1))]
        lowered = [ladder for arc in ahead if (ladder := self._moving(arc, -1))]
        yield from (*raised, *lowered)
        for arcs, direction in ((behind, +1), (ahead, -1)):
            changes = (entry for arc in arcs for entry in entries_moving(arc, direction, self._words))
            yield [Repair(Reach.ONE_WORD, (proposals.entry(change),)) for change in changes]
        if winner.score > loser.score:
            yield from (together(one, other) for one, other in product(raised[:1], lowered[:1] + raised[1:]))
            yield from (together(one, other) for one, other in product(offered, raised[:1] + lowered[:1]))

    def _telling(self, arcs: list[ScoredArc]) -> list[ScoredArc]:
        """Those that attach a wanted word come first, and then those that a test has scored."""
        ends = {each.dependent - 1 for each in self._wanted}

        def remoteness(arc: ScoredArc) -> tuple[bool, bool, bool]:
            child = arc.step.child()
            return (
                position_of(child.content) not in ends,
                not arc.step.context_score,
                child.content == arc.parent.content,
            )

        return sorted((arc for arc in arcs if arc.can_be_tested), key=remoteness)[:ARCS_TRIED]

    def _moving(self, arc: ScoredArc, score: int) -> list[Repair]:
        if arc.step.context_score == score:
            return []
        path, child = arc.step.previous or arc.parent, arc.step.child()
        rungs = self._of_an_arc(arc.analysis, path, child, "head", path.head)
        return self._scoring(self._grammar.function_names[arc.step.function], score, arc.blocking(), rungs)

    def _scoring(
        self, function: str, score: int, blocking: list[Test], rungs: Iterator[Rung]
    ) -> list[Repair]:
        if not blocking or score < 0:
            return _worded(rungs, partial(proposals.test, function, score))
        if any(test.callback for test in blocking):
            return []
        return _worded(rungs, *(partial(proposals.exception, test.name, function) for test in blocking))

    def _of_an_arc(
        self, parse: Analysis, path: ParsePath, ref: ParsePath, subject: str, head: int
    ) -> Iterator[Rung]:
        scene = parse.pieces[0].scene
        is_marked = ref.head != ref.content
        fixed = (
            [lemma_of(scene.reading(ref.head)).about("ref")]
            if is_marked
            else [category_of(self._grammar, ref)]
        )
        if head == NO_WORD:
            fixed.append(parent_of(self._grammar, path))
        before = ladders.neighbours(best_readings(parse), ref.start, "")
        before.pop("next", None)
        return ladders.between(
            self._words,
            Role("ref.content" if is_marked else "ref", scene.reading(ref.content)),
            None if head == NO_WORD else Role(subject, scene.reading(head)),
            fixed,
            ladders.spelt(before),
        )

    def _of_an_offer(self, parse: Analysis, option: choices.Option) -> list[Repair]:
        readings, position = best_readings(parse), option.position
        around = ladders.neighbours(readings, position, "head")
        rungs = ladders.between(
            self._words,
            Role("head", parse.pieces[0].scene.reading(option.path.head)),
            Role("head.next", around["head.next"]) if "head.next" in around else None,
            [],
            ladders.spelt(around),
        )
        blocking = [test.name for test, value in option.fired if value < 0]
        return _worded(
            rungs, *(partial(proposals.offer_test, option.block[1], name) for name in blocking or [""])
        )

    def _labels(self, wanted: Dependency) -> list[Repair]:
        best, position = self._best, wanted.dependent - 1
        if best.derived.heads[position] != wanted.head or wanted.relation == ANY_RELATION:
            return []
        return [
            repair
            for option in choices.labels(best).get(position, [])[:1]
            for repair in _worded(
                self._of_an_arc(best, option.path, option.ref, "content", option.path.content),
                partial(proposals.label, option.block[1], wanted.relation),
            )
        ]

    def _bracketings(self, wanted: Dependency) -> Iterator[Repair]:
        for option in choices.bracketings(self._best).get(wanted.dependent - 1, ()):
            if position_of(option.path.content) == wanted.head - 1:
                rungs = self._of_an_arc(self._best, option.path, option.ref, "head", option.path.head)
                blocking = [test for test, value in option.fired if value < 0]
                yield from self._scoring(option.block[1], +1, blocking, rungs)

    def _joins(self, wanted: Dependency) -> list[Repair]:
        if not wanted.head or abs(wanted.head - wanted.dependent) != 1:
            return []
        function = proposals.function_giving(self._grammar, wanted.relation)
        if function is None or self._best.columns.heads[wanted.dependent - 1] == wanted.head:
            return []
        readings, first = best_readings(self._best), min(wanted.head, wanted.dependent) - 1
        around = ladders.neighbours(readings, first, "")
        around.pop("next")
        rungs = ladders.between(
            self._words,
            Role("first", readings[first]),
            Role("last", readings[first + 1]),
            [],
            ladders.spelt(around),
        )
        return _worded(
            rungs, partial(proposals.joined, self._grammar, function, wanted.head < wanted.dependent)
        )
