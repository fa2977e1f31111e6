"""A parsed sentence, as programs see it."""

from typing import TYPE_CHECKING, Any

from attrs import asdict, fields_dict, frozen

from rhparse.inputs.segment import Segment
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.origin import Origin
from rhparse.support.errors import RhparseError
from rhparse.trees.tree import Token, Tree

if TYPE_CHECKING:
    from rhparse.find.matches import Match


@frozen
class _Detached:
    """The results without the parser that made them, to go from one process to another."""

    status: str
    score: int
    ties: int
    tokens: tuple[Token, ...]
    tree: Tree | None
    segment: Segment | None
    origin: Origin | None

    def __getstate__(self) -> dict[str, object]:
        return asdict(self, recurse=False)

    def __setstate__(self, state: dict[str, object]) -> None:
        # A sentence that release 0.1.0 pickled has no segment and no origin.
        for name in fields_dict(_Detached):
            object.__setattr__(self, name, state.get(name))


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
    def document(self) -> str | None:
        """The id of its record, or else the name of its file."""
        return self._analysis.segment.document if self._analysis.segment else None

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

    def find(self, pattern: str) -> list["Match"]:
        """The matches of a dependency pattern, such as `nsubj(v, s), obj(v, o)`, or of a named one."""
        # Imported here, so that a program that only parses starts sooner.
        from rhparse.find.query import Query, in_stored_parse

        analysis = self._analysis
        if isinstance(analysis, Analysis):
            return Query(pattern).in_parse(analysis)
        if analysis.segment is None or analysis.origin is None:
            raise RhparseError("this sentence was stored by an earlier rhparse. Parse its text again.")
        return in_stored_parse(pattern, analysis.tokens, analysis.segment, analysis.origin.stages)

    def _repr_svg_(self) -> str | None:
        """The picture that Jupyter shows."""
        return self.tree._repr_svg_() if self.tree else None

    def __repr__(self) -> str:
        return f"<Sentence {self.text!r} status={self.status} score={self.score}>"

    def __reduce__(self) -> tuple[object, ...]:
        analysis = self._analysis
        if isinstance(analysis, Analysis):
            results = self.status, self.score, self.ties, self.tokens, self.tree
            analysis = _Detached(*results, analysis.segment, Origin(analysis.stages))
        return Sentence, (analysis, self._text, self._alternatives)


def as_sentence(analysis: Analysis) -> Sentence:
    text = analysis.segment.text
    return Sentence(analysis, text, [Sentence(other, text, []) for other in analysis.ranked()[1:]])
