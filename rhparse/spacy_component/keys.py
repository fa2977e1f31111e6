"""The names under which a Doc holds what rhparse adds to it.

A parse is user data, under its sentence's character offsets, which merging and splitting tokens leave alone.
Its key has the form of a span extension's, so `Span.as_doc` and `Doc.from_docs` move it with the text. Since
`as_doc` also copies the keys of the sentences that it leaves out, a key holds a checksum of its text.
"""

from typing import Any
from zlib import crc32

from spacy.tokens import Doc

CONSTITUENTS, NOUN_CHUNKS = "constituents", "noun_chunks"
EXTENSION, PREFIX = "._.", "rhparse_"
# Version 0.1 kept all parses under this key, by the number of each sentence's first token.
BY_TOKEN_NUMBER = "rhparse"

Key = tuple[str, str, int, int]


def key_for(text: str, start_char: int, end_char: int) -> Key:
    return EXTENSION, f"{PREFIX}{crc32(''.join(text.split()).encode()):x}", start_char, end_char


def keys_in(doc: Doc) -> list[Key]:
    keys: list[Any] = list(doc.user_data)
    extensions = (key for key in keys if isinstance(key, tuple) and key[:1] == (EXTENSION,))
    return [key for key in extensions if str(key[1]).startswith(PREFIX)]


def has_groups(doc: Doc) -> bool:
    return CONSTITUENTS in doc.spans and NOUN_CHUNKS in doc.spans


def is_parsed_here(doc: Doc) -> bool:
    return has_groups(doc) or BY_TOKEN_NUMBER in doc.user_data or bool(keys_in(doc))
