"""The sentences that a training command works on, with their gold trees where there are any."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from attrs import frozen

from rhparse.inputs.conllu import DEPREL, HEAD, ConlluSentence
from rhparse.inputs.segment import Segment
from rhparse.inputs.sources import InputOptions, Source, refuse
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Dependency
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.streams import read_sentences
from rhparse.pipeline.workers import batched, in_order
from rhparse.support.errors import RhparseError
from rhparse.support.garbage import rare_collections
from rhparse.support.progress import progress

Work = TypeVar("Work")
Result = TypeVar("Result")
SENTENCES_PER_BATCH = 50


@frozen
class Item:
    segment: Segment
    # One for each word, without relation subtypes, as LAS counts them.
    gold: list[Dependency] | None

    def correct(self, analysis: Analysis) -> int:
        return sum(map(analysis.meets, self.gold or ()))


def read_items(pipeline: Pipeline, sources: list[Source], options: InputOptions) -> list[Item]:
    items = [Item(segment, _gold(segment)) for segment in read_sentences(pipeline, sources, options, refuse)]
    if not items:
        raise RhparseError("the input holds no sentence")
    return items


def read_corpus(pipeline: Pipeline, files: list[tuple[str, str]], mode: str | None) -> list[Item]:
    """The same from the name and text of each file."""
    return read_items(pipeline, [Source(name, text) for name, text in files], InputOptions(mode))


def _gold(segment: Segment) -> list[Dependency] | None:
    if segment.rows is None or all(row[HEAD] == "_" for row in segment.rows):
        return None
    pairs = enumerate(zip(segment.rows, ConlluSentence(segment, segment.rows).heads(), strict=True), 1)
    return [Dependency(row[DEPREL].split(":")[0], head, n) for n, (row, head) in pairs]


def for_each(
    task: Callable[[Pipeline, Work], Result],
    items: Sequence[Work],
    pipeline: Pipeline,
    jobs: int,
    title: str,
) -> Iterator[Result]:
    batches = batched(items, SENTENCES_PER_BATCH)
    with progress(title, len(items)) as bar:
        for results in in_order(partial(_on_batch, task), batches, pipeline, jobs):
            bar.update(len(results))
            yield from results


def _on_batch(
    task: Callable[[Pipeline, Work], Result], pipeline: Pipeline, items: list[Work]
) -> list[Result]:
    with rare_collections():
        return [task(pipeline, item) for item in items]
