"""The parser as programs use it."""

import os
from collections.abc import Iterable, Iterator

from rhparse.engine import DEFAULT_MAX_STEPS, DEFAULT_PRUNE, DEFAULT_ROBUST, Engine, Options
from rhparse.inputs.modes import read_segments
from rhparse.inputs.segment import Segment
from rhparse.inputs.text import TextReader
from rhparse.project import Project
from rhparse.sentence import Analysis, Sentence


class Pipeline:
    """Text in, analyses out."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self._reader = TextReader(engine.grammar, engine.lexicon)

    def segments(self, text: str, mode: str, name: str = "<text>") -> Iterator[Segment]:
        return read_segments(text, mode, name, self._reader)

    def analyse(self, segment: Segment) -> Analysis:
        return Analysis(self.engine, segment, self.engine.analyse(segment))


class Parser:
    """A compiled grammar with its options. Get one from `load`, and use it from one thread at a time."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline

    def parse(self, text: str, *, input: str = "text") -> list[Sentence]:
        """The sentences of a text. `input` is `text`, `lines`, `tokens` or `conllu`."""
        if not isinstance(text, str):
            raise TypeError(f"parse() takes a str, not {type(text).__name__}")
        return [Sentence(self._pipeline.analyse(segment)) for segment in self._pipeline.segments(text, input)]

    def pipe(self, texts: Iterable[str], *, input: str = "text") -> Iterator[list[Sentence]]:
        """The sentences of each text, in order."""
        if isinstance(texts, str):
            raise TypeError("pipe() takes several texts; use parse() for one")
        return (self.parse(text, input=input) for text in texts)


def load(
    project: str | os.PathLike[str] | None = None,
    *,
    tagger: str = "builtin",
    prune: str = DEFAULT_PRUNE,
    robust: str = DEFAULT_ROBUST,
    preferences: bool = True,
    max_steps: int = DEFAULT_MAX_STEPS,
    n: int = 1,
) -> Parser:
    """Load the built-in English, or a project. A project's Python tests are run, so load only your own."""
    options = Options(tagger, prune, robust, preferences, max_steps, n)
    return Parser(Pipeline(Engine(Project.open(project), options)))
