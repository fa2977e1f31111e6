# cython: boundscheck=True, wraparound=True
"""Takes one sentence through the stages, from words to a derivation."""

from rhparse.chunks.brackets import Bracketer
from rhparse.chunks.chunker import Chunker
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.core.scene import Scene
from rhparse.inputs.segment import Segment
from rhparse.locator.locator import Locator
from rhparse.overlay.control import Overlay
from rhparse.pipeline.constraints import Constraints
from rhparse.pipeline.markup import name_literals, tag_past_emphasis
from rhparse.pipeline.piece import FAILED, FULL, LIMIT, ROBUST, Piece
from rhparse.pipeline.stages import Stages
from rhparse.robust.chart import Chart
from rhparse.robust.strategies import NONE
from rhparse.support.files import log

MAX_TIES = 1e15
# A guided parse can merge fewer paths, and so gets this many step budgets.
GUIDED_BUDGETS = 3


def tagged_scene(stages: Stages, segment: Segment) -> Scene:
    """Look the words up and tag them."""
    lexicon = stages.lexicon
    words = lexicon.word_types(segment.forms)
    tags, offers = tag_past_emphasis(stages.tagger, segment, words)
    scene = Scene(lexicon.readings(words, tags), segment.glued)
    for position, tag in offers:
        scene.offer(position, lexicon.reading(words[position], tag))
    if segment.stand_ins:
        name_literals(scene, segment)
    return scene


