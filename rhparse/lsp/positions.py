"""Converts between the columns of the rule language and those of the editor, which may count in UTF-16."""

import re

from attrs import frozen
from lsprotocol import types
from pygls.workspace import PositionCodec

from rhparse.dsl.syntax import Node
from rhparse.lsp.index import length_of
from rhparse.support.errors import Place

# What to underline when only its start is known.
FAULT = re.compile(r'"(?:[^"\\]|\\.)*"?|[\w:$]+\([^()]*\)|[\w$]+\["[^"]*"\]|[+-]?[\w$]+|\S')


@frozen
class Positions:
    codec: PositionCodec

    def width(self, text: str) -> int:
        return int(self.codec.client_num_units(text))

    def column(self, line: str, character: int) -> int:
        """From 1, in characters."""
        width = 0
        for column, char in enumerate(line, 1):
            if width >= character:
                return column
            width += self.width(char)
        return len(line) + 1

    def span(self, place: Place, length: int) -> types.Range:
        line, start = max(place.line - 1, 0), max(place.column - 1, 0)
        ends = (self.width(place.source_line[:end]) for end in (start, start + length))
        return types.Range(*(types.Position(line, end) for end in ends))

    def of_name(self, name: Node) -> types.Range:
        return self.span(name.place, length_of(name))

    def of_fault(self, place: Place) -> types.Range:
        fault = FAULT.match(place.source_line, max(place.column - 1, 0))
        return self.span(place, len(fault[0]) if fault else 0)

    def of_lines(self, node: Node, last_line: int) -> types.Range:
        """From a node to the end of a line."""
        end = types.Position(last_line - 1, self.width(node.source.place(last_line, 1).source_line))
        return types.Range(self.span(node.place, 0).start, end)
