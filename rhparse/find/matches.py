"""A match of a pattern, as programs see it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from attrs import frozen

from rhparse.core.searches import MISSING
from rhparse.trees.tree import Token

# Stands for the words that interrupt a phrase.
GAP = "…"


@frozen
class Phrase:
    """A word with all that depends on it. `start` and `end` are offsets, like a token's."""

    text: str
    start: int
    end: int


class Match(Mapping[str, "Token | Any"]):
    """The token of each name of a pattern. An optional name that was not found has None."""

    def __init__(
        self,
        tokens: Sequence[Token],
        glued: Sequence[bool],
        words: Mapping[str, int],
        spans: Mapping[str, range] | None = None,
    ) -> None:
        self._tokens = tokens
        self._glued = glued
        self._words = words
        # The phrases that a rule built or scored, which stand in place of those read off the dependencies.
        self._spans = spans or {}

    def __getitem__(self, name: str) -> Token | Any:
        word = self._words[name]
        return None if word == MISSING else self._tokens[word - 1]

    def __iter__(self) -> Iterator[str]:
        return iter(self._words)

    def __len__(self) -> int:
        return len(self._words)

    def position(self, name: str) -> int | None:
        """The word's number in its sentence. It counts from 1, as heads do."""
        return None if self._words[name] == MISSING else self._words[name]

    def phrase(self, name: str) -> Phrase | Any:
        """Without the punctuation that sets it off. None for an optional name that was not found."""
        if self._words[name] == MISSING:
            return None
        words = self._spans.get(name) or self._below(self._words[name])
        text = self._tokens[words[0] - 1].text
        for before, word in pairwise(words):
            space = f" {GAP} " if word > before + 1 else "" if self._glued[word - 1] else " "
            text += space + self._tokens[word - 1].text
        return Phrase(
            " ".join(text.split()), self._tokens[words[0] - 1].start, self._tokens[words[-1] - 1].end
        )

    def _below(self, top: int) -> list[int]:
        dependents: dict[int, list[int]] = {}
        for word, token in enumerate(self._tokens, 1):
            # A given tree may have a cycle, which could only come back here.
            if word != top:
                dependents.setdefault(token.head, []).append(word)
        words = [top]
        for word in words:
            words += dependents.get(word, ())
        marks = {word for word in dependents.get(top, ()) if self._tokens[word - 1].deprel == "punct"}
        inner = [word for word in words if word not in marks]
        first, last = min(inner), max(inner)
        return sorted(word for word in words if first <= word <= last)

    def __repr__(self) -> str:
        return f"<Match {' '.join(f'{name}={token and token.text!r}' for name, token in self.items())}>"
