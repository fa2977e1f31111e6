"""The tokens and trees that users see."""

from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import Any, Protocol

from attrs import fields_dict, frozen

from rhparse.support.escaping import printable
from rhparse.trees.drawing import draw_tree


class DoubtSource(Protocol):
    def __getitem__(self, position: int) -> float: ...


class _Doubted:
    """Kept apart from a token's fields, so that it plays no part in their equality, `repr` or `asdict`."""

    __slots__ = ("_doubt",)
    _doubt: tuple[DoubtSource, int]


@frozen
class Token(_Doubted):
    """A word with its UD analysis. `head` counts from 1, and 0 is the root. `deps` is as in CoNLL-U."""

    text: str
    start: int
    end: int
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: int
    deprel: str
    deps: str

    @property
    def doubt(self) -> float | Any:
        """The estimated chance that its head or relation is wrong. None if no parser made this token."""
        source = getattr(self, "_doubt", None)
        return source and source[0][source[1]]

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (_FIELDS(self), getattr(self, "_doubt", None))


_FIELDS = attrgetter(*fields_dict(Token))


def give_doubts(tokens: Iterable[Token], source: DoubtSource) -> None:
    for position, token in enumerate(tokens):
        object.__setattr__(token, "_doubt", (source, position))


def _restore(fields: tuple[Any, ...], doubt: tuple[DoubtSource, int] | None) -> Token:
    token = Token(*fields)
    object.__setattr__(token, "_doubt", doubt)
    return token


@frozen
class Tree:
    """A constituent over the tokens from `start` up to `end`. A word has a token and no children.

    `score` is the total preference score of the parent's path, up to and including this child.
    """

    category: str
    function: str
    score: int
    start: int
    end: int
    children: tuple["Tree", ...] = ()
    token: Token | None = None
    # Whether the robust stage put these children together, and what it relaxed to do so.
    robust: bool = False
    relaxed: tuple[str, ...] = ()
    # Only a fragment has one: a largest part of a robust tree that the grammar licenses.
    confidence: float | None = None

    @property
    def is_head(self) -> bool:
        return self.function == "HEAD"

    @property
    def text(self) -> str:
        """Its words, with a space wherever the input had something between them."""
        tokens = [node.token for node in self.walk() if node.token]
        gaps = [n > 0 and tokens[n - 1].end < token.start for n, token in enumerate(tokens)]
        return "".join(" " * gap + token.text for gap, token in zip(gaps, tokens, strict=True))

    def walk(self) -> Iterator["Tree"]:
        """This node and all below it, parents first and from left to right."""
        return (node for _, node in self._by_depth())

    def find_all(self, category: str | None = None, function: str | None = None) -> list["Tree"]:
        """The nodes of `walk` that have this category and this function."""
        return [
            node
            for node in self.walk()
            if category in (None, node.category) and function in (None, node.function)
        ]

    def find(self, category: str | None = None, function: str | None = None) -> "Tree | None":
        """The first of those, if there is one."""
        return next(iter(self.find_all(category, function)), None)

    def __str__(self) -> str:
        return "\n".join("  " * depth + node._line() for depth, node in self._by_depth())

    def _repr_svg_(self) -> str:
        """The picture that Jupyter shows."""
        return draw_tree(self)

    def _by_depth(self) -> Iterator[tuple[int, "Tree"]]:
        agenda = [(0, self)]
        while agenda:
            depth, node = agenda.pop()
            yield depth, node
            agenda += [(depth + 1, child) for child in reversed(node.children)]

    def _line(self) -> str:
        line = self.category + "*" * self.is_head + "!" * self.robust
        if self.score:
            line += f" ({self.score})"
        if self.function and not self.is_head:
            line += f" {self.function}"
        if self.token:
            line += f"  {printable(self.token.text)}"
        notes = [*self.relaxed, *([] if self.confidence is None else [f"confidence {self.confidence:.2f}"])]
        return line + (f"  # {printable('; '.join(notes))}" if notes else "")
