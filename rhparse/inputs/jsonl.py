"""Reads JSON Lines: one object a line, with a document's text in one of its fields."""

import json
import re
import shlex
from collections.abc import Iterable, Iterator
from itertools import accumulate

from rhparse.inputs.limits import MAX_NESTING, too_deep, too_large
from rhparse.inputs.modes import DEFAULT_ID_FIELD
from rhparse.inputs.prose import Prose
from rhparse.inputs.records import Record, lines_of, matching_fields, missing_field
from rhparse.support.errors import RhparseError

# Numbers stay as they were written, since an id such as 1.10 is not 1.1.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, strict=False)
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]')
_DEPTH_CHANGE = {"[": 1, "{": 1, "]": -1, "}": -1}
_BETWEEN_VALUES = re.compile(r"[\s\ufeff]*[{,:]?\s*")
_JSON_DOCUMENT = re.compile(r"\s*\[\s*(\{|\Z)")
_ESCAPE = re.compile(r"\\ud[89ab]..\\ud[c-f]..|\\u....|\\.", re.I)


def read_jsonl(
    pieces: Iterable[str], name: str, field: str, id_field: str
) -> Iterator[Record | RhparseError]:
    is_first = True
    for number, offset, line in lines_of(pieces):
        if is_first and line and line.strip():
            is_first = False
            if _JSON_DOCUMENT.match(line):
                advice = f"Convert a list of records first: jq -c '.[]' {shlex.quote(name)}"
                raise RhparseError(f"{name} is one JSON value, and not one object a line. {advice}")
        try:
            if line is None:
                raise RhparseError(too_large("this record"))
            if line.strip():
                yield _record(line, offset, field, id_field)
        except RhparseError as error:
            yield RhparseError(f"{name}:{number}: {error}")


def _record(line: str, offset: int, field: str, id_field: str) -> Record:
    values = _object(line)
    names = list(values)
    text_at, id_at = matching_fields(field, names), matching_fields(id_field, names)
    if not text_at:
        raise RhparseError(missing_field(field, names, "--field"))
    if not id_at and id_field != DEFAULT_ID_FIELD:
        raise RhparseError(missing_field(id_field, names, "--id-field"))
    start, end = _value_spans(line)[names[text_at[0]]]
    if line[start] != '"':
        raise RhparseError(f"the field '{field}' is not a string, but {line[start:end][:40]}")
    prose = Prose()
    prose.add_escaped(line[start + 1 : end - 1], offset + start + 1, _ESCAPE, _unescaped)
    identifier = values[names[id_at[0]]] if id_at else None
    if identifier is not None and not isinstance(identifier, str):
        identifier = line[slice(*_value_spans(line)[names[id_at[0]]])]
    return Record(identifier or None, prose)


def _object(line: str) -> dict[str, object]:
    if line.count("[") + line.count("{") > MAX_NESTING:
        changes = (_DEPTH_CHANGE.get(match.group(), 0) for match in _STRING_OR_BRACKET.finditer(line))
        if any(depth > MAX_NESTING for depth in accumulate(changes)):
            raise RhparseError(too_deep("this record", MAX_NESTING))
    try:
        # Files that were joined end to end can have a byte-order mark on any line.
        value = _DECODER.decode(line.rstrip().removeprefix("\ufeff"))
    except json.JSONDecodeError as error:
        raise RhparseError(
            f"not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}"
        ) from None
    if not isinstance(value, dict):
        raise RhparseError(f"a record is a JSON object on one line, but this is {line.strip()[:40]}")
    return value


def _value_spans(line: str) -> dict[str, tuple[int, int]]:
    """Where the value of each field stands in a valid object."""
    spans, start = {}, _next_value(line, 0)
    while line[start] != "}":
        name, end = _DECODER.raw_decode(line, start)
        start = _next_value(line, end)
        end = _DECODER.raw_decode(line, start)[1]
        spans[name], start = (start, end), _next_value(line, end)
    return spans


def _next_value(line: str, position: int) -> int:
    between = _BETWEEN_VALUES.match(line, position)
    return between.end() if between else position


def _unescaped(escape: str) -> str:
    return str(_DECODER.decode(f'"{escape}"'))
