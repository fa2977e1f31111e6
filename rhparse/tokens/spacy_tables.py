"""spaCy's tables for a language, cached as plain data, since spaCy takes most of a second to import."""

import json
import re
from contextlib import suppress
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

from attrs import asdict, frozen

from rhparse.support.cache_folder import read_entry, write_entry
from rhparse.support.errors import RhparseError

KIND, MAX_ENTRIES = "tokeniser", 100
NEVER = "(?!)"
_ASCII = "".join(map(chr, range(128)))
_ESCAPE_OR_CLASS = re.compile(r"\\.|(\[\^?+\]?+(?:\\.|[^\]\\])*\])", re.DOTALL)


@frozen
class SpacyTables:
    # Regular expressions for "prefix", "suffix", "infix" and "url".
    patterns: dict[str, str]
    # The same for ASCII text. Their classes are small, so they take a tenth of the time to compile.
    ascii_patterns: dict[str, str]
    # The pieces into which each of these strings is cut.
    exceptions: dict[str, list[str]]


def spacy_tables(language: str) -> SpacyTables | None:
    """None if spaCy has no such language. An entry that is damaged is made again."""
    key = sha256(spacy_release() + Path(__file__).read_bytes() + ascii(language).encode()).hexdigest()
    with suppress(ValueError, TypeError):
        if payload := read_entry(KIND, key):
            return SpacyTables(**json.loads(payload))
    if tables := _from_spacy(language):
        write_entry(KIND, key, json.dumps(asdict(tables)).encode(), MAX_ENTRIES)
    return tables


def spacy_release() -> bytes:
    """What tells one release of spaCy from another, found without importing it."""
    package = find_spec("spacy")
    if not (package and package.origin):
        raise RhparseError("spaCy is not installed. Install rhparse again, with its dependencies.")
    return b" ".join(Path(package.origin).with_name("about.py").read_bytes().split())


def _from_spacy(language: str) -> SpacyTables | None:
    from spacy import util
    from spacy.symbols import ORTH

    try:
        defaults = util.get_lang_class(language).Defaults
    except ImportError:
        return None
    url = getattr(defaults.url_match, "__self__", None)
    patterns = {
        "prefix": util.compile_prefix_regex(defaults.prefixes or ()).pattern or NEVER,
        "suffix": util.compile_suffix_regex(defaults.suffixes or ()).pattern or NEVER,
        "infix": util.compile_infix_regex(defaults.infixes or ()).pattern or NEVER,
        "url": url.pattern if isinstance(url, re.Pattern) else NEVER,
    }
    return SpacyTables(
        patterns,
        {kind: _ESCAPE_OR_CLASS.sub(_within_ascii, pattern) for kind, pattern in patterns.items()},
        exceptions={
            text: [str(piece[ORTH]) for piece in pieces]
            for text, pieces in defaults.tokenizer_exceptions.items()
        },
    )


def _within_ascii(match: re.Match[str]) -> str:
    if not match.group(1):
        return match.group()
    members = "".join(re.findall(match.group(), _ASCII))
    # An empty class cannot be written.
    return f"[{re.escape(members) or chr(len(_ASCII))}]"
