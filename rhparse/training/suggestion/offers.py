"""Tries the repairs of one sentence, and chooses which to offer."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from attrs import frozen

from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints, Dependency
from rhparse.pipeline.piece import FULL
from rhparse.training.arcs import dependencies
from rhparse.training.suggestion.facts import NAMING_WORDS, WordFacts
from rhparse.training.suggestion.ladders import Reach
from rhparse.training.suggestion.last_resort import UNSPECIFIED, revisions_giving
from rhparse.training.suggestion.proposals import ENTRY, Proposal
from rhparse.training.suggestion.repairs import Repair, Repairs, together
from rhparse.training.suggestion.variants import Variants, revised
from rhparse.training.suggestion.witnesses import Effects
from rhparse.training.wanted import Readings, side_effects

# How many repairs of one reach are measured against the other sentences.
MEASURED_PER_REACH = 3


@frozen(eq=False)
class Fix:
    """A repair that does mend the sentence, and has no declaration that it could do without."""

    reach: Reach
    proposals: tuple[Proposal, ...]
    parse: Analysis


@frozen(eq=False)
class Offer:
    fix: Fix
    effects: Effects

    @property
    def is_safe(self) -> bool:
        return not self.effects.against


class Fixer:
    def __init__(
        self, variants: Variants, best: Analysis, constraints: Constraints, readings: Readings
    ) -> None:
        self._variants = variants
        self._best = best
        self._constraints = constraints
        self._wanted = constraints.dependencies
        self._readings = readings
        self._parses: dict[tuple[Proposal, ...], Analysis] = {(): best}

    @property
    def tried(self) -> int:
        return len(self._parses) - 1

    def fixes(self, limit: int) -> Iterator[list[Fix]]:
        """Those at the stage that is at fault, and when more are asked for, revisions."""
        if fixes := self._at_the_stage(limit):
            yield fixes
        if fixes := self._by_revision():
            yield fixes

    def _at_the_stage(self, limit: int) -> list[Fix]:
        """The most general first. Of those that reach as far, the one with fewest declarations."""
        makers = Repairs(self._variants.pipeline, self._best, self._wanted)
        reading = self._readings.meant
        toward = makers.toward(reading) if reading and not reading.set_aside else []
        # A wrong tag is mended as a tag, even where another label alone would do.
        repairs = toward if reading and reading.needed_tags else [*toward, *makers.in_place()]
        repairs = list(filter(_is_worth_measuring, dict.fromkeys(repairs)))
        # Where there are too many, the narrow ones are kept: one of them is nearly always safe.
        repairs.sort(key=lambda each: (len(each.proposals), each.reach < Reach.BOTH_WORDS))
        del repairs[limit:]
        self._variants.prepare([proposal for repair in repairs for proposal in repair.proposals])
        fixes = (
            self._fix(repair) for repair in repairs if all(map(self._variants.can_hold, repair.proposals))
        )
        return _in_order([fix for fix in fixes if fix])

    def _by_revision(self) -> list[Fix]:
        """Where a wanted tag is missing, with the rule that gives it."""
        makers = Repairs(self._variants.pipeline, self._best, self._wanted)
        retags = together(
            *(makers.of_a_tag(position, tag) for position, tag in self._missing_tags(self._best).items())
        )
        self._variants.prepare([proposal for repair in retags for proposal in repair.proposals])
        words, fixes = WordFacts(self._variants.pipeline.grammar), []
        for reach in Reach:
            first = next((each.proposals for each in retags if each.reach == reach), ())
            if not all(map(self._variants.can_hold, first)):
                continue
            for chosen in self._revisions(first, reach, words, 2 * len(self._wanted)):
                if self.holds_in(self._parse(chosen)) and _is_worth_measuring(Repair(reach, chosen)):
                    fixes.append(self._least(Fix(reach, chosen, self._parse(chosen)), self._parse(chosen)))
        return _in_order(fixes)

    def holds_in(self, parse: Analysis) -> bool:
        return all(map(parse.meets, self._wanted)) and not self._missing_tags(parse)

    def _missing_tags(self, parse: Analysis) -> dict[int, str]:
        return {n: tag for n, tag in self._constraints.tags.items() if parse.columns.readings[n].tag != tag}

    def _revisions(
        self, chosen: tuple[Proposal, ...], reach: Reach, words: WordFacts, depth: int
    ) -> Iterator[tuple[Proposal, ...]]:
        """A revision for each dependency that is still missing, on the tree that those before it leave."""
        parse = self._parse(chosen)
        # The root is settled first, as moving it moves others.
        wanted = min(
            (each for each in self._wanted if not parse.meets(each)),
            key=lambda each: each.head > 0,
            default=None,
        )
        if wanted is None:
            yield chosen
            return
        repairs = revisions_giving(parse, wanted, words, self._former_root(parse)) if depth else []
        if not repairs:
            return
        # The narrowest moves just one word, and so shows what else has to move with it.
        inevitable = (
            self._parse(chosen + repairs[-1].proposals)
            if self._variants.can_hold(repairs[-1].proposals[0])
            else parse
        )
        is_first = depth == 2 * len(self._wanted)
        for repair in repairs:
            has_the_reach = repair.reach == reach if is_first else repair.reach >= reach
            if has_the_reach and self._variants.can_hold(repair.proposals[0]):
                after = self._parse(chosen + repair.proposals)
                if after.meets(wanted) and not side_effects(inevitable, after, self._wanted):
                    yield from self._revisions(chosen + repair.proposals, reach, words, depth - 1)
                    if not is_first:
                        return

    def _former_root(self, parse: Analysis) -> str:
        """Its relation in a reading that has another root."""
        root = parse.columns.heads.index(0)
        found = (reading.parse.columns for reading in self._readings.all)
        return next((columns.relations[root] for columns in found if columns.heads[root]), UNSPECIFIED)

    def _parse(self, proposals: tuple[Proposal, ...]) -> Analysis:
        if proposals not in self._parses:
            if revisions := self._variants.revisions(proposals[-1:]):
                self._parses[proposals] = revised(self._parse(proposals[:-1]), revisions)
            else:
                self._parses[proposals] = self._variants.having(proposals).analyse(self._best.segment)
        return self._parses[proposals]

    def _fix(self, repair: Repair) -> Fix | None:
        parse, reading = self._parse(repair.proposals), self._readings.meant
        model = reading.parse if reading else self._best
        return (
            self._least(Fix(repair.reach, repair.proposals, parse), model)
            if self._mends(parse, model)
            else None
        )

    def _mends(self, parse: Analysis, model: Analysis) -> bool:
        """All else is as it was, or as it is in the model."""
        is_whole = parse.status == FULL or self._best.status != FULL
        allowed: set[Dependency] = set(dependencies(model))
        return (
            self.holds_in(parse)
            and is_whole
            and allowed.issuperset(side_effects(self._best, parse, self._wanted))
        )

    def _least(self, fix: Fix, model: Analysis) -> Fix:
        for fewer in combinations(fix.proposals, len(fix.proposals) - 1):
            if self._mends(self._parse(fewer), model):
                return self._least(Fix(fix.reach, fewer, self._parse(fewer)), model)
        return fix


def _is_worth_measuring(repair: Repair) -> bool:
    """A word class with no word beside it seldom explains a parse. If it looks safe, that is mostly luck."""
    facts = (fact for proposal in repair.proposals for fact in proposal.facts)
    return repair.reach != Reach.WORD_CLASS or any(fact.kind in NAMING_WORDS for fact in facts)


def _in_order(fixes: list[Fix]) -> list[Fix]:
    """A fix that has needed several declarations where one would do is left out."""
    fixes = sorted(fixes, key=lambda fix: (len(fix.proposals), fix.reach))
    distinct = {fix.proposals: fix for fix in fixes if len(fix.proposals) == len(fixes[0].proposals)}
    return sorted(distinct.values(), key=lambda fix: fix.reach)


def choose(fixes: Sequence[Fix], measure: Callable[[Fix], Effects]) -> tuple[list[Offer], Offer | None]:
    """Up to three offers from the narrowest, and the most general that is safe."""
    unsafe: list[Offer] = []
    for fix in fixes:
        if sum(offer.fix.reach == fix.reach for offer in unsafe) < MEASURED_PER_REACH:
            offer = Offer(fix, measure(fix))
            if offer.is_safe:
                break
            unsafe.append(offer)
    else:
        return unsafe[::-1][:1], None
    broader = [each for each in unsafe if each.fix.reach < fix.reach][-1:]
    narrower = [each for each in fixes if each.reach > fix.reach]
    # The narrowest is one word's entry, or failing that the same rule about just these words.
    narrower.sort(
        key=lambda each: (
            each.proposals[-1].clause != fix.proposals[-1].clause,
            each.reach == Reach.WORDS_IN_CONTEXT,
            -each.reach,
        )
    )
    entries = [each for each in fixes if each.proposals[0].kind == ENTRY and each is not fix]
    shown = list(dict.fromkeys(entries[:1] + narrower))[: 1 if broader else 2]
    shown.sort(key=lambda each: (each not in entries, -each.reach))
    return [*(Offer(each, measure(each)) for each in shown), offer, *broader], offer
