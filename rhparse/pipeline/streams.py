"""Runs a task on every sentence of some inputs, as they are read."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

from attrs import evolve

from rhparse.inputs.segment import Segment
from rhparse.inputs.sources import InputOptions, Report, Source
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.workers import in_order
from rhparse.support.errors import GrammarError, RhparseError
from rhparse.tokens.blocks import Block, Tally, read_blocks
from rhparse.tokens.modes import segments_of

Result = TypeVar("Result")


def read_sentences(
    pipeline: Pipeline, sources: list[Source], options: InputOptions, report: Report
) -> Iterator[Segment]:
    return segments_of(sources, options, pipeline.reader, report)


def for_each_sentence(
    task: Callable[[Pipeline, Segment], Result],
    pipeline: Pipeline,
    sources: list[Source],
    options: InputOptions,
    jobs: int,
    report: Report,
) -> Iterator[Result]:
    """The results in order, from `jobs` processes. An error in the task ends that source."""
    blocks, tally = read_blocks(sources, options, pipeline.reader, len(sources) > 1), Tally(report)
    for block, results in in_order(partial(on_block, partial(_one_by_one, task)), blocks, pipeline, jobs):
        if not tally.has_failed:
            yield from results
        tally.add(block)


def _one_by_one(
    task: Callable[[Pipeline, Segment], Result], pipeline: Pipeline, segments: Iterator[Segment]
) -> Iterator[Result]:
    return (task(pipeline, segment) for segment in segments)


def on_block(
    task: Callable[[Pipeline, Iterator[Segment]], Iterator[Result]], pipeline: Pipeline, block: Block
) -> tuple[Block, list[Result]]:
    """The block without its text, and the result for each sentence up to any failure."""
    results, failure = [], block.failure
    try:
        for result in task(pipeline, block.segments(pipeline.reader)):
            results.append(result)
    except GrammarError:
        raise
    except RhparseError as error:
        failure = error
    return evolve(block, passages=[], failure=failure), results
