"""Cuts the characters between spaces as spaCy would, fitted by the grammar's `tokeniser` declarations."""

import os
import re
import unicodedata
from functools import cached_property
from itertools import accumulate, pairwise
from threading import Lock
from typing import Any
from weakref import WeakSet

import regex

from rhparse.dsl.token_rules import TokenRules
from rhparse.inputs.segment import LITERAL
from rhparse.tokens.affixes import Affixes

# spaCy remembers every run that it has seen, and so is made anew after this many.
MAX_SPACY_RUNS = 100_000
# Taking off affixes is quadratic, so a longer run stays one token.
LONGEST_RUN = 2000
_GRAPHEME = regex.compile(r"\X")
_AROUND_LITERALS = re.compile(f"{LITERAL}|[^{LITERAL}]+")


class Tokeniser:
    """A run of letters is cut only by an exception. spaCy itself is asked only about the rare tangled run."""

    def __init__(self, rules: TokenRules) -> None:
        self._rules = rules
        # Substitutions that keep every offset. The others wait until the tokens are cut.
        self._same_length = {
            code: text for code, text in rules.substitutions.items() if len(text) == 1 and not text.isspace()
        }
        self._changes_ascii = any(chr(code).isascii() for code in self._same_length)
        self._invisible = {chr(code) for code, text in rules.substitutions.items() if not text}
        self._spacy: Any = None
        self._spacy_runs = 0
        # spaCy's tokeniser changes its own tables as it calls back into Python.
        self._lock = Lock()
        _TOKENISERS.add(self)

    @cached_property
    def affixes(self) -> Affixes:
        return Affixes(self._rules, self._same_length)

    def cut(self, run: str) -> list[str]:
        affixes = self.affixes
        if len(run) > LONGEST_RUN or run == LITERAL or (run.isalpha() and run not in affixes.exceptions):
            return [run]
        if run.isascii() and not self._changes_ascii:
            return affixes.quick_cut(run) or self.ask_spacy(run)
        if LITERAL in run:
            return [token for part in _AROUND_LITERALS.findall(run) for token in self.cut(part)]
        letters = self._letters(run)
        plain = "".join(map(self._plain, letters)).translate(self._same_length)
        # spaCy cannot store half of a surrogate pair.
        plain = plain.encode("utf-8", "replace").decode("utf-8")
        edges = accumulate(map(len, affixes.quick_cut(plain) or self.ask_spacy(plain)), initial=0)
        return ["".join(letters[start:end]) for start, end in pairwise(edges)]

    def ask_spacy(self, run: str) -> list[str]:
        with self._lock:
            if self._spacy is None or self._spacy_runs >= MAX_SPACY_RUNS:
                self._spacy, self._spacy_runs = self.affixes.spacy_tokeniser(), 0
            self._spacy_runs += 1
            return [token.text for token in self._spacy(run)]

    def _letters(self, run: str) -> list[str]:
        """What a reader sees as single characters, each with the invisible ones beside it."""
        letters: list[str] = []
        for letter in _GRAPHEME.findall(run):
            if letters and (letter[0] in self._invisible or self._invisible.issuperset(letters[-1])):
                letters[-1] += letter
            else:
                letters.append(letter)
        return letters

    def _plain(self, letter: str) -> str:
        if letter.isascii():
            return letter[0]
        visible = "".join(char for char in letter if char not in self._invisible) or letter
        return unicodedata.normalize("NFC", visible)[0]


_TOKENISERS: WeakSet[Tokeniser] = WeakSet()


def _after_fork() -> None:
    """A thread that was inside a tokeniser does not exist in the child, and would hold its lock for ever."""
    for tokeniser in _TOKENISERS:
        if tokeniser._lock.locked():
            tokeniser._lock, tokeniser._spacy = Lock(), None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
