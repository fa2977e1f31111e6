"""Text in, analyses out."""

from collections.abc import Iterator

from rhparse.analysis import Analysis
from rhparse.constraints import Constraints
from rhparse.engine import Engine, Options
from rhparse.files import log
from rhparse.inputs.modes import read_segments
from rhparse.inputs.segment import Segment
from rhparse.inputs.text import TextReader
from rhparse.project import Project


class Pipeline:
    def __init__(self, engine: Engine, like: "Pipeline | None" = None) -> None:
        """`like` is a pipeline that cuts text the same way, whose reader is shared."""
        self.engine = engine
        self.reader: TextReader = like.reader if like else TextReader(engine.grammar, engine.lexicon)

    def segments(self, text: str, mode: str, name: str = "<text>", first_line: int = 1) -> Iterator[Segment]:
        return read_segments(text, mode, name, self.reader, first_line)

    def analyse(self, segment: Segment) -> Analysis:
        """The best parse that the project's pins allow."""
        pins = self.engine.pins.of(segment.words)
        if not pins:
            return self.steer(segment, None)
        constraints = self.engine.pins.constraints(pins, segment.words)
        analysis = self.steer(segment, constraints)
        # Imposing one can move another, so go round until they all stand.
        for _ in constraints.dependencies if analysis.has_tree else ():
            for wanted in constraints.dependencies:
                if not analysis.meets(wanted):
                    analysis.impose(wanted)
        for wanted in dict.fromkeys(analysis.imposed):
            message = "%s: the grammar cannot meet the pin %s; it is imposed on the dependencies alone"
            log.warning(message, pins[0].node.place, wanted.written(segment.words))
        return analysis

    def steer(self, segment: Segment, constraints: Constraints | None) -> Analysis:
        """The best parse among those that meet most of the constraints. Pins play no part."""
        return Analysis(self.engine, segment, self.engine.analyse(segment, constraints))

    def __reduce__(self) -> tuple[object, ...]:
        return _reopen, (self.engine.project, self.engine.options)


def _reopen(project: Project, options: Options) -> Pipeline:
    return Pipeline(Engine(project, options))
