"""Parses files on a Dask cluster, one output file for each.

The client reads and writes the files and sends the project along, so workers need only rhparse itself.
"""

import threading
from collections.abc import Iterator
from concurrent.futures import CancelledError
from functools import partial
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from attrs import frozen

from rhparse.batch.blocks import Block
from rhparse.batch.job import Collector, Rendered, read_blocks, render_block
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.workers import BATCHES_AHEAD, results_in_order
from rhparse.project.folders import Project, builtin_folder
from rhparse.support.errors import RhparseError
from rhparse.support.files import STANDARD_INPUT, atomic_write, log, make_folder, read_text
from rhparse.support.progress import progress

SETTINGS_FILE = ".rhparse-job"
CONNECT_SECONDS = 10
# A parser serves one thread, and a Dask worker has several.
_thread = threading.local()


@frozen
class Shipment:
    """All that a worker needs to build the client's parser."""

    # The project's files by relative path, if there is a project.
    files: dict[str, bytes] | None
    options: Options
    builtin_digest: str
    digest: str


def parse_on_cluster(
    pipeline: Pipeline,
    names: list[str],
    mode: str | None,
    encoding: str | None,
    format_name: str,
    folder: Path,
    address: str,
) -> list[RhparseError]:
    """Returns the errors of the files that could not be read. Files that are finished are skipped."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise RhparseError(
            '--scheduler needs Dask. Install rhparse with its extra: pip install ".[cluster]"'
        ) from None
    shipment = _pack(pipeline)
    targets = _targets(names, folder, format_name)
    _claim_folder(folder, f"{shipment.digest} {mode} {encoding} {format_name}\n")
    waiting = [name for name in names if not _is_finished(Path(name), targets[name])]
    if len(waiting) < len(names):
        log.warning(
            "%d of %d files are finished already, and are skipped", len(names) - len(waiting), len(names)
        )
    try:
        with Client(address, timeout=CONNECT_SECONDS, set_as_default=False) as client:  # type: ignore[no-untyped-call]
            # As the result of a task, the project is sent once, and is made again if its worker dies.
            shipped = client.submit(_identity, shipment, key=f"rhparse-project-{shipment.digest}")
            submit = partial(client.submit, _render, shipped, format_name, pure=False)
            window = BATCHES_AHEAD * max(2, sum(client.nthreads().values()))
            results = results_in_order(submit, read_blocks(waiting, mode, encoding, pipeline), window)
            return _write_files(results, [targets[name] for name in waiting], format_name)
    except (OSError, ValueError, KilledWorker, CancelledError) as error:
        raise RhparseError(
            f"the cluster at {address} failed: {error}. Run again to finish the rest."
        ) from None


def _write_files(results: Iterator[Rendered], targets: list[Path], format_name: str) -> list[RhparseError]:
    errors = []
    with progress("Parsing", len(targets), " files") as bar:
        for target in targets:
            collector = Collector(format_name)
            try:
                with atomic_write(target) as stream:
                    while not (rendered := next(results)).ends_file:
                        stream.write(collector.text_of(rendered))
                    collector.text_of(rendered)
                    if collector.errors:
                        # A file that exists counts as finished, so half of one must not be left.
                        raise collector.errors[0]
            except RhparseError as error:
                if error not in collector.errors:
                    raise
                errors.append(error)
            bar.update()
    return errors


def _targets(names: list[str], folder: Path, format_name: str) -> dict[str, Path]:
    if STANDARD_INPUT in names:
        raise RhparseError("--scheduler needs files, and cannot read standard input")
    sources: dict[Path, str] = {}
    for name in names:
        target = folder / f"{Path(name).name}.{format_name}"
        if target in sources:
            raise RhparseError(f"{sources[target]} and {name} would both be written to {target}; rename one")
        sources[target] = name
    return {name: target for target, name in sources.items()}


def _claim_folder(folder: Path, settings: str) -> None:
    file = make_folder(folder) / SETTINGS_FILE
    if file.exists() and read_text(file) != settings:
        raise RhparseError(f"{folder} holds the output of other rules or options. Name another folder.")
    with atomic_write(file) as stream:
        stream.write(settings.encode())


def _is_finished(source: Path, target: Path) -> bool:
    return target.exists() and source.exists() and target.stat().st_mtime >= source.stat().st_mtime


def _contents(folder: Path) -> dict[str, bytes]:
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in Project((folder,)).files()}


def _digest(files: dict[str, bytes], *more: object) -> str:
    return sha256(
        repr([[(name, sha256(data).digest()) for name, data in files.items()], *more]).encode()
    ).hexdigest()


def _pack(pipeline: Pipeline) -> Shipment:
    folder, options = pipeline.project.own_folder, pipeline.options
    files, builtin = _contents(folder) if folder else None, _digest(_contents(builtin_folder()))
    return Shipment(files, options, builtin, _digest(files or {}, options, builtin))


def _identity(shipment: Shipment) -> Shipment:
    return shipment


def _render(shipment: Shipment, format_name: str, block: Block | Rendered) -> Rendered:
    if getattr(_thread, "digest", None) != shipment.digest:
        _thread.pipeline, _thread.digest = _unpack(shipment), shipment.digest
    return render_block(_thread.pipeline, block, format_name)


def _unpack(shipment: Shipment) -> Pipeline:
    if _digest(_contents(builtin_folder())) != shipment.builtin_digest:
        raise RhparseError("a worker has another version of rhparse; install the same one everywhere")
    with TemporaryDirectory() as folder:
        for name, data in (shipment.files or {}).items():
            make_folder(Path(folder, name).parent).joinpath(Path(name).name).write_bytes(data)
        return Pipeline(Project.open(folder if shipment.files else None), shipment.options)
