"""Entries in the user's cache folder. Each has a checksum, and one that is damaged counts as missing."""

import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from platformdirs import user_cache_path

from rhparse.support.errors import RhparseError
from rhparse.support.files import atomic_write


def read_entry(kind: str, key: str) -> bytes | None:
    with suppress(OSError):
        checksum, _, payload = (_folder(kind) / key).read_bytes().partition(b"\n")
        if checksum == _checksum(key, payload):
            return payload
    return None


def write_entry(kind: str, key: str, payload: bytes, max_entries: int) -> None:
    """When a kind has its most entries, the older half go. A folder that cannot be written is no error."""
    folder = _folder(kind)
    with suppress(OSError, RhparseError):
        folder.mkdir(parents=True, exist_ok=True)
        entries = list(folder.iterdir())
        if len(entries) >= max_entries:
            for entry in sorted(entries, key=lambda entry: entry.stat().st_mtime)[: max_entries // 2]:
                entry.unlink(missing_ok=True)
        with atomic_write(folder / key) as stream:
            stream.write(_checksum(key, payload) + b"\n" + payload)


def _folder(kind: str) -> Path:
    return Path(os.environ.get("RHPARSE_CACHE") or user_cache_path("rhparse")) / kind


def _checksum(key: str, payload: bytes) -> bytes:
    return sha256(key.encode() + payload).hexdigest().encode()
