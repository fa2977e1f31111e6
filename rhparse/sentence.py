"""A parsed sentence, as programs see it."""

from typing import Any

from attrs import frozen

from rhparse.pipeline.analysis import Analysis
from rhparse.trees.tree import Token, Tree


@frozen
class _Detached:
    """The results without the parser that made them, to go from one process to another."""

    status: str
    score: int
    ties: int
    tokens: tuple[Token, ...]
    tree: Tree | None


class Sentence:
    """A sentence and its best parse."""

    def __init__(self, analysis: Analysis | _Detached, text: str, alternatives: list["Sentence"]) -> None:
        self._analysis = analysis
        self._text = text
        self._alternatives = alternatives

    @property
    def text(self) -> str:
        return self._text

    @property
    def status(self) -> str:
        """`full`, `robust` (the grammar did not span it) or `limit`; with `robust="none"`, also `failed`."""
        return self._analysis.status

    @property
    def score(self) -> int:
        return self._analysis.score

    @property
    def ties(self) -> int:
        """How many full parses share the top score."""
        return self._analysis.ties

    @property
    def tokens(self) -> tuple[Token, ...]:
        return self._analysis.tokens

    @property
    def tree(self) -> Tree | Any:
        """None only with `robust="none"`, so type checkers are not made to ask for a test."""
        return self._analysis.tree

    @property
    def alternatives(self) -> list["Sentence"]:
        """The next best parses, if the parser was loaded with `n` above 1."""
        return list(self._alternatives)

    def _repr_svg_(self) -> str | None:
        """The picture that Jupyter shows."""
        return self.tree._repr_svg_() if self.tree else None

    def __repr__(self) -> str:
        return f"<Sentence {self.text!r} status={self.status} score={self.score}>"

    def __reduce__(self) -> tuple[object, ...]:
        detached = _Detached(self.status, self.score, self.ties, self.tokens, self.tree)
        return Sentence, (detached, self._text, self._alternatives)


def as_sentence(analysis: Analysis) -> Sentence:
    text = analysis.segment.text
    return Sentence(analysis, text, [Sentence(other, text, []) for other in analysis.ranked()[1:]])
