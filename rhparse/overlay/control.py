"""The control of the overlay parser: invokes networks top-down, and caches their output networks."""

import cython

from rhparse.core.encodings import (
    LOWEST_BIT,
    MAX_TOKENS,
    NO_FUNCTION,
    NO_WORD,
    REGISTER_BITS,
    ROBUST_ARC,
)
from rhparse.core.machine import Machine
from rhparse.core.outlooks import FUNCTION, GROUP, LABEL, PRETEST, ROW_SIZE, Outlooks
from rhparse.core.paths import ParsePath
from rhparse.core.program import NO, YES
from rhparse.core.tables import Arc
from rhparse.overlay.guide import Guide
from rhparse.overlay.pruning import MODES, NO_MARGIN, PAPER_MARGIN, Agenda, best_first

# Constituents nest no deeper than this, so that neither the search nor a reader of trees overflows.
MAX_DEPTH = 150
# Less than the `heads` of any path.
NO_HEADS = -1
# A power of two, which control.pxd repeats, and a prime that spreads the places over the slots.
ANSWER_SLOTS, PLACE_FACTOR = 1024, 97


class Overlay:
    """A subordinate network is invoked, and run to its end, as soon as an arc asks for it.

    Within one invocation the shortest path is extended first. All the paths that could be merged with it
    are then known, and none is extended in vain.
    """

    def __init__(
        self,
        networks: Outlooks,
        machine: Machine,
        lattice: list[ParsePath],
        prune: str,
        preferences: bool,
        keep: int,
        max_steps: int,
    ) -> None:
        """It searches one lattice, which is of the machine's scene."""
        self.machine = machine
        self.networks = networks
        self.category_count = self.networks.category_count
        self.root = self.networks.root
        self.length = machine.scene.length
        self.mode = MODES[prune]
        self.like_the_paper = prune == "paper"
        self.preferences = preferences
        self.keep = keep
        self.steps = 0
        self.max_steps = max_steps
        self.limited = False
        self.caching = True
        # When false, the tests run and their values are recorded, but decide nothing.
        self.counts_scores = True
        # On request: the states that were reached at each position.
        self.trail: dict[int, set[int]] | None = None
        self.obeys_cuts = True
        self.guide: Guide | None = None
        # For the robust stage: constituents from elsewhere, by cache key.
        self.offered: dict[int, list[ParsePath]] | None = None
        self.candidate = ParsePath()
        self.nothing: list[ParsePath] = []
        self.agendas: list[Agenda] = []
        # By position and category: the final states of an output network, or the chunks of the lattice.
        self.cache: list[list[ParsePath] | None] = [None] * ((self.length + 1) * self.category_count)
        if self.length > MAX_TOKENS:
            raise ValueError("a longer sentence is parsed in pieces")
        # For each position, the categories of the chunks that begin there.
        # Compiled code has its arrays already.
        if not cython.compiled:
            self.present = [0] * (self.length + 1)
            # The latest pretests that did not depend on their path, each with its result as the lowest bit.
            self.answers = [0] * ANSWER_SLOTS
        self.take_in(lattice)

    def take_in(self, lattice: list[ParsePath]) -> None:
        for chunk in lattice:
            key = chunk.start * self.category_count + chunk.category
            known = self.cache[key]
            self.cache[key] = [chunk] if known is None else [*known, chunk]
            self.present[chunk.start] |= self.networks.first_chunks[chunk.category]

    def full_parses(self) -> list[ParsePath]:
        """The root's paths that span the sentence, best first."""
        spanning = [path for path in self.invoke(self.root, 0, 0) if path.end == self.length]
        if self.guide is not None:
            for path in spanning:
                path.merit = self.guide.as_root(path)
        return best_first(spanning) if len(spanning) > 1 else spanning

    def invoke(self, category: int, start: int, depth: int) -> list[ParsePath]:
        """The final states of the category's output network at a position."""
        key = start * self.category_count + category
        finals = self.cache[key]
        if finals is not None:
            return finals
        if (
            self.networks.first_chunks[category] & self.present[start] == 0
            or self.networks.entries[category] < 0
        ):
            return self.nothing
        if depth > MAX_DEPTH:
            self.limited = True
            return self.nothing
        while len(self.agendas) <= depth:
            self.agendas.append(Agenda(self.mode, self.keep, self.length + 1))
        agenda = self.agendas[depth]
        finals = self.traverse(category, start, agenda, depth)
        if self.like_the_paper and len(finals) > 1:
            # The root's longest path is the parse, however badly it scores.
            margin = NO_MARGIN if category == self.root else PAPER_MARGIN
            finals = agenda.prune_like_the_paper(finals, margin)
        if self.offered is not None and key in self.offered:
            finals = finals + self.offered[key]
        if len(finals) > 2:
            finals = grouped_by_head(finals)
        if self.caching:
            self.cache[key] = finals
        return finals

    def traverse(self, category: int, start: int, agenda: Agenda, depth: int) -> list[ParsePath]:
        agenda.furthest = start
        path = agenda.origin.at(category, start)
        path.state = self.networks.entries[category]
        self.extend(path, agenda, depth)
        # Most invocations cross no arc, and so need no object of their own.
        if agenda.furthest == start:
            return self.nothing
        agenda.origin = ParsePath()
        finals: list[ParsePath] = []
        end = start
        while end < agenda.furthest:
            end += 1
            first = agenda.buckets[end]
            if first is None:
                continue
            agenda.buckets[end] = None
            arrived: ParsePath | None = first
            while arrived is not None:
                self.extend(arrived, agenda, depth)
                arrived = arrived.link
            # Finished paths are merged last, as that adds to the counts which the extensions copied.
            arrived, is_alone = first, first.link is None
            while arrived is not None:
                path, arrived = arrived, arrived.link
                path.link = None
                final = self.networks.finals[path.state]
                if final >= 0:
                    self.machine.focus(path, path, NO_FUNCTION)
                if final == YES or (final >= 0 and self.machine.run(final)):
                    if is_alone:
                        finals.append(path)
                    else:
                        state = self.networks.states[path.state]
                        agenda.admit(path, state.exported, True)
            if not is_alone:
                agenda.take(end, finals)
        return finals or self.nothing

    def extend(self, path: ParsePath, agenda: Agenda, depth: int) -> None:
        networks = self.networks
        keys = path.end * self.category_count
        cutting = -1
        # The arcs of a group share their pretest, so it runs once for them all.
        pretested = -1
        passes = True
        for block in range(networks.first_blocks[path.state], networks.first_blocks[path.state + 1]):
            arcs = self.outlook(block, path.end)
            while arcs:
                number = networks.first_arcs[block] + LOWEST_BIT[(arcs & -arcs) % 67]
                arcs &= arcs - 1
                row = number * ROW_SIZE
                label, group = networks.rows[row + LABEL], networks.rows[row + GROUP]
                if cutting >= 0 and group != cutting:
                    return
                if self.cache[keys + label] is self.nothing or (group == pretested and not passes):
                    continue
                if self.steps >= self.max_steps:
                    self.limited = True
                    return
                self.steps += 1
                if group != pretested:
                    pretested, pretest = group, networks.rows[row + PRETEST]
                    passes = pretest == YES or self.passes(path, pretest, networks.rows[row + FUNCTION])
                    if not passes:
                        continue
                references = self.invoke(label, path.end, depth + 1)
                if references:
                    arc = networks.arcs[number]
                    if self.cross(path, arc, references, agenda) and arc.cut and self.obeys_cuts:
                        cutting = group

    def passes(self, path: ParsePath, pretest: int, function: int) -> bool:
        """Many paths end in one place, and most pretests look only at the words there."""
        question = 2 * (pretest * (MAX_TOKENS + 1) + path.end + 1)
        slot = (pretest + PLACE_FACTOR * path.end) & (ANSWER_SLOTS - 1)
        if self.answers[slot] & ~1 == question:
            return self.answers[slot] & 1 == 1
        machine = self.machine
        machine.focus(path, path, function)
        machine.first, machine.read_path = path.end, False
        result = machine.run(pretest)
        if not machine.read_path:
            self.answers[slot] = question + result
        return result == 1

    def outlook(self, block: int, position: int) -> int:
        """The arcs of a block that some chunk at this position can start."""
        chunks, arcs = self.present[position], 0
        while chunks:
            arcs |= self.networks.started[
                LOWEST_BIT[(chunks & -chunks) % 67] * self.networks.block_count + block
            ]
            chunks &= chunks - 1
        return arcs

    def cross(self, path: ParsePath, arc: Arc, references: list[ParsePath], agenda: Agenda) -> bool:
        """Extend a path over one arc by each reference. Returns whether the arc accepted any."""
        can_end, awaited = self.networks.finals[arc.target] != NO, self.networks.awaited[arc.target]
        machine = self.machine
        succeeded = False
        scored_head = NO_WORD
        scored_content = NO_WORD
        independent_score = 0
        for reference in references:
            if self.steps >= self.max_steps:
                self.limited = True
                break
            self.steps += 1
            machine.focus(path, reference, arc.function)
            if arc.filter != YES and not machine.run(arc.filter):
                continue
            succeeded = True
            if self.trail is not None:
                self.trail.setdefault(reference.end, set()).add(arc.target)
            if not can_end and awaited & self.present[reference.end] == 0:
                continue
            if reference.height >= MAX_DEPTH:
                self.limited = True
                continue
            score = 0
            if self.preferences:
                if reference.head != scored_head or reference.content != scored_content:
                    scored_head = reference.head
                    scored_content = reference.content
                    independent_score = arc.independent.score(machine)
                score = -1 if independent_score < 0 else arc.dependent.score(machine)
                if score == 0:
                    score = independent_score
            # A path that loses is only ever written into this one spare object.
            candidate = self.candidate
            self.build(candidate, path, arc, reference, score)
            target = self.networks.states[arc.target]
            if agenda.admit(candidate, target.live, False):
                self.candidate = ParsePath()
        return succeeded

    def build(self, longer: ParsePath, path: ParsePath, arc: Arc, reference: ParsePath, score: int) -> None:
        longer.follow(path, reference, arc.function, arc.takes_content)
        longer.state = arc.target
        longer.arc = arc.number
        longer.context_score = score
        longer.score += score if self.counts_scores else 0
        arc.inherited.copy(reference, longer)
        for setting in arc.settings:
            setting.apply(self.machine, longer)
        if arc.strategy:
            longer.relax(ROBUST_ARC)
        if self.guide is not None:
            self.guide.judge(longer)

    def force(self, path: ParsePath, arc: Arc, reference: ParsePath) -> ParsePath:
        """Extend a path over an arc, whatever the arc's condition says."""
        self.steps += 1
        self.machine.focus(path, reference, arc.function)
        score = 0
        if self.preferences:
            score = arc.independent.score(self.machine)
            dependent_score = arc.dependent.score(self.machine)
            score = -1 if score < 0 or dependent_score < 0 else max(score, dependent_score)
        longer = ParsePath()
        self.build(longer, path, arc, reference, score)
        return longer


def grouped_by_head(finals: list[ParsePath]) -> list[ParsePath]:
    """Paths with the same heads together, so that length-independent tests run once for them.

    This is a stable sort. There are few different heads, so it makes one pass for each.
    """
    grouped: list[ParsePath] = []
    key = NO_HEADS
    while len(grouped) < len(finals):
        following, count = NO_HEADS, 0
        for path in finals:
            own = heads(path)
            if own > key and (following == NO_HEADS or own < following):
                following, count = own, 0
            count += own == following
        if count == len(finals):
            return finals
        key = following
        for path in finals:
            if heads(path) == key:
                grouped.append(path)
    return grouped


def heads(path: ParsePath) -> int:
    return ((path.head + 1) << REGISTER_BITS) + path.content + 1
