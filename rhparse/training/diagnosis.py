"""Names the one stage at which a wanted dependency was lost, and the rules to look at."""

from collections.abc import Iterator
from functools import cached_property

from attrs import Factory, evolve, frozen

from rhparse.core.encodings import position_of
from rhparse.core.paths import ParsePath
from rhparse.dsl.syntax import Node
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints, Dependency
from rhparse.pipeline.piece import FULL, LIMIT
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.arcs import Record, differing_arcs, scored_arcs, tests_favouring, where

STAGES = {
    "met": "the best parse has it",
    "tag": "tag not offered",
    "chunk": "chunk boundary",
    "locator": "barred by the locator",
    "grammar": "no path in the grammar",
    "cut": "barred by a cut",
    "pruned": "pruned",
    "limit": "beyond the limits",
    "outscored": "outscored",
    "tie": "tied, and lost on low attachment",
}


@frozen
class Verdict:
    stage: str
    reason: str = ""
    # (name, where it is written)
    rules: list[tuple[str, Node]] = Factory(list)
    # The best parse that has the dependency, if there is one.
    rival: Analysis | None = None

    def record(self) -> Record:
        rules = [{"name": name, **where(node)} for name, node in dict.fromkeys(self.rules)]
        return {"stage": self.stage, "description": STAGES[self.stage], "reason": self.reason, "rules": rules}


