"""Takes one sentence through the stages, from words to a derivation."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from attrs import define, frozen

from rhparse.constraints import Constraints
from rhparse.core.machine import Machine
from rhparse.core.paths import MAX_TOKENS, Path
from rhparse.core.scene import Scene
from rhparse.defaults import DEFAULT_MAX_STEPS, DEFAULT_PRUNE, DEFAULT_ROBUST
from rhparse.dsl.compiler import Grammar
from rhparse.errors import RhparseError
from rhparse.files import log
from rhparse.inputs.segment import Segment
from rhparse.locator import Locator
from rhparse.overlay.control import Overlay
from rhparse.overlay.pruning import MODES
from rhparse.pins import Pins
from rhparse.project import Project
from rhparse.robust.chart import Chart, Tools
from rhparse.robust.model import MODEL_FILE, ModelFile
from rhparse.robust.strategies import LAST_RESORT, NONE, Cascade
from rhparse.shallow.chunker import Chunker
from rhparse.shallow.derived import LEXICON_FILE, read_derived_lexicon
from rhparse.shallow.lexicon import Lexicon
from rhparse.shallow.taggers import Tagger, make_tagger
from rhparse.trees.dependencies import Converter
from rhparse.trees.enhanced import Enhancer
from rhparse.trees.labels import Labeller

FULL, ROBUST, LIMIT, FAILED = "full", "robust", "limit", "failed"
# An over-long sentence is parsed in pieces of this many tokens. Longer ones would only take longer.
PIECE_TOKENS = 100
MAX_COUNT = 10**15
# A guided parse can merge fewer paths, and so gets this many step budgets.
GUIDED_BUDGETS = 3


@frozen
class Options:
    tagger: str = "builtin"
    prune: str = DEFAULT_PRUNE
    robust: str = DEFAULT_ROBUST
    preferences: bool = True
    max_steps: int = DEFAULT_MAX_STEPS
    n: int = 1
    # Output networks take much memory, so a sentence keeps them only on request.
    keep_networks: bool = False
    # False where the rivals are only for a command's own use, and their absence is worth no warning.
    n_was_asked_for: bool = True

    def __attrs_post_init__(self) -> None:
        if self.prune not in MODES:
            raise RhparseError(f"unknown prune mode '{self.prune}'. Use one of: {', '.join(MODES)}.")
        if not (1 <= self.max_steps <= MAX_COUNT and 1 <= self.n <= 10**6):
            raise RhparseError("the step budget and the number of parses must be from 1 to 10^15 and 10^6")


@define
class Piece:
    """The analysis of a sentence, or of one stretch of a sentence that is too long."""

    offset: int
    scene: Scene
    # (rule number, position) for each word rule that applied.
    corrections: list[tuple[int, int]]
    chunks: list[Path]
    off_best_chunks: list[Path]
    # The best derivation first.
    derivations: list[Path]
    status: str
    ties: int
    steps: int
    networks: list[list[Path] | None]
    # The robust strategy that gave the derivations.
    strategy: str


class Engine:
    def __init__(
        self, project: Project, options: Options, grammar: Grammar | None = None, like: "Engine | None" = None
    ) -> None:
        """`like` is an engine of the same project, whose derived lexicon and tagger are shared."""
        self.project = project
        self.options = options
        self.grammar = grammar = grammar or project.compile()
        self.lexicon: Lexicon = Lexicon(
            grammar, like.lexicon.derived if like else read_derived_lexicon(project.find(LEXICON_FILE))
        )
        self.machine = machine = Machine(grammar.program)
        self.tagger: Tagger = (
            like.tagger if like else make_tagger(options.tagger, project, grammar, self.lexicon)
        )
        self.chunker = Chunker(grammar.shallow, self.lexicon, machine, grammar.symbols.content_functions)
        self.locator = Locator(grammar.locator, machine)
        self.overlay = Overlay(grammar, machine, options.prune, options.preferences, 1)
        self.n_best = Overlay(grammar, machine, options.prune, options.preferences, options.n)
        self.guided = Overlay(grammar, machine, "safe", options.preferences, 1)
        self.converter = Converter(grammar, machine)
        self.labeller = Labeller(grammar)
        self.enhancer = Enhancer(grammar)
        self.pins = Pins(grammar)
        models: ModelFile = like.tools.models if like else ModelFile(project.find(MODEL_FILE))
        self.tools: Tools = Tools(grammar, machine, options.preferences, options.max_steps, models)
        self.robust_stage = Cascade(options.robust, self.tools)
        self._last_resort = Cascade(LAST_RESORT, self.tools)

    def analyse(self, segment: Segment, constraints: Constraints | None = None) -> list[Piece]:
        length = len(segment.words)
        if length <= MAX_TOKENS and not segment.part_number:
            return [self._analyse(segment, 0, constraints)]
        if segment.part_number <= 1:
            log.warning(
                "a sentence of more than %d tokens is parsed in pieces: %r", MAX_TOKENS, segment.text[:40]
            )
        starts = range(0, length, PIECE_TOKENS)
        return [self._analyse(segment.part(start, start + PIECE_TOKENS), start, None) for start in starts]

    @contextmanager
    def using(self, strategies: str) -> Iterator[None]:
        """Use these robust strategies for a while, if any are named."""
        usual = self.robust_stage
        self.robust_stage = Cascade(strategies, self.tools) if strategies else usual
        try:
            yield
        finally:
            self.robust_stage = usual

    def set_scene(self, segment: Segment) -> Scene:
        """Look the words up and tag them."""
        lexicon = self.lexicon
        words = lexicon.word_types(segment.words)
        tags, offers = self.tagger.tag(segment, words)
        scene = self.machine.scene = Scene(lexicon.readings(words, tags), segment.glued)
        for position, tag in offers:
            scene.offer(position, lexicon.reading(words[position], tag))
        return scene

    def shallow_parse(
        self, constraints: Constraints | None
    ) -> tuple[list[tuple[int, int]], list[Path], list[Path]]:
        """The word rules that applied to the scene, its best chunks and its off-best ones."""
        corrections = self.chunker.correct_words()
        if constraints:
            constraints.set_tags(self.machine.scene, self.lexicon)
        chunks, off_best = self.chunker.chunk()
        self.locator.locate(chunks)
        return corrections, chunks, off_best

    def _analyse(self, segment: Segment, offset: int, constraints: Constraints | None) -> Piece:
        overlay, options = self.overlay, self.options
        scene = self.set_scene(segment)
        corrections, chunks, off_best = self.shallow_parse(constraints)
        lattice = chunks + off_best
        if constraints and constraints.dependencies:
            overlay = self._steered(constraints, lattice)
        parses = self.full_parses(overlay, lattice)
        status, strategy, steps = LIMIT if overlay.limited else FULL, "", 0
        if parses:
            best = parses[0]
            tied = (parse for parse in parses if parse.score == best.score and parse.merit == best.merit)
            derivations, ties = [best], min(MAX_COUNT, sum(int(parse.count) for parse in tied))
            if options.n > 1 and status == FULL and overlay is self.overlay:
                derivations += self._next_best(best, segment, lattice)
        else:
            chart = self.chart(overlay, segment, chunks, off_best)
            is_probe = constraints and constraints.dependencies and not constraints.are_pins
            stage = self._last_resort if is_probe else self.robust_stage
            strategy, derivations = stage.parse(chart, options.n if options.n_was_asked_for else 1)
            status = LIMIT if overlay.limited else FAILED if strategy == NONE else ROBUST
            scene, ties, steps = self.machine.scene, 0, chart.steps
        networks = overlay.cache if options.keep_networks else []
        steps += overlay.steps
        return Piece(
            offset, scene, corrections, chunks, off_best, derivations, status, ties, steps, networks, strategy
        )

    def chart(self, attempt: Overlay, segment: Segment, chunks: list[Path], off_best: list[Path]) -> Chart:
        return Chart(self.tools, attempt, chunks, chunks + off_best, partial(self._wider_lattice, segment))

    def _wider_lattice(self, segment: Segment, margins: int, every_reading: bool) -> list[Path]:
        """With the tags within some margins, and perhaps all that the lexicon has.

        Without those, it is empty if the tagger has nothing to add.
        """
        usual = self.machine.scene
        scene = self.machine.scene = usual.copy()
        words = self.lexicon.word_types(segment.words)
        offers = self.tagger.tag(segment, words, margins)[1]
        if every_reading:
            offers += [(n, tag) for n, word in enumerate(words) for tag in word.lemmas]
        for position, tag in offers:
            scene.offer(position, self.lexicon.reading(words[position], tag))
        if not every_reading and scene.readings == usual.readings:
            return []
        chunks, off_best = self.chunker.chunk()
        return chunks + off_best

    def _steered(self, constraints: Constraints, lattice: list[Path]) -> Overlay:
        overlay, scene = self.guided, self.machine.scene
        overlay.guide = guide = constraints.guide(self.grammar, self.machine)
        overlay.obeys_cuts = constraints.obeys_cuts
        scene.here = [facts | constraints.granted_facts for facts in scene.here]
        for chunk in lattice:
            guide.judge_chunk(chunk)
        return overlay

    def _next_best(self, best: Path, segment: Segment, lattice: list[Path]) -> list[Path]:
        ranked = self.full_parses(self.n_best, lattice)
        if self.n_best.limited and self.options.n_was_asked_for:
            log.warning("the step budget ran out before %d parses of %r", self.options.n, segment.text[:40])
        # Under `paper` pruning the wider search can rank another parse first. The best stays the same.
        others = [parse for parse in ranked[: self.options.n] if not parse.is_like(best)]
        return [] if self.n_best.limited else others[: self.options.n - 1]

    def full_parses(self, overlay: Overlay, lattice: list[Path]) -> list[Path]:
        """The root's paths that span the sentence, best first."""
        overlay.begin(lattice, self.options.max_steps * (GUIDED_BUDGETS if overlay.guide else 1))
        return overlay.full_parses()
