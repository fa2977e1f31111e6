"""Keeps the syntax trees of rule files in the user's cache folder, by content hash.

Reading the text is most of the cost of loading a grammar. With one entry for each file, an edit costs
only that file. An entry is plain JSON under a checksum; one that cannot be used is simply made again.
"""

import json
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

from rhparse.dsl.packed_nodes import decode, encode
from rhparse.dsl.syntax import Node, Source
from rhparse.support.cache_folder import read_entry, write_entry

KIND = "rules"
MAX_ENTRIES = 2000


def read_rules_cached(name: str, text: str) -> list[Node]:
    key = sha256(_reader_version() + text.encode("utf-8", "surrogatepass")).hexdigest()
    with suppress(ValueError, TypeError):
        if payload := read_entry(KIND, key):
            source = Source.of(name, text)
            return [decode(item, source) for item in json.loads(payload)]
    # Lark takes a while to import, and is not needed when every file is cached.
    from rhparse.dsl.reader import read_rules

    nodes = read_rules(name, text)
    write_entry(KIND, key, json.dumps(list(map(encode, nodes)), separators=(",", ":")).encode(), MAX_ENTRIES)
    return nodes


@cache
def _reader_version() -> bytes:
    here = Path(__file__)
    sources = (
        here,
        here.with_name("rules.lark"),
        here.with_name("reader.py"),
        here.with_name("packed_nodes.py"),
    )
    return sha256(b"".join(source.read_bytes() for source in sources)).digest()
