"""Finds the one stage at which a dependency was lost: one that a user wants, or one of a gold tree."""

from functools import cached_property

from attrs import evolve

from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints, Dependency
from rhparse.pipeline.piece import FULL, LIMIT
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.verdicts import Verdict, Verdicts
from rhparse.training.wanted import CUT, LOCATOR, Readings

MET = Verdict("met")
AT_A_LIMIT = Verdict("limit", "The search stopped at a limit. Try a larger --max-steps.")
SIDE_EFFECTS_NAMED = 2


def diagnose(
    pipeline: Pipeline, best: Analysis, constraints: Constraints, wanted: Dependency, readings: Readings
) -> Verdict:
    """`readings` are those that meet all the constraints. Failing those, the dependency is sought alone."""
    verdicts = Verdicts(pipeline, best)
    set_by = verdicts.revision_setting(wanted)
    if best.meets(wanted):
        return Verdict("met", f"The revision {set_by[0][0]} gave it.", set_by) if set_by else MET
    pins = pipeline.pins.of(best.segment.words)
    if any(each.dependent == wanted.dependent for each in best.wanted):
        return Verdict("pin", "Change the pin, or delete it.", [("pin", pin.node) for pin in pins])
    if best.status == LIMIT:
        return AT_A_LIMIT
    if undone := verdicts.in_revisions(wanted):
        return undone
    if readings.meant is None and len(constraints.dependencies) > 1:
        constraints = evolve(constraints, dependencies=[wanted])
        readings = Readings(pipeline, best, constraints)
    verdict = _by_readings(verdicts, best, constraints, wanted, readings)
    present = best.columns.relations[wanted.dependent - 1]
    if best.columns.heads[wanted.dependent - 1] == wanted.head and verdict.stage != "label":
        verdict = evolve(
            verdict, reason=f"It has the right head but the wrong label, {present}. {verdict.reason}"
        )
    if set_by and verdict.stage != "label":
        reason = f"{verdict.reason} The revision {set_by[0][0]} gave the word its present place."
        verdict = evolve(verdict, reason=reason, rules=verdict.rules + set_by)
    return verdict


def _by_readings(
    verdicts: Verdicts, best: Analysis, constraints: Constraints, wanted: Dependency, readings: Readings
) -> Verdict:
    reading = readings.meant
    if reading is None:
        verdict = verdicts.out_of_reach(wanted)
        changes = (
            [each.written(best.segment.words) for each in readings.all[0].side_effects]
            if readings.all
            else []
        )
        if changes and verdict.stage == "grammar":
            reason = (
                "A construction is missing. The grammar has it only in a parse that also has"
                f" {' and '.join(changes[:SIDE_EFFECTS_NAMED])}."
            )
            return evolve(verdict, reason=reason)
        return verdict
    if reading.needed_tags:
        return verdicts.in_tags(reading.parse, reading.needed_tags)
    if reading.set_aside == CUT:
        return verdicts.in_cuts(reading.parse)
    if reading.set_aside == LOCATOR:
        return verdicts.in_locator(reading.parse, wanted, constraints)
    return verdicts.in_scores(reading.parse, wanted)


class GoldDiagnosis:
    """Parses toward a whole gold tree, and sets one stage after another aside to see what was in the way.

    A dependency counts as within reach only if the oracle has it.
    """

    def __init__(self, pipeline: Pipeline, best: Analysis, gold: list[Dependency]) -> None:
        self._pipeline = pipeline
        self._grammar = pipeline.grammar
        self._best = best
        self._constraints = Constraints(gold)
        self._verdicts = Verdicts(pipeline, best)

    @cached_property
    def oracle(self) -> Analysis:
        return self._steer(self._constraints)

    def verdict(self, wanted: Dependency) -> Verdict:
        verdicts = self._verdicts
        if self._best.meets(wanted):
            return MET
        if self._best.status == LIMIT:
            return AT_A_LIMIT
        if undone := verdicts.in_revisions(wanted):
            return undone
        if _having(self.oracle, wanted):
            alone = self._steer(Constraints([wanted]))
            return verdicts.in_scores(_having(alone, wanted) or self.oracle, wanted)
        if parse := _having(self._with_tags, wanted):
            used = enumerate(reading.tag for reading in parse.columns.readings)
            if tags := {n: tag for n, tag in used if tag not in self._offered(n)}:
                return verdicts.in_tags(parse, tags)
        if parse := _having(self._without_cuts, wanted):
            return verdicts.in_cuts(parse)
        if parse := _having(self._without_locator, wanted):
            return verdicts.in_locator(parse, wanted, self._constraints)
        return verdicts.out_of_reach(wanted)

    def _steer(self, constraints: Constraints) -> Analysis:
        return self._pipeline.steer(self._best.segment, constraints)

    def _offered(self, position: int) -> set[str]:
        return {reading.tag for reading in self._best.pieces[0].scene.readings_at(position)}

    @cached_property
    def _with_tags(self) -> Analysis | None:
        tags = enumerate(self._best.segment.tags or ())
        offers = {n: [tag] for n, tag in tags if tag in self._grammar.lexical.tags.keys() - self._offered(n)}
        return self._steer(evolve(self._constraints, offers=offers)) if offers else None

    @cached_property
    def _without_cuts(self) -> Analysis | None:
        has_cuts = any(arc.cut for arc in self._grammar.networks.arcs)
        return self._steer(evolve(self._constraints, obeys_cuts=False)) if has_cuts else None

    @cached_property
    def _without_locator(self) -> Analysis | None:
        facts = (1 << len(self._grammar.symbols.here)) - 1
        return self._steer(evolve(self._constraints, granted_facts=facts)) if facts else None


def _having(parse: Analysis | None, wanted: Dependency) -> Analysis | None:
    return parse if parse and parse.status == FULL and parse.meets(wanted) else None
