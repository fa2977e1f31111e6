"""The control of the overlay parser: invokes networks top-down, and caches their output networks."""

from rhparse.core.machine import Machine
from rhparse.core.paths import MAX_TOKENS, ROBUST_ARC, Path
from rhparse.core.tables import Arc, State
from rhparse.dsl.compiler import Grammar
from rhparse.overlay.guide import Guide
from rhparse.overlay.pruning import MODES, PAPER_MARGIN, Agenda, best_first

# Constituents nest no deeper than this, so that neither the search nor a reader of trees overflows.
MAX_DEPTH = 150


class Outlook:
    """What the chunks that begin at a position allow. No arc is tried that none of them can start."""

    def __init__(self, viable_categories: list[bool], state_count: int, strategy: str) -> None:
        self.viable = bytes(viable_categories)
        self.strategy = strategy
        # For each state: 0 if not yet known, 1 if no arc of it can be tried, 2 if some can.
        self.goes_on = bytearray(state_count)
        self.arcs_by_state: list[list[Arc] | None] = [None] * state_count

    def arcs(self, state: State) -> list[Arc]:
        arcs = self.arcs_by_state[state.number]
        if arcs is None:
            arcs = [arc for arc in state.arcs_under(self.strategy) if self.viable[arc.label]]
            self.arcs_by_state[state.number] = arcs
        return arcs

    def is_dead_end(self, state: State) -> bool:
        if self.goes_on[state.number] == 0:
            self.goes_on[state.number] = 2 if state.final != -1 or self.arcs(state) else 1
        return self.goes_on[state.number] == 1


