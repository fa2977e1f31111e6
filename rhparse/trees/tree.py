"""The tokens and trees that users see."""

from attrs import frozen

from rhparse.core.paths import HEAD, Path
from rhparse.dsl.compiler import Grammar


@frozen
class Token:
    """A word with its UD analysis. `head` counts from 1, and 0 is the root."""

    text: str
    start: int
    end: int
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: int
    deprel: str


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

    @property
    def is_head(self) -> bool:
        return self.function == "HEAD"

    def __str__(self) -> str:
        return "\n".join(self._lines(""))

    def _lines(self, indent: str) -> list[str]:
        line = indent + self.category + "*" * self.is_head
        if self.score:
            line += f" ({self.score})"
        if self.function and not self.is_head:
            line += f" {self.function}"
        if self.token:
            line += f"  {printable(self.token.text)}"
        lines = [line]
        for child in self.children:
            lines += child._lines(indent + "  ")
        return lines


def printable(text: str) -> str:
    """Text with the characters that a terminal would obey written as escapes."""
    if text.isprintable():
        return text
    return "".join(ascii(char)[1:-1] if _is_control(char) else char for char in text)


def _is_control(char: str) -> bool:
    return (
        char < " " or "\x7f" <= char <= "\x9f" or "\u2028" <= char <= "\u202e" or "\u2066" <= char <= "\u2069"
    )


class TreeBuilder:
    def __init__(self, grammar: Grammar, tokens: tuple[Token, ...], offset: int) -> None:
        self._grammar = grammar
        self._tokens = tokens
        self._offset = offset

    def build(self, node: Path, function: str, score: int) -> Tree:
        start, end = node.start + self._offset, node.end + self._offset
        token = None if node.arcs else self._tokens[start]
        category = self._grammar.category_names[node.category]
        return Tree(category, function, score, start, end, tuple(self._children(node, 0)), token)

    def _children(self, node: Path, earlier_score: int) -> list[Tree]:
        children = []
        for step in node.steps():
            child = step.child()
            if is_spliced(step, self._grammar):
                children += self._children(child, earlier_score + step.score - child.score)
            else:
                function = self._grammar.function_names[step.function]
                children.append(self.build(child, function, earlier_score + step.score))
        return children


def is_spliced(step: Path, grammar: Grammar) -> bool:
    """Whether the children of an arc's reference stand directly in its parent."""
    return (
        step.function == HEAD
        and step.arc >= 0
        and grammar.networks.arcs[step.arc].spliced
        and step.child().arcs > 0
    )
