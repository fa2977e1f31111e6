"""spaCy's tokeniser, fitted by the grammar's `tokeniser` declarations."""

import os
import unicodedata
from collections.abc import Callable, Iterator
from functools import lru_cache
from threading import Lock
from typing import Any
from weakref import WeakSet

import regex

from rhparse.dsl.regexes import GuardedPattern
from rhparse.dsl.token_rules import TokenRules
from rhparse.support.errors import GrammarError, Problem

# Both this module and spaCy remember every run that they have seen, and forget at this many.
MAX_KNOWN_RUNS = 100_000
# spaCy's affix loop is quadratic, so a longer run stays one token.
LONGEST_RUN = 2000
_GRAPHEME = regex.compile(r"\X")


class Tokeniser:
    """Cuts each run of characters between spaces. A run of letters is cut only by an exception."""

    def __init__(self, rules: TokenRules) -> None:
        self._rules = rules
        # Substitutions that keep every offset. The others wait until the tokens are cut.
        self._same_length = {
            code: text for code, text in rules.substitutions.items() if len(text) == 1 and not text.isspace()
        }
        self._invisible = {chr(code) for code, text in rules.substitutions.items() if not text}
        self._tokeniser: Any = None
        self._exceptions: frozenset[str] = frozenset()
        self._known: dict[str, tuple[str, ...]] = {}
        # spaCy's tokeniser changes its own tables as it calls back into Python.
        self._lock = Lock()
        _TOKENISERS.add(self)

    def cut(self, runs: list[str]) -> list[tuple[str, ...]]:
        with self._lock:
            return self._cut(runs)

    def _cut(self, runs: list[str]) -> list[tuple[str, ...]]:
        if self._tokeniser is None or len(self._known) >= MAX_KNOWN_RUNS:
            self._known.clear()
            self._tokeniser = self._build()
            self._exceptions = frozenset(self._tokeniser.rules)
        known, hard = self._known, []
        for run in runs:
            if run not in known:
                if len(run) > LONGEST_RUN or (run.isalpha() and run not in self._exceptions):
                    known[run] = (run,)
                else:
                    hard.append(run)
        if hard:
            self._ask_spacy(list(dict.fromkeys(hard)))
        return [known[run] for run in runs]

    def _ask_spacy(self, runs: list[str]) -> None:
        letters = [run if run.isascii() else self._letters(run) for run in runs]
        plain = " ".join(
            each if isinstance(each, str) else "".join(map(self._plain, each)) for each in letters
        )
        # spaCy cannot store half of a surrogate pair.
        plain = plain.translate(self._same_length).encode("utf-8", "replace").decode("utf-8")
        lengths = iter([len(token) for token in self._tokeniser(plain)])
        for run, written in zip(runs, letters, strict=True):
            tokens, start = [], 0
            while start < len(written):
                end = start + next(lengths)
                tokens.append("".join(written[start:end]))
                start = end
            self._known[run] = tuple(tokens)

    def _letters(self, run: str) -> list[str]:
        """What a reader sees as single characters, each with the invisible ones beside it."""
        letters: list[str] = []
        for letter in _GRAPHEME.findall(run):
            if letters and (letter[0] in self._invisible or set(letters[-1]) <= self._invisible):
                letters[-1] += letter
            else:
                letters.append(letter)
        return letters

    def _plain(self, letter: str) -> str:
        visible = "".join(char for char in letter if char not in self._invisible) or letter
        return unicodedata.normalize("NFC", visible)[0]

    def _build(self) -> Any:
        # spaCy takes most of a second to import, and input that is already cut into words never needs it.
        from spacy import util
        from spacy.symbols import ORTH
        from spacy.tokenizer import Tokenizer
        from spacy.vocab import Vocab

        rules = self._rules
        try:
            defaults = util.get_lang_class(rules.language).Defaults
        except ImportError:
            assert rules.language_node is not None
            message = f"spaCy has no language '{rules.language}'"
            advice = 'Use one of its language codes, or "xx" for a neutral tokeniser.'
            raise GrammarError([Problem(rules.language_node.place, message, advice)]) from None
        exceptions = {
            text: [{ORTH: piece[ORTH]} for piece in pieces]
            for text, pieces in defaults.tokenizer_exceptions.items()
            if text == text.translate(self._same_length) and not any(map(str.isspace, text))
        }
        for text, pieces in rules.exceptions.items():
            for recase in (str.upper, _capitalised, str):
                written = recase(text)
                if len(written) == len(text):
                    exceptions[written] = [{ORTH: piece} for piece in _cut_like(written, pieces)]
        own = rules.patterns
        default_infixes = util.compile_infix_regex(defaults.infixes or ()).finditer
        return Tokenizer(
            Vocab(),
            rules=exceptions,
            prefix_search=_first_match(
                own["prefix"], util.compile_prefix_regex(defaults.prefixes or ()).search
            ),
            suffix_search=_first_match(
                own["suffix"], util.compile_suffix_regex(defaults.suffixes or ()).search
            ),
            infix_finditer=_all_matches(own["infix"]) if own["infix"] else default_infixes,
            token_match=_first_match(own["keep"], lambda text: None),
            url_match=_first_match([], defaults.url_match) if defaults.url_match else None,
        )


_TOKENISERS: WeakSet[Tokeniser] = WeakSet()


def _after_fork() -> None:
    """A thread that was inside a tokeniser does not exist in the child, and would hold its lock for ever."""
    for tokeniser in _TOKENISERS:
        if tokeniser._lock.locked():
            tokeniser._lock, tokeniser._tokeniser = Lock(), None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _cut_like(text: str, pieces: list[str]) -> Iterator[str]:
    for piece in pieces:
        yield text[: len(piece)]
        text = text[len(piece) :]


def _first_match(own: list[GuardedPattern], default: Callable[[str], Any]) -> Callable[[str], Any]:
    # spaCy asks again about what is left after each affix, and such remainders repeat.
    @lru_cache(maxsize=4096)
    def search(text: str) -> Any:
        if text.isalpha() or not text:
            return None
        for pattern in own:
            if match := pattern.search(text):
                return match
        return default(text)

    return search


def _all_matches(patterns: list[GuardedPattern]) -> Callable[[str], list[Any]]:
    def find(text: str) -> list[Any]:
        if text.isalpha():
            return []
        found = sorted(
            (match for pattern in patterns for match in pattern.find_all(text)), key=lambda m: m.start()
        )
        kept: list[Any] = []
        for match in found:
            if not kept or match.start() >= kept[-1].end():
                kept.append(match)
        return kept

    return find
