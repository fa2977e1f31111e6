# cython: boundscheck=True, wraparound=True
"""The patterns and exceptions by which a run of characters is cut: the grammar's own, and then spaCy's."""

import re
from collections.abc import Iterator
from itertools import pairwise
from operator import methodcaller
from typing import Any

from rhparse.dsl.regexes import GuardedPattern
from rhparse.dsl.token_rules import TokenRules
from rhparse.support.errors import GrammarError, Problem
from rhparse.tokens.spacy_tables import spacy_tables

_START = methodcaller("start")


class Affixes:
    """No pattern is tried on letters alone. spaCy's patterns are large, so each is compiled on first use."""

    def __init__(self, rules: TokenRules, same_length: dict[int, str]) -> None:
        tables = spacy_tables(rules.language)
        if tables is None:
            assert rules.language_node is not None
            message = f"spaCy has no language '{rules.language}'"
            advice = 'Use one of its language codes, or "xx" for a neutral tokeniser.'
            raise GrammarError([Problem(rules.language_node.place, message, advice)])
        self._tables = tables
        self._prefixes, self._suffixes = rules.patterns["prefix"], rules.patterns["suffix"]
        self._infixes, self._keeps = rules.patterns["infix"], rules.patterns["keep"]
        self._for_ascii: dict[str, re.Pattern[str]] = {}
        self._for_any: dict[str, re.Pattern[str]] = {}
        self._apart: dict[str, list[str]] = {}
        self.exceptions = {
            text: tuple(pieces)
            for text, pieces in tables.exceptions.items()
            if text == text.translate(same_length) and text.split() == [text]
        }
        for text, pieces in rules.exceptions.items():
            for written in (text.upper(), text[:1].upper() + text[1:], text):
                if len(written) == len(text):
                    self.exceptions[written] = tuple(_cut_like(written, pieces))
        # Only an exception with a mark in it can have been taken apart by a pattern.
        self._beginnings = {
            text[:length]
            for text in self.exceptions
            if not text.isalpha()
            for length in range(1, len(text) + 1)
        }

    def _spacys(self, kind: str, text: str) -> re.Pattern[str]:
        is_ascii = text.isascii()
        compiled = self._for_ascii if is_ascii else self._for_any
        if kind not in compiled:
            compiled[kind] = re.compile(
                (self._tables.ascii_patterns if is_ascii else self._tables.patterns)[kind]
            )
        return compiled[kind]

    def prefix(self, text: str) -> Any:
        if _is_bare(text):
            return None
        return _first_match(self._prefixes, text) or self._spacys("prefix", text).match(text)

    def suffix(self, text: str) -> Any:
        if _is_bare(text):
            return None
        return _first_match(self._suffixes, text) or self._spacys("suffix", text).search(text)

    def keep(self, text: str) -> Any:
        return None if _is_bare(text) else _first_match(self._keeps, text)

    def url(self, text: str) -> Any:
        return self._spacys("url", text).match(text) if "." in text else None

    def infixes(self, text: str) -> list[Any]:
        if not self._infixes:
            return list(self._spacys("infix", text).finditer(text))
        if text.isalpha():
            return []
        found = [match for pattern in self._infixes for match in pattern.find_all(text)]
        kept: list[Any] = []
        for match in sorted(found, key=_START):
            if not kept or match.start() >= kept[-1].end():
                kept.append(match)
        return kept

    def quick_cut(self, text: str) -> list[str] | None:
        """spaCy's answer for marks around a word, a number or a compound. None where only spaCy can tell."""
        tokens = self._peeled(text, self.exceptions)
        found = self._exceptions_among(tokens)
        if not found:
            return tokens
        for before, after in pairwise(found):
            if after[0] < before[1]:
                return None
        for start, end, pieces in reversed(found):
            tokens[start:end] = pieces
        return tokens

    def _peeled(self, text: str, exceptions: dict[str, tuple[str, ...]]) -> list[str]:
        """Takes affixes off both ends, and then cuts what is left at its infixes."""
        tokens, closing = [], []
        while text not in exceptions and not _is_bare(text) and not self.keep(text):
            opening = _matched(self.prefix(text))
            rest = text[len(opening) :]
            ending = "" if opening and rest in exceptions else _matched(self.suffix(rest))
            if not opening and not ending:
                break
            if ending and text[: -len(ending)] in exceptions:
                opening = ""
            if opening:
                tokens.append(opening)
            if ending:
                closing.append(ending)
            text = text[len(opening) : len(text) - len(ending)]
        if text in exceptions:
            tokens += exceptions[text]
        elif text.isalpha() or self.keep(text) or self.url(text):
            tokens.append(text)
        else:
            edges = [edge for match in self.infixes(text) if match.start() for edge in match.span()]
            tokens += [text[start:end] for start, end in pairwise([0, *edges, len(text)]) if start < end]
        return tokens + closing[::-1]

    def _exceptions_among(self, tokens: list[str]) -> list[tuple[int, int, tuple[str, ...]]]:
        """The stretches of tokens that are an exception taken apart, as "w / o" is in "cats,w/o"."""
        found: list[tuple[int, int, tuple[str, ...]]] = []
        for start in range(len(tokens)):
            joined = ""
            for end in range(start + 1, len(tokens) + 1):
                joined += tokens[end - 1]
                if joined in self.exceptions and tokens[start:end] == self._taken_apart(joined):
                    # One that lies inside another gives way to it.
                    if found and found[-1][0] == start:
                        found.pop()
                    if not found or found[-1][1] < end:
                        found.append((start, end, self.exceptions[joined]))
                if joined not in self._beginnings:
                    break
        return found

    def _taken_apart(self, exception: str) -> list[str]:
        """What the patterns alone make of an exception, if any of them applies to it."""
        if exception not in self._apart:
            has_affix = self.prefix(exception) or self.suffix(exception) or self.infixes(exception)
            self._apart[exception] = self._peeled(exception, {}) if has_affix else []
        return self._apart[exception]

    def spacy_tokeniser(self) -> Any:
        from spacy.symbols import ORTH
        from spacy.tokenizer import Tokenizer
        from spacy.vocab import Vocab

        return Tokenizer(
            Vocab(),
            rules={text: [{ORTH: piece} for piece in pieces] for text, pieces in self.exceptions.items()},
            prefix_search=self.prefix,
            suffix_search=self.suffix,
            infix_finditer=self.infixes,
            token_match=self.keep,
            url_match=self.url,
        )


def _is_bare(text: str) -> bool:
    return text.isalpha() or not text


def _matched(match: Any) -> str:
    return match.group() if match else ""


def _first_match(patterns: list[GuardedPattern], text: str) -> Any:
    for pattern in patterns:
        if match := pattern.search(text):
            return match
    return None


def _cut_like(text: str, pieces: list[str]) -> Iterator[str]:
    for piece in pieces:
        yield text[: len(piece)]
        text = text[len(piece) :]
