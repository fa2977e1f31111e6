"""Runs a task over batches of work in several processes, keeping their order."""

import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import islice
from typing import TypeVar

from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import RhparseError

Item = TypeVar("Item")
Result = TypeVar("Result")

# Each worker has this many batches waiting, so that input is read no faster than it is parsed.
BATCHES_AHEAD = 3
CAN_FORK = sys.platform == "linux"

_worker_pipeline: Pipeline


def batched(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def in_order(
    task: Callable[[Pipeline, Item], Result], items: Iterable[Item], pipeline: Pipeline, jobs: int
) -> Iterator[Result]:
    if jobs < 1:
        raise RhparseError("the number of jobs must be 1 or more")
    if jobs == 1:
        return (task(pipeline, item) for item in items)
    return _from_workers(task, iter(items), pipeline, jobs)


def _from_workers(
    task: Callable[[Pipeline, Item], Result], items: Iterator[Item], pipeline: Pipeline, jobs: int
) -> Iterator[Result]:
    # A forked worker shares the loaded grammar. Elsewhere it opens the project again.
    context = multiprocessing.get_context("fork" if CAN_FORK else "spawn")
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (pipeline,))
    try:
        yield from results_in_order(lambda item: pool.submit(_run, task, item), items, BATCHES_AHEAD * jobs)
    except BrokenProcessPool:
        raise RhparseError(
            "a worker process died, perhaps for lack of memory; the output is incomplete"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def results_in_order(
    submit: Callable[[Item], "Future[Result]"], items: Iterable[Item], window: int
) -> Iterator[Result]:
    pending: deque[Future[Result]] = deque()
    for item in items:
        pending.append(submit(item))
        while pending and (len(pending) > window or pending[0].done()):
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


def _start_worker(pipeline: Pipeline) -> None:
    global _worker_pipeline
    _worker_pipeline = pipeline
    # Ctrl-C is for the parent to deal with.
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _run(task: Callable[[Pipeline, Item], Result], item: Item) -> Result:
    return task(_worker_pipeline, item)
