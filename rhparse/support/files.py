"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import logging
import os
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from threading import get_ident
from typing import BinaryIO

from rhparse.support.errors import RhparseError

STANDARD_INPUT = "-"
READ_SIZE = 1 << 15
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)

log = logging.getLogger("rhparse")


def read_text(path: str | Path, encoding: str | None = None) -> str:
    """A file's text, without a byte-order mark and with its line ends as they are."""
    return "".join(stream_text(path, encoding))


def read_files(paths: Sequence[str | os.PathLike[str]], encoding: str | None) -> list[tuple[str, str]]:
    """The name and text of each file, and of each file in a folder."""
    names: list[str] = []
    for path in [paths] if isinstance(paths, str | os.PathLike) else paths:
        inside = sorted(str(file) for file in Path(path).glob("[!.]*") if file.is_file())
        names += inside or [os.fspath(path)]
    return [(name, read_text(name, encoding)) for name in names]


def stream_text(path: str | Path, encoding: str | None = None) -> Iterator[str]:
    """The same, a piece at a time."""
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
    start = b""
    while len(start) < 5 and (data := next(reads, b"")):
        start += data
    detected = encoding or _detect(start, name)
    try:
        # Encoding nothing refuses the codecs that are not for text, such as zlib.
        "".encode(detected or "utf-8")
        decoder = codecs.getincrementaldecoder(detected or "utf-8")()
    except LookupError:
        raise RhparseError(f"unknown encoding '{encoding}'") from None
    # While a file has been ASCII it may yet turn out not to be UTF-8.
    undecided, is_first = detected is None, True
    for data in chain([start], reads, [b""]):
        pending = decoder.getstate()[0] + data
        try:
            text = "\x00" if undecided and b"\x00" in data else decoder.decode(data, not data)
        except UnicodeError as error:
            if not undecided or not _is_windows_1252(pending):
                raise RhparseError(
                    f"cannot decode {name}: {error}. Name its encoding with --encoding."
                ) from None
            log.warning(
                "%s is not UTF-8 and was read as Windows-1252; if that is wrong, use --encoding", name
            )
            decoder = codecs.getincrementaldecoder("cp1252")()
            text = decoder.decode(pending)
        if "\0" in text:
            raise RhparseError(f"{name} is not a text file. If it is, name its encoding with --encoding.")
        undecided = undecided and text.isascii()
        yield text.removeprefix("\ufeff") if is_first else text
        is_first = False


def _detect(start: bytes, name: str) -> str | None:
    if start.startswith(b"%PDF-"):
        raise RhparseError(f"{name} is a PDF. Extract its text first, for instance with pdftotext.")
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Unmarked UTF-16 in a Latin script has a zero in every other byte.
    odd, even = start[1:2000:2], start[0:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.7 * len(high) and 0 not in low:
            return encoding
    return None


def _is_windows_1252(data: bytes) -> bool:
    """Whether it can be, and is not rather UTF-8 with a damaged byte."""
    has_utf8 = not data.decode("utf-8", "ignore").isascii()
    return not has_utf8 and "\ufffd" not in data.decode("cp1252", "replace")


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
