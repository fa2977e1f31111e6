"""Penn Treebank brackets, one tree a line, labelled by the grammar's `penn` mappings."""

from attrs import frozen

from rhparse.core.encodings import NO_FUNCTION
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.inputs.penn import ESCAPES
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.piece import Piece
from rhparse.support.escaping import printable

# As a label, takes away the brackets of a phrase's children as well as its own.
FLATTEN = "-"
_ESCAPED = str.maketrans(ESCAPES)


@frozen
class _Bracket:
    label: str
    inside: str
    children: tuple["_Bracket", ...] = ()


def render(analysis: Analysis, number: int | str) -> str:
    if not analysis.has_tree:
        return "(ROOT)\n"
    brackets = []
    for piece, root in zip(analysis.pieces, analysis.roots, strict=True):
        brackets += _brackets(analysis, piece, analysis.machine(piece), root, root, NO_FUNCTION)
    return f"(ROOT {_joined(brackets)})\n"


def _brackets(
    analysis: Analysis, piece: Piece, machine: Machine, parent: ParsePath, node: ParsePath, function: int
) -> list[_Bracket]:
    grammar = analysis.grammar
    brackets = []
    for step in node.steps():
        brackets += _brackets(analysis, piece, machine, node, step.child(), step.function)
    if not node.arcs:
        word = analysis.segment.words[piece.offset + node.start]
        brackets = [_Bracket(_escaped(piece.scene.reading(node.head).tag), _escaped(word))]
    choices = grammar.mappings.penn[node.category]
    machine.focus(parent, node, function)
    for label in reversed(choices.labels[machine.run(choices.address)].split()):
        if label == FLATTEN:
            brackets = [inner for bracket in brackets for inner in bracket.children or [bracket]]
        elif len(brackets) > 1 or brackets[0].label != label:
            brackets = [_Bracket(label, _joined(brackets), tuple(brackets))]
    return brackets


def _escaped(text: str) -> str:
    escaped = "_".join(printable(text).translate(_ESCAPED).split())
    # Some readers would take a final backslash to escape the closing bracket.
    return escaped + " " if escaped.endswith("\\") else escaped


def _joined(brackets: list[_Bracket]) -> str:
    return " ".join(f"({bracket.label} {bracket.inside})" for bracket in brackets)
