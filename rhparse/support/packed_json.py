"""Compressed JSON, in which models are stored so that loading one runs no code."""

import gzip
import json
import zlib
from pathlib import Path

from rhparse.support.files import atomic_write

# What unpacking a damaged file, or picking its record apart, can raise.
DAMAGE = (OSError, ValueError, LookupError, TypeError, AttributeError, EOFError, RecursionError, zlib.error)


def write_packed(path: Path, record: object) -> None:
    """The same record always gives the same bytes."""
    with atomic_write(path) as stream:
        stream.write(gzip.compress(json.dumps(record, separators=(",", ":")).encode(), mtime=0))
