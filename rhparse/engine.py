"""Takes one sentence through the stages, from words to a derivation."""

from functools import cmp_to_key

from attrs import frozen

from rhparse.core.machine import Machine
from rhparse.core.paths import MAX_TOKENS, Path
from rhparse.core.scene import Scene
from rhparse.dsl.compiler import Grammar
from rhparse.errors import RhparseError
from rhparse.files import log
from rhparse.inputs.segment import Segment
from rhparse.locator import Locator
from rhparse.overlay.control import Overlay
from rhparse.overlay.pruning import MODES, precedes
from rhparse.project import Project
from rhparse.robust.shortest_path import shortest_path
from rhparse.shallow.chunker import Chunker
from rhparse.shallow.derived import LEXICON_FILE, DerivedLexicon
from rhparse.shallow.lexicon import Lexicon
from rhparse.shallow.taggers import make_tagger
from rhparse.trees.dependencies import Converter
from rhparse.trees.labels import Labeller

FULL, ROBUST, LIMIT = "full", "robust", "limit"
DEFAULT_PRUNE = "safe"
DEFAULT_ROBUST = "shortest-path"
DEFAULT_MAX_STEPS = 1_000_000
MAX_COUNT = 10**15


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

    def __attrs_post_init__(self) -> None:
        if self.prune not in MODES:
            raise RhparseError(f"unknown prune mode '{self.prune}'. Use one of: {', '.join(MODES)}.")
        if self.robust != DEFAULT_ROBUST:
            raise RhparseError(f"unknown robust strategy '{self.robust}'. Use {DEFAULT_ROBUST}.")
        if not (1 <= self.max_steps <= MAX_COUNT and 1 <= self.n <= 10**6):
            raise RhparseError("the step budget and the number of parses must be from 1 to 10^15 and 10^6")


@frozen
class Piece:
    """The analysis of a sentence, or of one stretch of a sentence that is too long."""

    offset: int
    scene: Scene
    chunks: list[Path]
    off_best_chunks: list[Path]
    # The best derivation first.
    derivations: list[Path]
    status: str
    ties: int
    steps: int
    networks: list[list[Path] | None]


class Engine:
    def __init__(self, project: Project, options: Options, grammar: Grammar | None = None) -> None:
        self.project = project
        self.options = options
        self.grammar = grammar = grammar or project.compile()
        self.lexicon = Lexicon(grammar, DerivedLexicon.read(project.find(LEXICON_FILE)))
        self.machine = machine = Machine(grammar.program)
        self.tagger = make_tagger(options.tagger, project, grammar, self.lexicon)
        self.chunker = Chunker(grammar.shallow, self.lexicon, machine, grammar.symbols.content_functions)
        self.locator = Locator(grammar.locator, machine)
        self.overlay = Overlay(grammar, machine, options.prune, options.preferences, 1)
        self.n_best = Overlay(grammar, machine, options.prune, options.preferences, options.n)
        self.converter = Converter(grammar, machine)
        self.labeller = Labeller(grammar)

    def analyse(self, segment: Segment) -> list[Piece]:
        length = len(segment.words)
        if length <= MAX_TOKENS:
            return [self._analyse(segment, 0)]
        log.warning(
            "a sentence of %d tokens is parsed in pieces of %d: %r", length, MAX_TOKENS, segment.text[:40]
        )
        starts = range(0, length, MAX_TOKENS)
        return [self._analyse(segment.part(start, start + MAX_TOKENS), start) for start in starts]

    def set_scene(self, segment: Segment) -> Scene:
        """Look the words up and tag them."""
        lexicon = self.lexicon
        words = [lexicon.word_type(word) for word in segment.words]
        tags, offers = self.tagger.tag(segment, words)
        scene = Scene(
            [lexicon.reading(word, tag) for word, tag in zip(words, tags, strict=True)], segment.glued
        )
        for position, tag in offers:
            scene.offer(position, lexicon.reading(words[position], tag))
        self.machine.scene = scene
        return scene

    def _analyse(self, segment: Segment, offset: int) -> Piece:
        overlay, options = self.overlay, self.options
        scene = self.set_scene(segment)
        chunks, off_best = self.chunker.chunk()
        self.locator.locate(chunks)
        lattice = chunks + off_best
        parses = self.full_parses(overlay, lattice)
        status = LIMIT if overlay.limited else FULL if parses else ROBUST
        steps = overlay.steps
        if parses:
            ties = min(MAX_COUNT, sum(int(parse.count) for parse in parses if parse.score == parses[0].score))
            derivations = parses[:1]
            if options.n > 1 and status == FULL:
                ranked = self.full_parses(self.n_best, lattice)
                if self.n_best.limited:
                    log.warning(
                        "the step budget ran out before %d parses of %r", options.n, segment.text[:40]
                    )
                else:
                    derivations = ranked[: options.n]
        else:
            # The fragments have a budget of their own.
            overlay.max_steps = steps + options.max_steps
            derivations, ties = [shortest_path(self.grammar, overlay, lattice)], 0
            status = LIMIT if overlay.limited else status
        networks = overlay.cache if options.keep_networks else []
        return Piece(offset, scene, chunks, off_best, derivations, status, ties, overlay.steps, networks)

    def full_parses(self, overlay: Overlay, lattice: list[Path]) -> list[Path]:
        """The root's paths that span the sentence, best first."""
        overlay.begin(lattice, self.options.max_steps)
        spanning = [path for path in overlay.invoke(self.grammar.root, 0, 0) if path.end == overlay.length]
        return sorted(spanning, key=_BEST_FIRST)


def _compare(one: Path, other: Path) -> int:
    return -1 if precedes(one, other) else 1


_BEST_FIRST = cmp_to_key(_compare)