class Diagnosis:
    """Parses toward the constraints, and sets one stage after another aside to see what was in the way.

    With `gold_tags` the constraints are a whole gold tree. A dependency then counts as within reach only if
    the oracle has it, since nearly any single one can be had in some absurd parse.
    """

    def __init__(
        self, pipeline: Pipeline, best: Analysis, constraints: Constraints, gold_tags: list[str] | None = None
    ) -> None:
        self._pipeline = pipeline
        self._grammar = pipeline.grammar
        self._best = best
        self._words = best.segment.words
        self._constraints = constraints
        self._gold_tags = gold_tags

    @cached_property
    def oracle(self) -> Analysis:
        return self._steer(self._constraints)

    def verdict(self, wanted: Dependency) -> Verdict:
        if self._best.meets(wanted):
            return Verdict("met")
        if self._best.status == LIMIT:
            return Verdict("limit", "The search stopped at a limit. Try a larger --max-steps.")
        attempts = [(stage, parse) for stage, parse in self._attempts(wanted) if self._has(parse, wanted)]
        if not attempts:
            return self._in_chunks(wanted) or self._in_grammar(wanted)
        stage, parse = max(attempts, key=lambda attempt: attempt[1].score)
        if stage == "scores":
            alone = parse if self._gold_tags is None else self._steer(Constraints([wanted]))
            return self._in_scores(alone)
        return {"cut": self._in_cuts, "locator": self._in_locator, "tag": self._in_tags}[stage](parse, wanted)

    def _attempts(self, wanted: Dependency) -> Iterator[tuple[str, Analysis]]:
        for stage, attribute in (
            ("scores", "oracle"),
            ("tag", "_with_tags"),
            ("cut", "_without_cuts"),
            ("locator", "_without_locator"),
        ):
            if (parse := getattr(self, attribute)) is not None:
                yield stage, parse
                if self._gold_tags is not None and self._has(parse, wanted):
                    return

    def _has(self, parse: Analysis, wanted: Dependency) -> bool:
        return parse.status == FULL and parse.meets(wanted)

    def _steer(self, constraints: Constraints) -> Analysis:
        return self._pipeline.steer(self._best.segment, constraints)

    def _offered(self, position: int) -> set[str]:
        return {reading.tag for reading in self._best.pieces[0].scene.readings_at(position)}

    @cached_property
    def _with_tags(self) -> Analysis | None:
        if self._gold_tags is not None:
            wanted = {n: [tag] for n, tag in enumerate(self._gold_tags) if tag in self._grammar.lexical.tags}
        else:
            ends = {
                n - 1 for each in self._constraints.dependencies for n in (each.head, each.dependent) if n
            }
            lexicon = self._pipeline.lexicon
            wanted = {position: list(lexicon.word_type(self._words[position]).lemmas) for position in ends}
        offers = {n: [tag for tag in tags if tag not in self._offered(n)] for n, tags in wanted.items()}
        offers = {position: tags for position, tags in offers.items() if tags}
        return self._steer(evolve(self._constraints, offers=offers)) if offers else None

    @cached_property
    def _without_cuts(self) -> Analysis | None:
        has_cuts = any(arc.cut for arc in self._grammar.networks.arcs)
        return self._steer(evolve(self._constraints, obeys_cuts=False)) if has_cuts else None

    @cached_property
    def _without_locator(self) -> Analysis | None:
        facts = (1 << len(self._grammar.symbols.here)) - 1
        return self._steer(evolve(self._constraints, granted_facts=facts)) if facts else None

    def _in_scores(self, rival: Analysis) -> Verdict:
        best = self._best
        scores = f"It scores {rival.score} against the best parse's {best.score}."
        own_arcs = differing_arcs(best, rival)[1]
        sources = self._grammar.networks.arc_sources
        arcs = [
            (self._arc_name(arc.step), sources[arc.step.arc].node) for arc in own_arcs if arc.step.arc >= 0
        ]
        if rival.score > best.score or best.status != FULL:
            return Verdict("pruned", f"{scores} --prune safe keeps it.", arcs, rival)
        if rival.score == best.score:
            distances = rival.roots[0].distance, best.roots[0].distance
            how = "attaches higher" if distances[0] > distances[1] else "attaches as low, but by later arcs"
            return Verdict(
                "tie", f"Both score {best.score}, and it {how}. A test must tell them apart.", arcs, rival
            )
        rules = [(test.name, test.node) for test, _ in tests_favouring(best, rival)]
        if blocking := [test.name for test, value in tests_favouring(best, rival) if value < 0]:
            scores += f" No +1 overrules a -1; make an exception: extend test {blocking[0]} {{ +1 if ... }}."
        for arc in own_arcs:
            chunk = arc.step.child()
            if arc.is_chunk and chunk.score < 0:
                scores += f" Its chunk '{' '.join(self._words[chunk.start : chunk.end])}' is off-best."
                rules += self._chunk_rules(chunk)
        return Verdict("outscored", scores, rules, rival)

    def _in_tags(self, rival: Analysis, wanted: Dependency) -> Verdict:
        used = enumerate(reading.tag for reading in rival.columns.readings)
        missing = [(position, tag) for position, tag in used if tag not in self._offered(position)]
        needs = ", ".join(f"'{self._words[position]}' as {tag}" for position, tag in missing)
        sources = self._grammar.shallow.sources
        rules = [
            (sources[rule].name, sources[rule])
            for rule, position in self._best.pieces[0].corrections
            if position in dict(missing)
        ]
        if tagger := self._grammar.declarations.single("tagger"):
            rules.append(("tagger margin", tagger))
        return Verdict(
            "tag", f"It needs {needs}. An 'offer retag' rule or a pin can give that.", rules, rival
        )

    def _in_cuts(self, rival: Analysis, wanted: Dependency) -> Verdict:
        networks, rules = self._grammar.networks, []
        for arc in differing_arcs(self._best, rival)[1]:
            siblings = networks.states[arc.step.previous.state].arcs if arc.step.previous else []
            taken = networks.arcs[arc.step.arc]
            cuts = [other for other in siblings if other.cut and other.group < taken.group]
            names = self._grammar.category_names
            rules += [
                (f"cut on {names[other.label]}", networks.arc_sources[other.number].node) for other in cuts
            ]
        return Verdict("cut", "An earlier arc of the same state succeeded, and has a cut.", rules, rival)

    def _in_locator(self, rival: Analysis, wanted: Dependency) -> Verdict:
        declarations, here = self._grammar.declarations, self._grammar.symbols.here
        everything = (1 << len(here)) - 1
        nodes = [*declarations.all("allow"), *declarations.all("bar")]
        without = {
            node: evolve(self._constraints, granted_facts=everything ^ 1 << here[node.name]) for node in nodes
        }
        needed = [node for node in nodes if not self._has(self._steer(without[node]), wanted)] or nodes
        reason = (
            f"It needs {', '.join(f'here.{node.name}' for node in needed)}, which the locator denies there."
        )
        return Verdict("locator", reason, [(node.name, node) for node in needed], rival)

    def _in_chunks(self, wanted: Dependency) -> Verdict | None:
        piece = self._best.pieces[0]
        chunk_of = {
            position + 1: chunk for chunk in piece.chunks for position in range(chunk.start, chunk.end)
        }
        tops = {position_of(chunk.content) + 1 for chunk in piece.chunks + piece.off_best_chunks}
        for position in (wanted.dependent, wanted.head):
            if position and position not in tops:
                chunk = chunk_of[position]
                text = " ".join(self._words[chunk.start : chunk.end])
                reason = (
                    f"'{self._words[position - 1]}' is inside the chunk '{text}', and no chunking frees it."
                )
                return Verdict("chunk", reason, self._chunk_rules(chunk))
        functions = self._functions_giving(wanted)
        in_networks = any(arc.function in functions for arc in self._grammar.networks.arcs)
        if functions and wanted.head and not in_networks:
            rules = [
                rule for end in (wanted.dependent, wanted.head) for rule in self._chunk_rules(chunk_of[end])
            ]
            return Verdict(
                "chunk", f"Only chunk rules give {wanted.relation}, and none joins these words.", rules
            )
        return None

    def _in_grammar(self, wanted: Dependency) -> Verdict:
        sources, functions = self._grammar.networks.arc_sources, self._functions_giving(wanted)
        arcs = [arc for arc in scored_arcs(self._best) if arc.step.arc >= 0]
        networks = {arc.parent.category for arc in arcs if position_of(arc.parent.content) == wanted.head - 1}
        rules = [
            (self._name(arc.label, arc.function), sources[arc.number].node)
            for state in self._grammar.networks.states
            if state.category in networks
            for arc in state.arcs
            if arc.function in functions
        ]
        rules += [
            (self._arc_name(arc.step), sources[arc.step.arc].node)
            for arc in arcs
            if position_of(arc.step.child().content)
            == wanted.dependent - 1
            != position_of(arc.parent.content)
        ]
        if self._best.status != FULL:
            reason = "The sentence has no full parse at all."
        elif not functions and wanted.head:
            reason = f"No 'relation' mapping gives {wanted.relation}."
        else:
            reason = (
                "No full parse has it. An arc is missing, or an arc's condition or a mapping rules it out."
            )
        return Verdict("grammar", reason, list({node: (name, node) for name, node in rules}.values())[-6:])

    def _functions_giving(self, wanted: Dependency) -> set[int]:
        relations = self._grammar.mappings.relations
        return {
            function
            for function, choices in relations.items()
            if any(map(wanted.accepts, choices.labels[:-1]))
        }

    def _arc_name(self, step: ParsePath) -> str:
        return self._name(step.child().category, step.function)

    def _name(self, category: int, function: int) -> str:
        return f"{self._grammar.category_names[category]} as {self._grammar.function_names[function]}"

    def _chunk_rules(self, chunk: ParsePath) -> list[tuple[str, Node]]:
        if chunk.rule < 0:
            return []
        node = self._grammar.shallow.sources[chunk.rule]
        return [
            (node.name, node),
            *(rule for step in chunk.steps() for rule in self._chunk_rules(step.child())),
        ]
