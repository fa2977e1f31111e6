"""Keeps compiled grammars in the user's cache folder, by a hash of all that went into them.

An entry is data. It is in pickle's format, but can name only the classes that hold a compiled grammar and a
few containers, so reading it runs nothing else. One that cannot be used is simply made again.
"""

import io
import pickle
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from operator import attrgetter
from pathlib import Path
from typing import Any

from attrs import fields_dict

from rhparse.dsl.compiler import Grammar
from rhparse.dsl.networks import ArcSource
from rhparse.dsl.packed_nodes import PackedNode, packable, packed
from rhparse.dsl.syntax import Node
from rhparse.support.cache_folder import read_entry, write_entry

KIND = "grammars"
MAX_ENTRIES = 40
_PACKAGES = ("core", "dsl")
_OTHER_NAMES = {
    "array": {"array", "_array_reconstructor"},
    "builtins": {"dict", "frozenset", "int", "list", "range", "set"},
    "collections": {"defaultdict"},
    "rhparse.support.errors": {"Place", "Problem"},
    __name__: {"_method"},
}
_METHODS = frozenset({"__contains__", "accepts", "is_found_in", "normalise"})
# There are many of these, and calling the class is faster than setting its state.
_ARGUMENTS = {cls: attrgetter(*fields_dict(cls)) for cls in (Node, ArcSource)}


def key_of(sources: Iterable[bytes]) -> str:
    return sha256(_engine_version() + b"".join(sha256(source).digest() for source in sources)).hexdigest()


def load(key: str) -> Grammar | None:
    if payload := read_entry(KIND, key):
        # Malformed data can raise nearly anything.
        with suppress(Exception):
            grammar = _Reader(io.BytesIO(payload)).load()
            return grammar if isinstance(grammar, Grammar) else None
    return None


def store(key: str, grammar: Grammar) -> None:
    """The grammar must be new: one that has parsed holds what cannot be stored."""
    stream = io.BytesIO()
    with suppress(RecursionError):
        surveyor = _Writer(io.BytesIO(), None)
        surveyor.dump(grammar)
        _Writer(stream, packable(surveyor.nodes)).dump(grammar)
        write_entry(KIND, key, stream.getvalue(), MAX_ENTRIES)


@cache
def _engine_version() -> bytes:
    here = Path(__file__)
    folders = [here.parent, *(here.parent.with_name(name) for name in (*_PACKAGES, "support"))]
    files = [
        file for folder in folders for file in sorted(folder.iterdir()) if file.suffix in (".py", ".lark")
    ]
    return sha256(sys.version.encode() + b"".join(file.read_bytes() for file in files)).digest()


class _Writer(pickle.Pickler):
    def __init__(self, stream: io.BytesIO, to_pack: set[Node] | None) -> None:
        """Without `to_pack` it only gathers the nodes that something other than their parent refers to."""
        super().__init__(stream, pickle.HIGHEST_PROTOCOL)
        self._to_pack = to_pack
        self.nodes: set[Node] = set()

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, Node):
            if self._to_pack is None:
                self.nodes.add(value)
                return int, ()
            if value in self._to_pack:
                return PackedNode, packed(value)
        if arguments := _ARGUMENTS.get(type(value)):
            return type(value), arguments(value)
        if hasattr(value, "__self__") and getattr(value, "__name__", "") in _METHODS:
            return _method, (value.__self__, value.__name__)
        return NotImplemented


class _Reader(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if name in _OTHER_NAMES.get(module, ()):
            return super().find_class(module, name)
        if module.startswith(tuple(f"rhparse.{package}." for package in _PACKAGES)):
            found = getattr(sys.modules.get(module), name, None)
            if isinstance(found, type) and found.__module__ == module:
                return found
        raise pickle.UnpicklingError(f"{module}.{name} is no part of a grammar")


def _method(owner: object, name: str) -> object:
    if name not in _METHODS:
        raise pickle.UnpicklingError(f"{name} is no part of a grammar")
    return getattr(owner, name)
