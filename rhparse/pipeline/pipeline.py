"""A loaded project: text in, analyses out."""

from collections.abc import Iterable, Iterator

from attrs import evolve

from rhparse.core.encodings import MAX_TOKENS
from rhparse.dsl.compiler import Grammar
from rhparse.inputs.segment import Segment
from rhparse.lexicon.lexicon import Lexicon
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints
from rhparse.pipeline.options import Options
from rhparse.pipeline.pins import Pins
from rhparse.pipeline.run import Run, tagged_scene
from rhparse.pipeline.stages import Stages, load_stages
from rhparse.project.folders import Project
from rhparse.robust.strategies import Cascade
from rhparse.support.batches import in_batches
from rhparse.support.files import log
from rhparse.tokens.modes import read_segments
from rhparse.tokens.sentences import TextReader

# An over-long sentence is parsed in pieces of this many tokens. Longer ones would only take longer.
PIECE_TOKENS = 100
# Each stage takes about this many words in a row, while its tables are in the processor's cache.
BATCH_WORDS = 1000


class Pipeline:
    """It never changes once it is made, so any number of threads can use it."""

    def __init__(
        self,
        project: Project,
        options: Options,
        grammar: Grammar | None = None,
        like: "Pipeline | None" = None,
    ) -> None:
        """`like` is a pipeline of the same project that cuts text the same way. Its models are shared."""
        self.project = project
        self.grammar = grammar or project.compile()
        self.stages: Stages = load_stages(project, options, self.grammar, like.stages if like else None)
        self.reader: TextReader = like.reader if like else TextReader(self.grammar, self.lexicon)
        self.pins = Pins(self.grammar)

    @property
    def options(self) -> Options:
        return self.stages.options

    @property
    def lexicon(self) -> Lexicon:
        return self.stages.lexicon

    def using(self, strategies: str) -> "Pipeline":
        """The same with these robust strategies, if any are named."""
        if not strategies:
            return self
        other = object.__new__(Pipeline)
        vars(other).update(vars(self))
        cascade = Cascade(strategies, self.stages.tools)
        other.stages = evolve(
            self.stages, options=evolve(self.options, robust=strategies), robust_stage=cascade
        )
        return other

    def segments(self, text: str, mode: str, name: str = "<text>", first_line: int = 1) -> Iterator[Segment]:
        return read_segments(text, mode, name, self.reader, first_line)

    def analyse(self, segment: Segment) -> Analysis:
        """The best parse that the project's pins allow."""
        pins = self.pins.of(segment.words)
        if not pins:
            return self.steer(segment, None)
        constraints = self.pins.constraints(pins, segment.words)
        analysis = self.steer(segment, constraints)
        # Imposing one can move another, so go round until they all stand.
        for _ in constraints.dependencies if analysis.has_tree else ():
            for wanted in constraints.dependencies:
                if not analysis.meets(wanted):
                    analysis.impose(wanted)
        for wanted in dict.fromkeys(analysis.imposed) if not pins[0].is_known_failure else ():
            message = "%s: the grammar cannot meet the pin %s; it is imposed on the dependencies alone"
            log.warning(message, pins[0].node.place, wanted.written(segment.words))
        return analysis

    def analyse_each(self, segments: Iterable[Segment]) -> Iterator[Analysis]:
        """`analyse` for many sentences, and faster. All before a faulty one come out before its error."""
        for batch in in_batches(segments, lambda segment: len(segment.words), BATCH_WORDS):
            try:
                analyses: Iterable[Analysis] = self._by_stage(batch)
            except Exception:
                analyses = map(self.analyse, batch)
            yield from analyses

    def _by_stage(self, segments: list[Segment]) -> list[Analysis]:
        stages = self.stages
        usual = [each for each in segments if not (_is_too_long(each) or self.pins.of(each.words))]
        scenes = [tagged_scene(stages, segment) for segment in usual]
        runs = [Run(stages, segment, None, scene) for segment, scene in zip(usual, scenes, strict=True)]
        done = {id(run.segment): Analysis(stages, run.segment, [run.finish()]) for run in runs}
        return [done.get(id(segment)) or self.analyse(segment) for segment in segments]

    def steer(self, segment: Segment, constraints: Constraints | None) -> Analysis:
        """The best parse among those that meet most of the constraints. Pins play no part."""
        length = len(segment.words)
        if not _is_too_long(segment):
            analysis = Analysis(self.stages, segment, [Run(self.stages, segment, constraints).finish()])
            if constraints:
                analysis.wanted = constraints.dependencies
            return analysis
        if segment.part_number <= 1:
            log.warning(
                "a sentence of more than %d tokens is parsed in pieces: %r", MAX_TOKENS, segment.text[:40]
            )
        pieces = [
            Run(self.stages, segment.part(start, start + PIECE_TOKENS)).finish(start)
            for start in range(0, length, PIECE_TOKENS)
        ]
        return Analysis(self.stages, segment, pieces)

    def __reduce__(self) -> tuple[object, ...]:
        return Pipeline, (self.project, self.options)


def _is_too_long(segment: Segment) -> bool:
    return len(segment.words) > MAX_TOKENS or segment.part_number > 0
