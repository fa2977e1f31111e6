"""Turns bytes into text, finding out how they were encoded."""

import codecs
import logging
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from rhparse.support.errors import RhparseError

# So many bytes, from the first that is not UTF-8, decide how a file is read.
SAMPLE_SIZE = 1 << 16
MAX_STRAY_WARNINGS = 5

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The code pages of Western text, the likeliest first.
_WESTERN = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS code page 850"}
_USUAL_LETTERS = frozenset("àáâäãåæçèéêëíîïñóôöøœßúùûüÉÄÅÖØÜµ")
_OPENING_MARKS, _CLOSING_MARKS, _FREE_MARKS = "“‘«£€¥§©±×½¼¾•·¿¡", "”»®™²³", "’–—…°\xa0\xad"
_DECLARED = re.compile(
    rb"""<(?:meta[^<>]{0,200}?charset|\?xml[^<>]{0,60}?encoding)\s*=\s*["']?([\w-]+)""", re.I
)
_BEYOND_ASCII = re.compile(r"[^\0-\x7f]")
# How the "surrogateescape" handler writes bytes that are not UTF-8.
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_UTF8_CHARACTER = re.compile("[^\0-\x7f\udc80-\udcff]")

log = logging.getLogger("rhparse")


def decode(start: bytes, rest: Iterator[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """`start` has the first few bytes at least. A named encoding is held to strictly."""
    encoding = encoding or _wide_encoding(start)
    reads = chain([start], rest)
    pieces = _decode_as(encoding, reads, name) if encoding else _Utf8Reader(name, start).decode(reads)
    for number, text in enumerate(pieces):
        if "\0" in text:
            raise _not_text(name)
        yield text if number else text.removeprefix("\ufeff")


def line_ends(text: str) -> int:
    return text.count("\n") + text.count("\r") - text.count("\r\n") if "\r" in text else text.count("\n")


def _not_text(name: str) -> RhparseError:
    return RhparseError(f"{name} is not a text file. If it is, name its encoding with --encoding.")


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Unmarked UTF-16 in a Latin script has a zero in every other byte.
    odd, even = start[1:2000:2], start[0:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.7 * len(high) and low.count(0) < 0.1 * len(low):
            return encoding
    return None


def _decode_as(encoding: str, reads: Iterator[bytes], name: str) -> Iterator[str]:
    try:
        # Encoding nothing refuses the codecs that are not for text, such as zlib.
        "".encode(encoding)
        decoder = codecs.getincrementaldecoder(encoding)()
    except LookupError:
        raise RhparseError(f"unknown encoding '{encoding}'") from None
    try:
        for data in chain(reads, [b""]):
            yield decoder.decode(data, not data)
    except UnicodeError as error:
        raise RhparseError(f"cannot decode {name}: {error}. Name its encoding with --encoding.") from None


class _Utf8Reader:
    """Reads UTF-8 past any stray bytes, and changes to a code page if the file never was UTF-8."""

    def __init__(self, name: str, start: bytes) -> None:
        self._name = name
        self._start = start
        self._line = 1
        self._offset = 0
        self._stray_count = 0

    def decode(self, reads: Iterator[bytes]) -> Iterator[str]:
        decoder, is_undecided = codecs.getincrementaldecoder("utf-8")("surrogateescape"), True
        reads = chain(reads, [b""])
        for data in reads:
            text = decoder.decode(data, not data)
            if not text.isascii() and _STRAY_BYTES.search(text):
                while is_undecided and data and len(text) < SAMPLE_SIZE:
                    data = next(reads)
                    text += decoder.decode(data, not data)
                if "\0" in text:
                    raise _not_text(self._name)
                if is_undecided and not _is_utf8(text):
                    sample = _as_bytes(text) + decoder.getstate()[0]
                    yield from self._decode_legacy(sample, reads)
                    return
                yield self._without_strays(text)
            else:
                yield text
            is_undecided = is_undecided and text.isascii()
            self._line += line_ends(text)
            self._offset += len(text) if text.isascii() else len(_as_bytes(text))

    def _decode_legacy(self, sample: bytes, reads: Iterator[bytes]) -> Iterator[str]:
        first = next(number for number, byte in enumerate(sample) if byte > 0x7F)
        line = self._line + line_ends(sample[:first].decode("ascii"))
        encoding = _declared_encoding(self._start)
        if not encoding:
            encoding = guess_encoding(sample)
            message = "%s:%d: byte 0x%02X is not UTF-8, so the file was read as %s; --encoding names another"
            log.warning(message, self._name, line, sample[first], _WESTERN.get(encoding, encoding))
        decoder, is_whole = codecs.getincrementaldecoder(encoding)("replace"), True
        for data in chain([sample], reads):
            # A long ASCII text with one stray byte can still go on in UTF-8.
            if encoding == "cp1252" and data is not sample and _is_sound_utf8(data):
                yield from self.decode(chain([data], reads))
                return
            text = decoder.decode(data, not data)
            self._line += line_ends(text)
            self._offset += len(data)
            if is_whole and "\ufffd" in text:
                log.warning(
                    "%s has bytes that are not %s either; each was read as U+FFFD", self._name, encoding
                )
                is_whole = False
            yield text

    def _without_strays(self, text: str) -> str:
        def replacement(stray: re.Match[str]) -> str:
            data = _as_bytes(stray.group())
            # A lone byte has most often been pasted in from a Windows program.
            read_as = data.decode("cp1252", "replace") if len(data) == 1 else "\ufffd"
            self._stray_count += 1
            if self._stray_count <= MAX_STRAY_WARNINGS:
                before = text[: stray.start()]
                log.warning(
                    "%s:%d: byte 0x%02X at offset %d is not UTF-8, and was read as %r%s",
                    *(self._name, self._line + line_ends(before), data[0]),
                    *(self._offset + len(_as_bytes(before)), read_as),
                    "; any more are not reported" * (self._stray_count == MAX_STRAY_WARNINGS),
                )
            return read_as

        return _STRAY_BYTES.sub(replacement, text)


def _as_bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _is_utf8(text: str) -> bool:
    """Text in a code page has few byte sequences that happen to be UTF-8."""
    return 2 * len(_UTF8_CHARACTER.findall(text)) >= sum(map(len, _STRAY_BYTES.findall(text))) or (
        text.startswith("\ufeff")
    )


def _is_sound_utf8(data: bytes) -> bool:
    """It has more than ASCII, and no fault unless it ends inside a character."""
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(data).isascii()
    except UnicodeError:
        return False


def _declared_encoding(start: bytes) -> str | None:
    """The code page that a page of HTML names."""
    if declared := _DECLARED.search(start[:2048]):
        with suppress(LookupError, UnicodeError):
            name = codecs.lookup(declared.group(1).decode()).name
            if not name.startswith("utf") and "<a>".encode(name) == b"<a>":
                # Browsers read both as Windows-1252, and so pages are written in that.
                return "cp1252" if name in ("iso8859-1", "ascii") else name
    return None


def guess_encoding(sample: bytes) -> str:
    """charset-normalizer knows other scripts, but takes a few Western accents for almost anything."""
    likelihoods = {encoding: _likelihood(sample.decode(encoding, "replace")) for encoding in _WESTERN}
    best = max(likelihoods, key=likelihoods.__getitem__)
    if likelihoods[best] > 0.5:
        return best
    from charset_normalizer import from_bytes

    # The sample may end inside a character.
    match = from_bytes(sample[: sample.rfind(b" ")] if len(sample) >= SAMPLE_SIZE else sample).best()
    is_evident = sum(byte > 0x7F for byte in sample) > 3
    return match.encoding if match and is_evident and not match.encoding.startswith("utf") else best


def _likelihood(text: str) -> float:
    """The share of the characters beyond ASCII that stand where a writer would put them."""
    text = f"  {text} "
    found = [match.start() for match in _BEYOND_ASCII.finditer(text)]
    return sum(_fit(*text[position - 2 : position + 2]) for position in found) / max(1, len(found))


def _fit(earlier: str, before: str, char: str, after: str) -> float:
    if char in _FREE_MARKS:
        return 1
    if char in _OPENING_MARKS:
        return not before.isalpha()
    if char in _CLOSING_MARKS:
        return not after.isalpha() and not before.isspace()
    is_crowded = not before.isascii() and not (earlier.isascii() and after.isascii())
    is_misplaced = char.isupper() and (before.islower() or not (after.isalpha() or before.isupper()))
    is_latin = char == "µ" or unicodedata.name(char, "").startswith("LATIN")
    if is_crowded or is_misplaced or not is_latin:
        return 0
    return 0.9 if char in _USUAL_LETTERS and (before.isalpha() or after.isalpha() or char == "à") else 0.6