class Run:
    """All the state of one parse. Making it runs the shallow parser and the locator."""

    def __init__(
        self,
        stages: Stages,
        segment: Segment,
        constraints: Constraints | None = None,
        scene: Scene | None = None,
    ) -> None:
        """`scene` is the segment's `tagged_scene`, if that has been made."""
        self.stages = stages
        self.segment = segment
        self.constraints = constraints
        self.scene = scene or tagged_scene(stages, segment)
        self.machine = Machine(stages.grammar.program, self.scene)
        is_guided = constraints and constraints.dependencies
        self.guide = constraints.guide(stages.grammar, self.machine) if constraints and is_guided else None
        # What is within reach does not depend on the tests, so a guided parse has the withheld offers too.
        self.chunker = Chunker(
            stages.grammar, stages.lexicon, self.machine, stages.options.preferences, bool(is_guided)
        )
        self.corrections, self.chunks, self.off_best = self.shallow_parse()
        self.lattice = self.chunks + self.off_best
        self._bracket(self.machine, self.lattice)

    def shallow_parse(self) -> tuple[list[tuple[int, int]], list[ParsePath], list[ParsePath]]:
        """The word rules that applied to the scene, its best chunks and its off-best ones."""
        grammar, lexicon, chunker = self.stages.grammar, self.stages.lexicon, self.chunker
        corrections = chunker.correct_words()
        if self.constraints:
            self.constraints.set_tags(self.scene, lexicon)
        chunks, off_best = chunker.chunk()
        # The locator reads the others too once a test has put one of them ahead, or a guide may want one.
        are_rivals = self.guide is not None
        for chunk in off_best:
            are_rivals = are_rivals or chunk.score > 0
        Locator(grammar.locator, self.machine).locate(chunks, off_best if are_rivals else [])
        return corrections, chunks, off_best

    def finish(self, offset: int = 0) -> Piece:
        """Search for a full parse, and failing that a robust one."""
        options, constraints, chunker = self.stages.options, self.constraints, self.chunker
        piece = Piece(
            offset, self.scene, self.corrections, self.chunks, self.off_best, chunker.judged, chunker.origins
        )
        attempt = self.attempt()
        parses = attempt.full_parses()
        if parses:
            best, ties = parses[0], 0.0
            for parse in parses:
                if parse.score == best.score and parse.merit == best.merit:
                    ties += parse.count
            piece.derivations, piece.ties = [best], int(min(MAX_TIES, ties))
            if options.n > 1 and not attempt.limited and attempt.guide is None:
                piece.derivations += self._next_best(best)
            piece.status = LIMIT if attempt.limited else FULL
        else:
            chart = self.chart(attempt)
            is_probe = constraints and constraints.dependencies and not constraints.are_pins
            stage = self.stages.last_resort if is_probe else self.stages.robust_stage
            piece.strategy, piece.derivations = stage.parse(
                chart, options.n if options.n_was_asked_for else 1
            )
            piece.status = LIMIT if attempt.limited else FAILED if piece.strategy == NONE else ROBUST
            piece.scene, piece.steps = chart.scene_of(piece.derivations[0]), chart.steps
        piece.steps += attempt.steps
        piece.guide = self.guide
        if options.keep_networks:
            piece.networks = attempt.cache
        if constraints and constraints.are_pins:
            piece.pinned_marks = constraints.marks(self.stages.grammar)
        return piece

    def attempt(self) -> Overlay:
        """The overlay parser, ready to search the lattice under any constraints."""
        options, constraints = self.stages.options, self.constraints
        if constraints is None or self.guide is None:
            overlay = self._overlay(options.prune, 1, options.max_steps)
            overlay.counts_scores = constraints is None or constraints.counts_scores
            return overlay
        overlay = self._overlay("safe", 1, options.max_steps * GUIDED_BUDGETS)
        overlay.guide = self.guide
        overlay.obeys_cuts = constraints.obeys_cuts
        self.scene.here = [facts | constraints.granted_facts for facts in self.scene.here]
        for chunk in self.lattice:
            self.guide.judge_chunk(chunk)
        return overlay

    def chart(self, attempt: Overlay) -> Chart:
        return Chart(self.stages.tools, attempt, self.chunks, self.lattice, self._wider_lattice)

    def _bracket(self, machine: Machine, lattice: list[ParsePath]) -> None:
        rules = self.stages.grammar.choices.bracketing
        if rules is not None:
            wanted = self.guide.heads if self.guide else None
            bracketer = Bracketer(rules, machine, self.stages.options.preferences, wanted)
            bracketer.settle_all(lattice)

    def _overlay(self, prune: str, keep: int, max_steps: int) -> Overlay:
        options, outlooks = self.stages.options, self.stages.grammar.outlooks[""]
        overlay = Overlay(outlooks, self.machine, self.lattice, prune, options.preferences, keep, max_steps)
        overlay.caching = options.caching
        return overlay

    def _next_best(self, best: ParsePath) -> list[ParsePath]:
        options = self.stages.options
        overlay = self._overlay(options.prune, options.n, options.max_steps)
        ranked = overlay.full_parses()
        if overlay.limited and options.n_was_asked_for:
            log.warning("the step budget ran out before %d parses of %r", options.n, self.segment.text[:40])
        # Under `paper` pruning the wider search can rank another parse first. The best stays the same.
        others = [parse for parse in ranked[: options.n] if not parse.is_like(best)]
        return [] if overlay.limited else others[: options.n - 1]

    def _wider_lattice(self, margins: int, every_reading: bool) -> tuple[Machine, list[ParsePath]]:
        """A scene of its own with the tags within some margins, and perhaps all that the lexicon has.

        Without those, the lattice is empty if the tagger has nothing to add.
        """
        grammar, lexicon, scene = self.stages.grammar, self.stages.lexicon, self.scene.copy()
        machine = Machine(grammar.program, scene)
        words = lexicon.word_types(self.segment.forms)
        offers = tag_past_emphasis(self.stages.tagger, self.segment, words, margins)[1]
        if every_reading:
            offers += [(n, tag) for n, word in enumerate(words) for tag in word.lemmas]
        for position, tag in offers:
            scene.offer(position, lexicon.reading(words[position], tag))
        name_literals(scene, self.segment)
        if not every_reading and scene.readings == self.scene.readings:
            return machine, []
        chunks, off_best = Chunker(
            grammar, lexicon, machine, self.stages.options.preferences, every_reading
        ).chunk()
        self._bracket(machine, chunks + off_best)
        return machine, chunks + off_best
