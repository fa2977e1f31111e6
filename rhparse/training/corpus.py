"""The sentences that a training command works on, with their gold trees where there are any."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from attrs import frozen

from rhparse.inputs.conllu import DEPREL, HEAD, read_conllu
from rhparse.inputs.segment import Segment
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Dependency
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.workers import batched, in_order
from rhparse.support.errors import RhparseError
from rhparse.support.garbage import rare_collections
from rhparse.support.progress import progress
from rhparse.tokens.modes import default_mode

Source = TypeVar("Source")
Result = TypeVar("Result")
SENTENCES_PER_BATCH = 50


@frozen
class Item:
    segment: Segment
    # One for each word, without relation subtypes, as LAS counts them.
    gold: list[Dependency] | None

    def correct(self, analysis: Analysis) -> int:
        return sum(map(analysis.meets, self.gold or ()))


def read_corpus(pipeline: Pipeline, files: list[tuple[str, str]], mode: str | None) -> list[Item]:
    items = []
    for name, text in files:
        if (mode or default_mode(name)) != "conllu":
            items += [Item(segment, None) for segment in pipeline.segments(text, mode or "text", name)]
            continue
        for sentence in read_conllu(text, name):
            gold = None
            if any(row[HEAD] != "_" for row in sentence.rows):
                pairs = enumerate(zip(sentence.rows, sentence.heads(), strict=True), 1)
                gold = [Dependency(row[DEPREL].split(":")[0], head, n) for n, (row, head) in pairs]
            items.append(Item(sentence.segment, gold))
    if not items:
        raise RhparseError("the input holds no sentence")
    return items


def for_each(
    task: Callable[[Pipeline, Source], Result],
    items: Sequence[Source],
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
    task: Callable[[Pipeline, Source], Result], pipeline: Pipeline, items: list[Source]
) -> list[Result]:
    with rare_collections():
        return [task(pipeline, item) for item in items]
