"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import logging
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from rhparse.errors import RhparseError

STANDARD_INPUT = "-"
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
    try:
        data = sys.stdin.buffer.read() if path == STANDARD_INPUT else Path(path).read_bytes()
    except OSError as error:
        raise RhparseError(f"cannot read {path}: {error.strerror}") from None
    name = "standard input" if path == STANDARD_INPUT else str(path)
    try:
        text = data.decode(encoding) if encoding else _decode(data, name)
    except LookupError:
        raise RhparseError(f"unknown encoding '{encoding}'") from None
    except UnicodeError as error:
        raise RhparseError(f"cannot decode {name}: {error}. Name its encoding with --encoding.") from None
    if "\0" in text:
        raise RhparseError(f"{name} is not a text file. If it is, name its encoding with --encoding.")
    return text.removeprefix("\ufeff")


def _decode(data: bytes, name: str) -> str:
    if data.startswith(b"%PDF-"):
        raise RhparseError(f"{name} is a PDF. Extract its text first, for instance with pdftotext.")
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    # Unmarked UTF-16 in a Latin script has a zero in every other byte.
    for half, encoding in ((data[1:2000:2], "utf-16-le"), (data[0:2000:2], "utf-16-be")):
        if half.count(0) > 0.7 * len(half):
            return data.decode(encoding)
    if b"\0" in data:
        return "\0"
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("cp1252")
        log.warning("%s is not UTF-8 and was read as Windows-1252; if that is wrong, use --encoding", name)
        return text


@contextmanager
def atomic_write(path: str | Path) -> Iterator[BinaryIO]:
    """A file that replaces `path` only once it is complete."""
    given = Path(path)
    target = given.resolve()
    temporary = target.with_name(f".{target.name}.{os.getpid()}.tmp")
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
