"""Finds characters that a text must hold if a regular expression is to match in it.

Most words lack them, and comparing two sets takes a hundredth of the time of a search. This is for ASCII text
alone. A set of characters is an integer, in which the two cases of a letter share a bit, as do the digits.
"""

import re
import string
from collections.abc import Iterator
from functools import cache

import regex

_ASCII = "".join(map(chr, range(128)))
_APART = "0" + string.ascii_lowercase + string.punctuation
# By code: the number of a character's bit. Spaces and controls share the last.
CHARACTER_BITS = bytes(
    _APART.find("0" if char.isdigit() else char.lower()) % (len(_APART) + 1) for char in _ASCII
)
_LETTERS = sum(1 << CHARACTER_BITS[ord(letter)] for letter in string.ascii_lowercase)
_TOKEN = re.compile(
    r"""(?P<opens> \(\?(?:[:=!]|<[=!]) | \((?![?*]) )
      | (?P<closes> \) )
      | (?P<bar> \| )
      | (?P<optional> (?:[*?]|\{0*(?:,\d*)?\})[?+]? )
      | (?P<repeats> (?:\+|\{\d+(?:,\d*)?\})[?+]? )
      | (?P<edge> [$^]|\\[bBAZ] )
      | (?P<one> \[\^?+(?:\\.|[^\[\]\\])+\] | \\[pP]\{[^}]*\} | \\x\w\w | \\u\w{4}
               | \\[dDsSwW\W] | [^\\(\[{] )
      | (?P<unknown> . )""",
    re.VERBOSE | re.DOTALL,
)

# A text must have a character from each of these sets.
Needs = list[int]


def needed_characters(pattern: str, flags: int) -> list[Needs]:
    """What each alternative of a valid pattern needs. One that uses rare syntax is said to need nothing."""
    tokens = [(match.lastgroup or "", match.group()) for match in _TOKEN.finditer(pattern)]
    if any(kind == "unknown" for kind, _ in tokens):
        return [[]]
    return _alternatives(iter(tokens), flags)


def _alternatives(tokens: Iterator[tuple[str, str]], flags: int) -> list[Needs]:
    """Up to the end of the group."""
    branches: list[list[Needs]] = [[]]
    for kind, text in tokens:
        parts = branches[-1]
        if kind == "closes":
            break
        if kind == "bar":
            branches.append([])
        elif kind == "optional" and parts:
            parts[-1] = []
        elif kind == "opens":
            inner = _alternatives(tokens, flags)
            parts.append([] if text.endswith("!") else _either(inner))
        elif kind != "repeats":
            parts.append([_matched_by(text, flags)] if kind == "one" else [])
    return [list({each for part in parts for each in part}) for parts in branches]


def _either(alternatives: list[Needs]) -> Needs:
    if len(alternatives) == 1 or not all(alternatives):
        return alternatives[0] if len(alternatives) == 1 else []
    union = 0
    for needs in alternatives:
        # Letters are in nearly every word, and so tell least.
        union |= min(needs, key=lambda chars: ((chars & _LETTERS).bit_count(), chars.bit_count(), chars))
    return [union]


@cache
def _matched_by(atom: str, flags: int) -> int:
    is_literal = atom.isascii() and atom.isalnum()
    found = [atom] if is_literal else regex.findall(atom, _ASCII, flags)
    return sum({1 << CHARACTER_BITS[ord(char)] for char in found})
