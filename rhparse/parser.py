"""The parser as programs use it."""

import os
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, islice

from rhparse.inputs.modes import DEFAULT_FIELD, DEFAULT_ID_FIELD, PLAIN_MODES
from rhparse.inputs.segment import Segment
from rhparse.inputs.sources import InputOptions, sources_of
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.streams import read_sentences
from rhparse.pipeline.workers import batched, in_order
from rhparse.project.folders import Project
from rhparse.sentence import Sentence, as_sentence
from rhparse.support.defaults import DEFAULT_MAX_STEPS, DEFAULT_PRUNE, DEFAULT_ROBUST
from rhparse.support.errors import RhparseError
from rhparse.support.files import log
from rhparse.support.garbage import rare_collections

TEXTS_PER_BATCH = 16
MAX_TEXTS_AHEAD, CHARACTERS_AHEAD = 200, 4000


class Parser:
    """A compiled grammar with its options. Get one from `load`. Threads can share it."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline

    def parse(
        self,
        text: str | os.PathLike[str],
        *,
        input: str | None = None,
        field: str = DEFAULT_FIELD,
        id_field: str = DEFAULT_ID_FIELD,
        encoding: str | None = None,
    ) -> list[Sentence]:
        """The sentences of a text, or of the file or folder that a `Path` names. `input` is as `--input`.

        A bad record or file is logged and passed over, unless nothing at all can be read.
        """
        return _parse(self._pipeline, text, InputOptions(input, encoding, field, id_field))

    def pipe(
        self,
        texts: Iterable[str | os.PathLike[str]],
        *,
        input: str | None = None,
        field: str = DEFAULT_FIELD,
        id_field: str = DEFAULT_ID_FIELD,
        encoding: str | None = None,
        jobs: int = 1,
    ) -> Iterator[list[Sentence]]:
        """The sentences of each text, in order, from `jobs` processes."""
        if isinstance(texts, str):
            raise TypeError("pipe() takes several texts; use parse() for one")
        options = InputOptions(input, encoding, field, id_field)
        if jobs == 1 and isinstance(texts, list | tuple):
            return _parse_ahead(self._pipeline, texts, options)
        # The next text of an iterator may depend on this one's result, so one process does not read ahead.
        batches = batched(texts, TEXTS_PER_BATCH if jobs > 1 else 1)
        task = partial(_parse_each, options=options)
        return chain.from_iterable(in_order(task, batches, self._pipeline, jobs))


def _parse(pipeline: Pipeline, text: str | os.PathLike[str], options: InputOptions) -> list[Sentence]:
    mode = options.mode or "text"
    if isinstance(text, str) and mode in PLAIN_MODES:
        return _sentences(pipeline, pipeline.segments(text, mode))
    if not isinstance(text, str | os.PathLike):
        raise TypeError(f"a text is a str or a Path, not {type(text).__name__}")
    sources = sources_of([], text) if isinstance(text, str) else sources_of([text])
    errors: list[RhparseError] = []
    segments = read_sentences(pipeline, sources, options, errors.append)
    sentences = _sentences(pipeline, segments)
    if errors and not sentences:
        raise errors[0]
    for error in errors:
        log.warning("%s", error)
    return sentences


def _sentences(pipeline: Pipeline, segments: Iterable[Segment]) -> list[Sentence]:
    with rare_collections():
        return list(map(as_sentence, pipeline.analyse_each(segments)))


def _parse_ahead(
    pipeline: Pipeline, texts: Sequence[str | os.PathLike[str]], options: InputOptions
) -> Iterator[list[Sentence]]:
    """Short texts are parsed several at a time, which is faster. Each error comes at its own text."""
    mode, done = options.mode or "text", 0
    while done < len(texts):
        batch, size = [], 0
        for text in texts[done : done + MAX_TEXTS_AHEAD] if mode in PLAIN_MODES else ():
            if not isinstance(text, str) or (size := size + len(text)) > CHARACTERS_AHEAD:
                break
            batch.append(text)
        ready = _parse_together(pipeline, batch, mode) if len(batch) > 1 else deque()
        for text in texts[done : done + max(1, len(batch))]:
            # A result that is still held here would keep the cycle collector busy.
            yield ready.popleft() if ready else _parse(pipeline, text, options)
            done += 1


def _parse_together(pipeline: Pipeline, texts: list[str], mode: str) -> deque[list[Sentence]]:
    """Nothing, if any of them is faulty."""
    with suppress(RhparseError), rare_collections():
        segments = [list(pipeline.segments(text, mode)) for text in texts]
        sentences = map(as_sentence, pipeline.analyse_each(chain.from_iterable(segments)))
        return deque([list(islice(sentences, len(each))) for each in segments])
    return deque()


def _parse_each(
    pipeline: Pipeline, texts: list[str | os.PathLike[str]], options: InputOptions
) -> list[list[Sentence]]:
    return [_parse(pipeline, text, options) for text in texts]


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
