"""What a client sends to a cluster's workers, and what a worker does with it."""

import pickle
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from weakref import finalize

from attrs import frozen

from rhparse.batch.job import Rendered, render_block
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project, builtin_folder
from rhparse.support.errors import RhparseError
from rhparse.support.files import make_folder
from rhparse.tokens.spacy_tables import spacy_release

_CODE_SUFFIXES = (".py", ".lark", ".css", ".js")


@frozen
class Shipment:
    """All that a worker needs to build the client's parser."""

    # The project's files by relative path, if there is a project.
    files: dict[str, bytes] | None
    options: Options
    builtin_digest: str
    digest: str


def pack(pipeline: Pipeline) -> Shipment:
    folder, options = pipeline.project.own_folder, pipeline.options
    files, builtin = _contents(folder) if folder else None, _digest(_contents(builtin_folder()))
    return Shipment(files, options, builtin, _digest(files or {}, options, builtin, code_digest()))


@cache
def code_digest() -> str:
    """It changes with any of rhparse's source, and with the release of spaCy."""
    package = Path(__file__).parent.parent
    sources = {file.relative_to(package).as_posix(): file for file in package.rglob("*")}
    return _digest(
        {
            name: sources[name].read_bytes().replace(b"\r\n", b"\n")
            for name in sorted(sources)
            if name.endswith(_CODE_SUFFIXES) and not name.startswith("english/")
        },
        spacy_release(),
    )


def portable_task() -> Callable[[str, bytes, bytes], bytes | str]:
    """A local function is pickled whole, and this one takes only bytes, so a scheduler needs no rhparse.

    It returns a pickled result, or else why this worker cannot be used.
    """

    def parse(client_digest: str, shipment: bytes, request: bytes) -> bytes | str:
        try:
            from rhparse.batch import shipment as own
        except ImportError:
            return "has no rhparse, or another version of it"
        if own.code_digest() != client_digest:
            return "has another version of rhparse or of spaCy"
        return own.answer(shipment, request)

    return parse


def answer(shipment: bytes, request: bytes) -> bytes | str:
    block, format_name = pickle.loads(request)
    result: Rendered | RhparseError
    try:
        pipeline = _WORKER.pipeline_for(shipment)
        if pipeline is None:
            return "has another version of rhparse's English"
        result = render_block(pipeline, block, format_name)
    except RhparseError as error:
        result = error
    return pickle.dumps(result)


class _Worker:
    """Keeps the latest job's pipeline, which a worker's threads share."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._shipment = b""
        self._pipeline: Pipeline | None = None

    def pipeline_for(self, shipment: bytes) -> Pipeline | None:
        with self._lock:
            if shipment != self._shipment:
                self._pipeline, self._shipment = self._unpack(pickle.loads(shipment)), shipment
            return self._pipeline

    def _unpack(self, shipment: Shipment) -> Pipeline | None:
        if _digest(_contents(builtin_folder())) != shipment.builtin_digest:
            return None
        # Models are read on first use, so the folder must outlast this call.
        folder = TemporaryDirectory(prefix="rhparse-")
        for name, data in (shipment.files or {}).items():
            make_folder(Path(folder.name, name).parent).joinpath(Path(name).name).write_bytes(data)
        pipeline = Pipeline(Project.open(folder.name if shipment.files else None), shipment.options)
        finalize(pipeline, folder.cleanup)
        return pipeline


_WORKER = _Worker()


def _contents(folder: Path) -> dict[str, bytes]:
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in Project((folder,)).files()}


def _digest(files: dict[str, bytes], *more: object) -> str:
    return sha256(
        repr([[(name, sha256(data).digest()) for name, data in files.items()], *more]).encode()
    ).hexdigest()
