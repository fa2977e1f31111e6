"""Parses files on a Dask cluster, one output file for each.

The client reads and writes the files and sends the project along, so workers need only rhparse itself.
"""

import pickle
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from pathlib import Path
from time import monotonic
from typing import Any

from attrs import frozen

from rhparse.batch.job import Collector, Rendered
from rhparse.batch.shipment import Shipment, code_digest, pack, portable_task
from rhparse.inputs.sources import InputOptions, Report, Source
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.workers import BATCHES_AHEAD
from rhparse.support.errors import RhparseError
from rhparse.support.files import STANDARD_INPUT, atomic_write, log, make_folder, read_text
from rhparse.support.progress import progress
from rhparse.tokens.blocks import Block, read_blocks

SETTINGS_FILE = ".rhparse-job"
CONNECT_SECONDS = 10
# How often a client that is waiting for a result looks whether there are any workers.
POLL_SECONDS = 1


@frozen
class Cluster:
    address: str
    # How long to wait while it has no workers.
    wait_seconds: float


def output_files(
    sources: list[Source], named: list[str], folder: Path, format_name: str
) -> dict[Source, Path]:
    """A file that was found in a folder keeps its path below that folder."""
    folders = [Path(name) for name in named if Path(name).is_dir()]
    taken: dict[Path, Source] = {}
    for source in sources:
        if source.name == STANDARD_INPUT:
            raise RhparseError("--scheduler needs files, and cannot read standard input")
        path = Path(source.name)
        top = next(
            (each for each in folders if each in path.parents and source.name not in named), path.parent
        )
        target = folder / f"{path.relative_to(top)}.{format_name}"
        if target in taken:
            raise RhparseError(
                f"{taken[target].name} and {source.name} would both be written to {target}; rename one"
            )
        taken[target] = source
    return {source: target for target, source in taken.items()}


def parse_on_cluster(
    pipeline: Pipeline,
    targets: dict[Source, Path],
    options: InputOptions,
    format_name: str,
    folder: Path,
    cluster: Cluster,
    report: Report,
) -> None:
    """Files that are finished are skipped."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise RhparseError(
            "--scheduler needs Dask. Install it beside rhparse: pip install distributed"
        ) from None
    shipment = pack(pipeline)
    settings = (
        shipment.digest,
        str(options.mode),
        options.encoding,
        options.field,
        options.id_field,
        format_name,
    )
    _claim_folder(folder, f"{settings!a}\n")
    waiting = [source for source, target in targets.items() if not _is_finished(Path(source.name), target)]
    if skipped := len(targets) - len(waiting):
        log.warning("%d of %d files are finished already, and are skipped", skipped, len(targets))
    try:
        with Client(cluster.address, timeout=CONNECT_SECONDS, set_as_default=False) as client:  # type: ignore[no-untyped-call]
            blocks = read_blocks(waiting, options, pipeline.reader, False)
            results = _Job(client, cluster, shipment).results(blocks, format_name)
            with progress("Parsing", len(waiting), " files") as bar:
                for source in waiting:
                    _write_file(results, targets[source], Collector(format_name, report))
                    bar.update()
    except (OSError, ValueError, RuntimeError, KilledWorker, CancelledError) as error:
        raise RhparseError(
            f"the cluster at {cluster.address} failed: {error}. Run again to finish the rest."
        ) from None


class _Job:
    def __init__(self, client: Any, cluster: Cluster, shipment: Shipment) -> None:
        self._client = client
        self._cluster = cluster
        # As the result of a task, the project is sent once, and is made again if its worker dies.
        self._shipped = client.submit(bytes, pickle.dumps(shipment), key=f"rhparse-project-{shipment.digest}")
        self._thread_count = self._count_threads()

    def results(self, blocks: Iterable[Block], format_name: str) -> Iterator[Rendered]:
        task = portable_task()
        pending: deque[Any] = deque()
        for block in blocks:
            request = pickle.dumps((block, format_name))
            pending.append(self._client.submit(task, code_digest(), self._shipped, request, pure=False))
            while pending and (
                len(pending) > BATCHES_AHEAD * max(2, self._thread_count) or pending[0].done()
            ):
                yield self._result(pending.popleft())
        while pending:
            yield self._result(pending.popleft())

    def _result(self, future: Any) -> Rendered:
        answer = self._wait_for(future)
        if isinstance(answer, str):
            workers = ", ".join(self._client.who_has([future]).get(future.key, ()))
            raise RhparseError(f"the worker {workers} {answer}; install the same one everywhere")
        result: Rendered | RhparseError = pickle.loads(answer)
        if isinstance(result, RhparseError):
            raise result
        return result

    def _wait_for(self, future: Any) -> Any:
        address, seconds, deadline = self._cluster.address, self._cluster.wait_seconds, None
        while True:
            with suppress(TimeoutError):
                return future.result(timeout=POLL_SECONDS)
            self._thread_count = self._count_threads()
            if self._thread_count:
                deadline = None
            elif deadline is None:
                log.warning("the cluster at %s has no workers; waiting %g seconds for one", address, seconds)
                deadline = monotonic() + seconds
            elif monotonic() >= deadline:
                raise RhparseError(
                    f"the cluster at {address} has no workers. Start one with `dask worker {address}`, "
                    "or give them longer with --wait SECONDS."
                )

    def _count_threads(self) -> int:
        return int(sum(self._client.nthreads().values()))


def _write_file(results: Iterator[Rendered], target: Path, collector: Collector) -> None:
    make_folder(target.parent)
    with suppress(_Incomplete), atomic_write(target) as stream:
        has_bad_records = False
        for block, sentences in results:
            stream.write(collector.text_of(block, sentences))
            has_bad_records = has_bad_records or bool(block.bad_records)
            if block.ends_source:
                break
        if not collector.whole_count or (has_bad_records and not collector.sentence_count):
            raise _Incomplete


class _Incomplete(Exception):
    """A file that exists counts as finished, so half of one must not be left."""


def _claim_folder(folder: Path, settings: str) -> None:
    file = make_folder(folder) / SETTINGS_FILE
    has_output = any(not entry.name.startswith(".") for entry in folder.iterdir())
    if has_output and file.exists() and read_text(file) != settings:
        raise RhparseError(
            f"{folder} holds the output of other rules or options, or of another version of rhparse. "
            "Name another folder."
        )
    with atomic_write(file) as stream:
        stream.write(settings.encode())


def _is_finished(source: Path, target: Path) -> bool:
    return target.exists() and source.exists() and target.stat().st_mtime >= source.stat().st_mtime
