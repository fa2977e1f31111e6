"""Colours each token of a file by what it stands for."""

from collections.abc import Iterator

from lsprotocol.types import SemanticTokenModifiers, SemanticTokensLegend, SemanticTokenTypes

from rhparse.dsl.syntax import Node, Source
from rhparse.lsp import vocabulary
from rhparse.lsp.index import Index, variable_places, walk
from rhparse.lsp.kinds import look_of
from rhparse.lsp.positions import Positions
from rhparse.lsp.recovery import COMMENT, literals, recover

TYPES = list(SemanticTokenTypes)
MODIFIERS = [SemanticTokenModifiers.Declaration, SemanticTokenModifiers.DefaultLibrary]
DECLARATION, BUILT_IN = (1 << number for number in range(len(MODIFIERS)))
LEGEND = SemanticTokensLegend([each.value for each in TYPES], [each.value for each in MODIFIERS])
OF_TERMINALS = {
    COMMENT: SemanticTokenTypes.Comment,
    "STRING": SemanticTokenTypes.String,
    "WORD": SemanticTokenTypes.String,
    "REGEX": SemanticTokenTypes.Regexp,
    "NUMBER": SemanticTokenTypes.Number,
    "LABEL": look_of("relation").colour,
}

Colour = tuple[SemanticTokenTypes, int]


def colour(index: Index, source: Source, positions: Positions) -> list[int]:
    """In the protocol's form: five numbers a token, whose place is relative to the one before."""
    names = {(name.line, name.column): each for name, each in _names(index, index.files[source.name])}
    data: list[int] = []
    last_line = last_start = 0
    for token in recover(source.name, "\n".join(source.lines)).tokens:
        line, column = token.line or 1, token.column or 1
        is_keyword = literals().get(token.type, "").isalpha()
        plain = SemanticTokenTypes.Keyword if is_keyword else OF_TERMINALS.get(token.type)
        kind, modifiers = names.get((line, column), (plain, 0))
        if kind:
            start = positions.width(source.lines[line - 1][: column - 1])
            step = start - last_start if line - 1 == last_line else start
            data += [line - 1 - last_line, step, positions.width(token), TYPES.index(kind), modifiers]
            last_line, last_start = line - 1, start
    return data


def _names(index: Index, declarations: list[Node]) -> Iterator[tuple[Node, Colour]]:
    for declaration in declarations:
        for node in walk(declaration):
            if node.kind in ("label", "block"):
                kind = "relation" if node.kind == "label" else "block"
                yield from ((name, (look_of(kind).colour, 0)) for name in node.all("NAME"))
            elif node.kind == "path" and node.only.text in vocabulary.CONTEXT:
                yield node.only, (look_of("word").colour, BUILT_IN)
            elif node in index.uses and (found := _of_name(index, node)):
                yield node, found
        yield from ((name, (look_of("variable").colour, 0)) for name in variable_places(declaration))


def _of_name(index: Index, name: Node) -> Colour | None:
    use = index.uses[name]
    if use.declaration:
        return look_of(use.kinds[0]).colour, DECLARATION
    for declared in index.definitions(use)[:1]:
        is_built_in = declared.node.source.name in index.built_in_files
        return look_of(declared.kinds[0]).colour, BUILT_IN * is_built_in
    undeclared = {use.kinds[0]: vocabulary.UNDECLARED.get(use.kinds[0], {})}
    if use.kinds[0] == "feature":
        undeclared = {"word": vocabulary.WORDS, "feature": vocabulary.FEATURES}
    return next(
        ((look_of(kind).colour, BUILT_IN) for kind in undeclared if name.text in undeclared[kind]), None
    )
