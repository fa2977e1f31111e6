"""Reading text as people save it, and writing files whole or not at all."""

import gzip
import io
import logging
import os
import shlex
import stat
import sys
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from threading import get_ident
from typing import Any, BinaryIO

from rhparse.support import decoding
from rhparse.support.errors import RhparseError

STANDARD_INPUT = "-"
READ_SIZE = 1 << 15
_SIGNATURE_SIZE = 5
_GZIP, _ZIP, _OLD_OFFICE = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

log = logging.getLogger("rhparse")

Paths = Sequence[str | os.PathLike[str]]


def read_text(path: str | Path, encoding: str | None = None) -> str:
    """A file's text, without a byte-order mark and with its line ends as they are."""
    return "".join(stream_text(path, encoding))


def read_files(paths: Paths, encoding: str | None) -> list[tuple[str, str]]:
    """The name and text of each file, and of each file in a folder."""
    return [(name, read_text(name, encoding)) for name in list_files(paths)]


def list_files(paths: Paths) -> list[str]:
    """A folder stands for the files in it and below it that are not hidden, in order of name."""
    names: list[str] = []
    for given in [paths] if isinstance(paths, str | os.PathLike) else paths:
        path = os.fspath(given)
        if path == STANDARD_INPUT or not os.path.isdir(path):
            names.append(path)
        elif inside := list(_files_in(Path(path))):
            names += inside
        else:
            raise RhparseError(f"cannot read {path}: the folder holds no file")
    return names


def _files_in(folder: Path) -> Iterator[str]:
    try:
        entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith("."))
    except OSError as error:
        raise RhparseError(f"cannot read {folder}: {error.strerror}") from None
    for entry in entries:
        if entry.is_file():
            yield str(entry)
        # A link to a folder could lead round in a circle.
        elif entry.is_dir() and not entry.is_symlink():
            yield from _files_in(entry)


def stream_text(path: str | Path, encoding: str | None = None) -> Iterator[str]:
    """The text of a file, a piece at a time."""
    try:
        if path == STANDARD_INPUT:
            reads = iter(partial(os.read, sys.stdin.fileno(), READ_SIZE), b"")
            yield from decode(reads, "standard input", encoding)
        else:
            with Path(path).open("rb") as file:
                yield from decode(iter(partial(file.read, READ_SIZE), b""), str(path), encoding)
    except OSError as error:
        raise RhparseError(f"cannot read {path}: {error.strerror}") from None


def decode(reads: Iterator[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """The text in a file's bytes, which may be compressed."""
    start = _first_bytes(reads)
    if start.startswith(_GZIP):
        reads = _unpacked(chain([start], reads), name)
        start = _first_bytes(reads)
    if advice := _conversion(start, name):
        raise RhparseError(f"{name} is {advice}")
    yield from decoding.decode(start, reads, name, encoding)


def _first_bytes(reads: Iterator[bytes]) -> bytes:
    start = b""
    while len(start) < _SIGNATURE_SIZE and (data := next(reads, b"")):
        start += data
    return start


class _Stream(io.RawIOBase):
    """A file made of pieces of bytes, since gzip reads only files."""

    def __init__(self, reads: Iterator[bytes]) -> None:
        self._reads = reads
        self._left = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._left = self._left or memoryview(next(self._reads, b""))
        size = min(len(buffer), len(self._left))
        buffer[:size], self._left = self._left[:size], self._left[size:]
        return size


def _unpacked(reads: Iterator[bytes], name: str) -> Iterator[bytes]:
    try:
        with gzip.GzipFile(fileobj=io.BufferedReader(_Stream(reads))) as file:
            yield from iter(partial(file.read1, READ_SIZE), b"")
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise RhparseError(
            f"cannot read all of {name}: the gzip file is damaged or cut short ({error})"
        ) from None


def _conversion(start: bytes, name: str) -> str | None:
    """What a file that holds no plain text is, and the command that gets its text out."""
    path = Path(name)
    suffix, given = path.suffix.lower(), shlex.quote(name)
    text, markdown = (shlex.quote(path.stem + ending) for ending in (".txt", ".md"))
    pandoc = f"Convert it first: pandoc {given} -t gfm -o {markdown}"
    if start.startswith(b"%PDF-"):
        return f"a PDF. Extract its text first: pdftotext {given} {text}"
    if start.startswith(b"{\\rtf"):
        return f"an RTF document. {pandoc}"
    if not start.startswith((_ZIP, _OLD_OFFICE)):
        return None
    if suffix in (".xls", ".xlsx", ".ods"):
        return f"a spreadsheet. Save it as CSV first, or run: soffice --headless --convert-to csv {given}"
    if start.startswith(_OLD_OFFICE):
        return f"an old Word or Office file. Convert it first: soffice --headless --convert-to txt {given}"
    if suffix == ".docx" or b"word/" in start:
        return f"a Word file. Convert it first: pandoc -f docx {given} -t gfm -o {markdown}"
    if suffix in (".odt", ".epub"):
        return f"an {suffix[1:].upper()} document. {pandoc}"
    return f"a zip archive. Unpack it first: unzip {given}"


@contextmanager
def atomic_write(path: str | Path) -> Iterator[BinaryIO]:
    """A file that replaces `path` only once it is complete."""
    given = Path(path)
    target = given.resolve()
    temporary = target.with_name(f".{target.name}.{os.getpid()}.{get_ident()}.tmp")
    try:
        if given.exists() and not given.is_file():
            # A device or a pipe must be written to, not replaced.
            with given.open("wb") as stream:
                yield stream
            return
        try:
            with temporary.open("wb") as stream:
                yield stream
            if target.exists():
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise RhparseError(f"cannot write {path}: {error.strerror}") from None


def make_folder(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise RhparseError(f"cannot make the folder {folder}: {error.strerror}") from None
    return folder


def write_new_files(files: dict[Path, bytes]) -> None:
    """All of them, or none."""
    written: list[Path] = []
    try:
        for file, content in files.items():
            with atomic_write(make_folder(file.parent) / file.name) as stream:
                stream.write(content)
            written.append(file)
    except BaseException:
        for file in written:
            file.unlink()
        raise
