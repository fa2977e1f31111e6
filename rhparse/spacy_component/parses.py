"""A sentence's parse as a Doc holds it. Its tree is built on request, and it is saved as plain data."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

from attrs import astuple, evolve, frozen

from rhparse.pipeline.analysis import Analysis
from rhparse.trees.tree import Token, Tree, give_doubts

# Only what msgpack can write. Stored Docs hold it, so a later version may add to it but not change it.
Plain = Mapping[str, Any]


class Parse:
    """It never changes, so the copies of a Doc share it."""

    def __init__(self, source: Analysis | Plain) -> None:
        self._source = source

    def field(self, name: str) -> object:
        return getattr(self._source, name) if isinstance(self._source, Analysis) else self._source[name]

    def tree_at(self, start_char: int) -> Tree | None:
        """The tree, with the offsets that its tokens have when the sentence begins there."""
        if self._tree is None:
            return None
        shift = start_char - next(_tokens(self._tree)).start
        if not shift:
            return self._tree
        tree = _shifted(self._tree, shift)
        give_doubts(_tokens(tree), _DoubtsOf(list(_tokens(self._tree))))
        return tree

    @cached_property
    def _tree(self) -> Tree | None:
        return self._source.tree if isinstance(self._source, Analysis) else _read_tree(self._source)

    def plain(self) -> Plain:
        if not isinstance(self._source, Analysis):
            return self._source
        record = {name: self.field(name) for name in ("status", "score", "ties")}
        if self._tree:
            record["tokens"] = [astuple(token, recurse=False) for token in _tokens(self._tree)]
            record["nodes"] = [_row(node) for node in self._tree.walk()]
        return record

    def __reduce__(self) -> tuple[object, ...]:
        # As a dictionary, so that a pickled Doc holds no part of the parser.
        return dict, (self.plain(),)

    def __copy__(self) -> "Parse":
        return self

    def __deepcopy__(self, memo: object) -> "Parse":
        return self


def encode(value: object, chain: Callable[[object], object] | None = None) -> object:
    """An encoder for srsly's msgpack, with which spaCy saves a Doc's user data."""
    if isinstance(value, Parse):
        return value.plain()
    return chain(value) if chain else value


def _tokens(tree: Tree) -> Iterator[Token]:
    return (node.token for node in tree.walk() if node.token)


def _shifted(node: Tree, shift: int) -> Tree:
    if token := node.token:
        return evolve(node, token=evolve(token, start=token.start + shift, end=token.end + shift))
    return evolve(node, children=tuple(_shifted(child, shift) for child in node.children))


@frozen
class _DoubtsOf:
    """Asks for a doubt only when it is read, since that takes further parses."""

    tokens: list[Token]

    def __getitem__(self, position: int) -> float:
        return self.tokens[position].doubt


def _row(node: Tree) -> tuple[object, ...]:
    place = node.start, node.end, len(node.children)
    return node.category, node.function, node.score, *place, node.robust, node.relaxed, node.confidence


def _read_tree(record: Plain) -> Tree | None:
    built: list[Tree] = []
    rows = reversed(record.get("nodes", ()))
    for category, function, score, start, end, count, robust, relaxed, confidence in rows:
        children = tuple(built.pop() for _ in range(count))
        token = None if count else Token(*record["tokens"][start])
        built.append(
            Tree(category, function, score, start, end, children, token, robust, tuple(relaxed), confidence)
        )
    return built[0] if built else None
