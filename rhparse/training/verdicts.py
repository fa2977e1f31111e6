"""Words the verdict on a dependency that was lost at a given stage, and names the rules to look at."""

from attrs import Factory, evolve, frozen

from rhparse.core.encodings import position_of
from rhparse.core.paths import ParsePath
from rhparse.dsl.syntax import Node
from rhparse.pipeline import choices
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints, Dependency
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.arcs import Record, differing_arcs, offers_taken, scored_arcs, tests_favouring, where

STAGES = {
    "met": "the best parse has it",
    "tag": "wrong tag",
    "chunk": "chunk boundary",
    "locator": "barred by the locator",
    "grammar": "no path in the grammar",
    "cut": "barred by a cut",
    "pruned": "pruned",
    "limit": "beyond the limits",
    "outscored": "outscored",
    "tie": "tied, and lost on low attachment",
    "label": "right head, wrong label",
    "revision": "undone by a revision",
    "pin": "overruled by a pin",
}
MAX_ARCS_NAMED = 6

Rules = list[tuple[str, Node]]


@frozen
class Verdict:
    stage: str
    reason: str = ""
    # (name, where it is written), the one most at fault first.
    rules: Rules = Factory(list)
    # The best parse that has the dependency, if there is one.
    rival: Analysis | None = None

    def record(self) -> Record:
        rules = [{"name": name, **where(node)} for name, node in dict.fromkeys(self.rules)]
        return {"stage": self.stage, "description": STAGES[self.stage], "reason": self.reason, "rules": rules}


