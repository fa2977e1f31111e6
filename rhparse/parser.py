"""The parser as programs use it."""

import os
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain

from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.workers import batched, in_order
from rhparse.project.folders import Project
from rhparse.sentence import Sentence, as_sentence
from rhparse.support.defaults import DEFAULT_MAX_STEPS, DEFAULT_PRUNE, DEFAULT_ROBUST

TEXTS_PER_BATCH = 16


class Parser:
    """A compiled grammar with its options. Get one from `load`. Threads can share it."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline

    def parse(self, text: str, *, input: str = "text") -> list[Sentence]:
        """The sentences of a text. `input` is `text`, `lines`, `tokens` or `conllu`."""
        return _parse(self._pipeline, text, input)

    def pipe(self, texts: Iterable[str], *, input: str = "text", jobs: int = 1) -> Iterator[list[Sentence]]:
        """The sentences of each text, in order, from `jobs` processes."""
        if isinstance(texts, str):
            raise TypeError("pipe() takes several texts; use parse() for one")
        batches = batched(texts, TEXTS_PER_BATCH if jobs > 1 else 1)
        return chain.from_iterable(in_order(partial(_parse_each, mode=input), batches, self._pipeline, jobs))


def _parse(pipeline: Pipeline, text: str, mode: str) -> list[Sentence]:
    if not isinstance(text, str):
        raise TypeError(f"a text is a str, not {type(text).__name__}")
    return [as_sentence(pipeline.analyse(segment)) for segment in pipeline.segments(text, mode)]


def _parse_each(pipeline: Pipeline, texts: list[str], mode: str) -> list[list[Sentence]]:
    return [_parse(pipeline, text, mode) for text in texts]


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
    return Parser(Pipeline(Project.open(project), options))