class Overlay:
    """A subordinate network is invoked, and run to its end, as soon as an arc asks for it.

    Within one invocation the shortest path is extended first. All the paths that could be merged with it
    are then known, and none is extended in vain.
    """

    def __init__(
        self, grammar: Grammar, machine: Machine, prune: str, preferences: bool, keep: int, strategy: str = ""
    ) -> None:
        self.machine = machine
        self.states = grammar.networks.states
        self.category_count = len(grammar.category_names)
        self.entries = [grammar.networks.entries.get(category, -1) for category in range(self.category_count)]
        self.strategy = strategy
        self.first_chunks = grammar.first_chunks[strategy]
        self.root = grammar.root
        self.mode = MODES[prune]
        self.like_the_paper = prune == "paper"
        self.margin = PAPER_MARGIN
        self.preferences = preferences
        self.keep = keep
        self.caching = True
        # When false, the tests run and their values are recorded, but decide nothing.
        self.counts_scores = True
        # On request: the states that were reached at each position.
        self.trail: dict[int, set[int]] | None = None
        self.obeys_cuts = True
        self.guide: Guide | None = None
        self.known_outlooks: dict[int, Outlook] = {}
        self.candidate = Path()
        self.nothing: list[Path] = []
        self.agendas: list[Agenda] = []
        self.depth_in_use = 0
        self.begin([], 0)

    def begin(self, chunks: list[Path], max_steps: int) -> None:
        """Start on the lattice of the machine's scene."""
        self.length = self.machine.scene.length
        self.steps = 0
        self.max_steps = max_steps
        self.limited = False
        # For the robust stage: constituents from elsewhere, by cache key.
        self.offered: dict[int, list[Path]] | None = None
        if self.depth_in_use:
            # An error broke off the last sentence, and left paths in the agendas.
            self.agendas = []
            self.depth_in_use = 0
        # By position and category: the final states of an output network, or the chunks of the lattice.
        self.cache: list[list[Path] | None] = [None] * ((self.length + 1) * self.category_count)
        starting = [0] * (self.length + 1)
        for chunk in chunks:
            key = chunk.start * self.category_count + chunk.category
            known = self.cache[key]
            self.cache[key] = [chunk] if known is None else [*known, chunk]
            starting[chunk.start] |= self.first_chunks[chunk.category]
        self.outlooks = [self.outlook(present) for present in starting]

    def outlook(self, present: int) -> Outlook:
        if present not in self.known_outlooks:
            self.known_outlooks[present] = Outlook(
                [first & present != 0 for first in self.first_chunks], len(self.states), self.strategy
            )
        return self.known_outlooks[present]

    def full_parses(self) -> list[Path]:
        """The root's paths that span the sentence, best first."""
        spanning = [path for path in self.invoke(self.root, 0, 0) if path.end == self.length]
        if self.guide is not None:
            for path in spanning:
                path.merit = self.guide.as_root(path)
        return best_first(spanning) if len(spanning) > 1 else spanning

    def invoke(self, category: int, start: int, depth: int) -> list[Path]:
        """The final states of the category's output network at a position."""
        key = start * self.category_count + category
        finals = self.cache[key]
        if finals is not None:
            return finals
        outlook = self.outlooks[start]
        if outlook.viable[category] == 0:
            return self.nothing
        if depth > MAX_DEPTH:
            self.limited = True
            return self.nothing
        while len(self.agendas) <= depth:
            self.agendas.append(Agenda(self.mode, self.keep, MAX_TOKENS + 1))
        agenda = self.agendas[depth]
        self.depth_in_use += 1
        finals = self.traverse(category, start, agenda, depth)
        self.depth_in_use -= 1
        if self.like_the_paper and len(finals) > 1:
            # The root's longest path is the parse, however badly it scores.
            margin = 1_000_000 if category == self.root else self.margin
            finals = agenda.prune_like_the_paper(finals, margin)
        if self.offered is not None and key in self.offered:
            finals = finals + self.offered[key]
        group_by_head(finals)
        if self.caching:
            self.cache[key] = finals
        return finals

    def traverse(self, category: int, start: int, agenda: Agenda, depth: int) -> list[Path]:
        agenda.furthest = start
        path = agenda.origin.at(category, start)
        path.state = self.entries[category]
        self.extend(path, agenda, depth)
        # Most invocations cross no arc, and so need no object of their own.
        if agenda.furthest == start:
            return self.nothing
        agenda.origin = Path()
        finals: list[Path] = []
        paths = agenda.taken
        end = start
        while end < agenda.furthest:
            end += 1
            if agenda.buckets[end] is None:
                continue
            agenda.take(end, paths)
            for path in paths:
                self.extend(path, agenda, depth)
            # Finished paths are merged last, as that adds to the counts which the extensions copied.
            for path in paths:
                state = self.states[path.state]
                if state.final >= 0:
                    self.machine.focus(path, path, -1)
                if state.final == -2 or (state.final >= 0 and self.machine.run(state.final)):
                    agenda.admit(path, state.exported, True)
            agenda.take(end, finals)
            while paths:
                paths.pop()
        return finals

    def extend(self, path: Path, agenda: Agenda, depth: int) -> None:
        machine = self.machine
        state = self.states[path.state]
        outlook = self.outlooks[path.end]
        cutting = -1
        for arc in outlook.arcs(state):
            if cutting >= 0 and arc.group != cutting:
                return
            if self.steps >= self.max_steps:
                self.limited = True
                return
            self.steps += 1
            if arc.pretest != -2:
                machine.focus(path, path, arc.function)
                machine.first = path.end
                if not machine.run(arc.pretest):
                    continue
            references = self.invoke(arc.label, path.end, depth + 1)
            if not references:
                continue
            if (
                self.cross(path, arc, self.states[arc.target], references, agenda)
                and arc.cut
                and self.obeys_cuts
            ):
                cutting = arc.group

    def cross(self, path: Path, arc: Arc, target: State, references: list[Path], agenda: Agenda) -> bool:
        """Extend a path over one arc by each reference. Returns whether the arc accepted any."""
        machine = self.machine
        succeeded = False
        scored_head = -1
        scored_content = -1
        independent_score = 0
        for reference in references:
            if self.steps >= self.max_steps:
                self.limited = True
                break
            self.steps += 1
            machine.focus(path, reference, arc.function)
            if arc.filter != -2 and not machine.run(arc.filter):
                continue
            succeeded = True
            if self.trail is not None:
                self.trail.setdefault(reference.end, set()).add(arc.target)
            outlook = self.outlooks[reference.end]
            if outlook.is_dead_end(target):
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
            if agenda.admit(candidate, target.live, False):
                self.candidate = Path()
        return succeeded

    def build(self, longer: Path, path: Path, arc: Arc, reference: Path, score: int) -> None:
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

    def force(self, path: Path, arc: Arc, reference: Path) -> Path:
        """Extend a path over an arc, whatever the arc's condition says."""
        self.steps += 1
        self.machine.focus(path, reference, arc.function)
        score = 0
        if self.preferences:
            score = arc.independent.score(self.machine)
            dependent_score = arc.dependent.score(self.machine)
            score = -1 if score < 0 or dependent_score < 0 else max(score, dependent_score)
        longer = Path()
        self.build(longer, path, arc, reference, score)
        return longer


def group_by_head(finals: list[Path]) -> None:
    """Put paths with the same heads together, so that length-independent tests run once for them."""
    if len(finals) > 2:
        first = finals[0]
        for path in finals:
            if path.head != first.head or path.content != first.content:
                finals.sort(key=heads)
                return


def heads(path: Path) -> int:
    return path.head * 4096 + path.content