class Verdicts:
    def __init__(self, pipeline: Pipeline, best: Analysis) -> None:
        self._pipeline = pipeline
        self._grammar = pipeline.grammar
        self._best = best
        self._words = best.segment.words

    def revision_setting(self, wanted: Dependency) -> Rules:
        name = self._best.columns.set_by.get(wanted.dependent - 1)
        return [(each.name, each.node) for each in self._grammar.revisions if each.name == name]

    def in_revisions(self, wanted: Dependency) -> Verdict | None:
        rules = self.revision_setting(wanted)
        if rules and self._best.with_revisions([]).meets(wanted):
            return Verdict(
                "revision", f"The parse had it until the revision {rules[0][0]} changed it.", rules
            )
        return None

    def in_scores(self, rival: Analysis, wanted: Dependency) -> Verdict:
        best = self._best
        if offers := offers_taken(rival, best):
            return self._in_offers(rival, offers[0])
        own_arcs = differing_arcs(best, rival)[1]
        if not own_arcs and best.status == FULL:
            return evolve(self.in_labels(wanted) or self._in_brackets(wanted), rival=rival)
        scores = f"It scores {rival.score} against the best parse's {best.score}."
        own_arcs.sort(key=lambda arc: position_of(arc.step.child().content) != wanted.dependent - 1)
        arcs = [self._arc(arc.step) for arc in own_arcs if arc.step.arc >= 0]
        if rival.score > best.score or best.status != FULL:
            return Verdict("pruned", f"{scores} --prune safe keeps it.", arcs, rival)
        if rival.score == best.score:
            distances = rival.roots[0].distance, best.roots[0].distance
            how = "attaches higher" if distances[0] > distances[1] else "attaches as low, but by later arcs"
            return Verdict(
                "tie", f"Both score {best.score}, and it {how}. A test must tell them apart.", arcs, rival
            )
        favouring = sorted(tests_favouring(best, rival), key=lambda fired: fired[1])
        rules = [(test.name, test.node) for test, _ in favouring]
        for test, value in favouring[:1]:
            scores += f" The test {test.name} gives {'it -1' if value < 0 else 'the other +1'}."
        for arc in own_arcs:
            chunk = arc.step.child()
            if arc.is_chunk and chunk.score < 0:
                scores += f" Its chunk '{self._text(chunk)}' is off-best."
                rules += self._chunk_rules(chunk)
        return Verdict("outscored", scores, rules, rival)

    def _in_offers(self, rival: Analysis, offer: choices.Option) -> Verdict:
        name = offer.block[1]
        against = [(test.name, test.node) for test, value in offer.fired if value < 0]
        why = f"the test {against[0][0]} withholds it" if against else "it scores less"
        reason = (
            f"The chunk '{self._text(offer.ref)}' is wrong. The rule {name} offers another"
            f" at '{self._words[offer.position]}', but {why}."
        )
        offering = [(name, node) for node in self._grammar.shallow.sources if node.name == name]
        return Verdict("chunk", reason, against + offering, rival)

    def _in_brackets(self, wanted: Dependency) -> Verdict:
        options = choices.bracketings(self._best).get(wanted.dependent - 1, [])
        rules = [(test.name, test.node) for option in options for test, _ in option.fired]
        chunk = self._chunk_of(wanted.dependent)
        reason = f"The words inside the chunk '{self._text(chunk)}' are grouped wrongly."
        return Verdict("chunk", reason, rules + self._chunk_rules(chunk))

    def in_labels(self, wanted: Dependency) -> Verdict | None:
        position = wanted.dependent - 1
        if self._best.columns.heads[position] != wanted.head:
            return None
        reason, rules = (
            f"It is labelled {self._best.columns.relations[position]}",
            self.revision_setting(wanted),
        )
        if options := choices.labels(self._best).get(position) if not rules else None:
            function, declarations = options[0].block[1], self._grammar.declarations
            mappings = [*declarations.all("relation"), *declarations.all("relation_extension")]
            rules += [(test.name, test.node) for option in options for test, _ in option.fired]
            rules += [
                (f"relation {function}", node)
                for node in reversed(mappings)
                if function in (name.text for name in node.all("NAME"))
            ]
            reason += f" because its function is {function}"
        return Verdict("label", f"{reason}.", rules)

    def in_tags(self, rival: Analysis, tags: dict[int, str]) -> Verdict:
        present = self._best.columns.readings
        needs = " and ".join(f"'{self._words[n]}' as {tag}, not {present[n].tag}" for n, tag in tags.items())
        sources, piece = self._grammar.shallow.sources, self._best.pieces[0]
        applied = ((sources[rule], present[n].tag) for rule, n in piece.corrections if n in tags)
        rules = [
            (node.name, node) for node, tag in applied if tag in (each.name for each in node.all("retag"))
        ]
        culprit = f"The rule {rules[0][0]} gave the wrong one." if rules else "The tagger is at fault."
        return Verdict("tag", f"It needs {needs}. {culprit}", rules, rival)

    def in_cuts(self, rival: Analysis) -> Verdict:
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

    def in_locator(self, rival: Analysis, wanted: Dependency, constraints: Constraints) -> Verdict:
        declarations, here = self._grammar.declarations, self._grammar.symbols.here
        everything = (1 << len(here)) - 1

        def is_needed(node: Node) -> bool:
            granted = everything ^ 1 << here[node.name]
            parse = self._pipeline.steer(self._best.segment, evolve(constraints, granted_facts=granted))
            return parse.status != FULL or not parse.meets(wanted) or parse.score < rival.score

        nodes = [*declarations.all("allow"), *declarations.all("bar")]
        needed = list(filter(is_needed, nodes)) or nodes
        reason = (
            f"It needs {', '.join(f'here.{node.name}' for node in needed)}, which the locator denies there."
        )
        return Verdict("locator", reason, [(node.name, node) for node in needed], rival)

    def out_of_reach(self, wanted: Dependency) -> Verdict:
        label = self.in_labels(wanted) if self._best.status == FULL else None
        return label or self._in_chunks(wanted) or self._in_grammar(wanted)

    def _chunk_of(self, word: int) -> ParsePath:
        return next(
            chunk for piece in self._best.pieces for chunk in piece.chunks if word <= piece.offset + chunk.end
        )

    def _in_chunks(self, wanted: Dependency) -> Verdict | None:
        piece = self._best.pieces[0]
        tops = {position_of(chunk.content) + 1 for chunk in piece.chunks + piece.off_best_chunks}
        for word in (wanted.dependent, wanted.head):
            if word and word not in tops:
                chunk = self._chunk_of(word)
                reason = f"'{self._words[word - 1]}' is inside the chunk '{self._text(chunk)}'."
                return Verdict("chunk", reason, self._chunk_rules(chunk))
        functions = self._functions_giving(wanted)
        in_networks = any(arc.function in functions for arc in self._grammar.networks.arcs)
        if functions and wanted.head and not in_networks:
            ends = (wanted.dependent, wanted.head)
            rules = [rule for end in ends for rule in self._chunk_rules(self._chunk_of(end))]
            return Verdict(
                "chunk", f"Only chunk rules give {wanted.relation}, and none joins these words.", rules
            )
        return None

    def _in_grammar(self, wanted: Dependency) -> Verdict:
        sources, functions = self._grammar.networks.arc_sources, self._functions_giving(wanted)
        arcs = [arc for arc in scored_arcs(self._best) if arc.step.arc >= 0]
        networks = {arc.parent.category for arc in arcs if position_of(arc.parent.content) == wanted.head - 1}
        rules = [
            self._arc(arc.step)
            for arc in arcs
            if position_of(arc.step.child().content)
            == wanted.dependent - 1
            != position_of(arc.parent.content)
        ]
        rules += [
            (self._name(arc.label, arc.function), sources[arc.number].node)
            for state in self._grammar.networks.states
            if state.category in networks
            for arc in state.arcs
            if arc.function in functions
        ]
        if self._best.status != FULL:
            reason = "The sentence has no full parse, so a construction is missing."
        elif not functions and wanted.head:
            reason = f"No 'relation' mapping gives {wanted.relation}."
        else:
            reason = (
                "A construction is missing: no arc joins these words so, or an arc's condition rules it out."
            )
        return Verdict(
            "grammar", reason, list({node: (name, node) for name, node in rules}.values())[:MAX_ARCS_NAMED]
        )

    def _functions_giving(self, wanted: Dependency) -> set[int]:
        relations = self._grammar.mappings.relations
        return {
            function for function, mapping in relations.items() if any(map(wanted.accepts, mapping.offered))
        }

    def _text(self, chunk: ParsePath) -> str:
        return " ".join(self._words[chunk.start : chunk.end])

    def _arc(self, step: ParsePath) -> tuple[str, Node]:
        return self._name(step.child().category, step.function), self._grammar.networks.arc_sources[
            step.arc
        ].node

    def _name(self, category: int, function: int) -> str:
        return f"{self._grammar.category_names[category]} as {self._grammar.function_names[function]}"

    def _chunk_rules(self, chunk: ParsePath) -> Rules:
        if chunk.rule < 0:
            return []
        node = self._grammar.shallow.sources[chunk.rule]
        return [
            (node.name, node),
            *(rule for step in chunk.steps() for rule in self._chunk_rules(step.child())),
        ]
