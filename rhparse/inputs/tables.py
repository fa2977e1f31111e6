"""Reads CSV and TSV as spreadsheets save them: one document a row."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile, islice

from attrs import frozen

from rhparse.inputs.limits import MAX_RECORD_SIZE, too_large
from rhparse.inputs.modes import DEFAULT_ID_FIELD
from rhparse.inputs.prose import Prose
from rhparse.inputs.records import Line, Record, lines_of, matching_fields, missing_field
from rhparse.support.errors import RhparseError

DELIMITERS = ",;\t|"
# For a table of one column, whose commas are part of its text.
NO_DELIMITER = "\x1f"
# The header is looked for among so many lines, from the first that is not empty.
HEADER_LINES = 30
# A row that fails is read again from its second line. So many lines are not read a third time.
MAX_LINES_RETRIED = 100
_DOUBLED_QUOTE = re.compile('""')


@frozen
class _Row:
    line: int
    offset: int
    written: str
    cells: list[str]
    uses_quotes: bool = True


def read_table(
    pieces: Iterable[str], name: str, field: str, id_field: str
) -> Iterator[Record | RhparseError]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD_SIZE))
    lines = lines_of(pieces)
    top = list(islice(dropwhile(_is_empty, lines), HEADER_LINES))
    if not top:
        return
    if top[0].text is None:
        raise RhparseError(f"{name}:{top[0].number}: {too_large('the header')}")
    delimiter, header = _find_header(top, name, field)
    place, names = f"{name}:{header.line}", header.cells
    text_at, id_at = matching_fields(field, names), matching_fields(id_field, names)
    if len(text_at) > 1:
        raise RhparseError(f"{place}: {len(text_at)} columns are named '{field}'. Rename all but one.")
    if not id_at and id_field != DEFAULT_ID_FIELD:
        raise RhparseError(f"{place}: {missing_field(id_field, names, '--id-field')}")
    body = chain((line for line in top if line.offset >= header.offset + len(header.written)), lines)
    for row in _Rows(body, delimiter, name):
        if isinstance(row, RhparseError):
            yield row
        elif len(row.cells) <= text_at[0] or "".join(row.cells[len(names) :]).strip():
            problem = f"the header has {len(names)} fields, but this row has {len(row.cells)}"
            advice = f". Put text that holds {delimiter!r} in quotes." * (len(row.cells) > len(names))
            yield RhparseError(f"{name}:{row.line}: {problem}{advice}")
        # Exports that were joined end to end repeat the header.
        elif row.cells != names:
            identifier = row.cells[id_at[0]].strip() if id_at and id_at[0] < len(row.cells) else ""
            yield Record(identifier or None, _cell(row, text_at[0]))


def _is_empty(line: Line) -> bool:
    return line.text is not None and not line.text.strip(DELIMITERS + ' "\r\n')


def _find_header(top: list[Line], name: str, field: str) -> tuple[str, _Row]:
    """A header names the field, and is wider than any title above it."""
    found: list[tuple[str, _Row]] = []
    for delimiter in DELIMITERS:
        widest = 0
        for row in _Rows(iter(top), delimiter, name):
            if isinstance(row, _Row) and _width(row) > widest and not row.written.lower().startswith("sep="):
                found.append((delimiter, row))
                widest = _width(row)
    if not found:
        raise RhparseError(f"{name}:{top[0].number}: there is no header that names the fields")
    naming = [(delimiter, row) for delimiter, row in found if matching_fields(field, row.cells)]
    if not naming:
        # The first row of several cells that are as short as names.
        likely = [row for _, row in found if _width(row) > 1 and max(map(len, row.cells)) < 40]
        row = min(likely or [found[0][1]], key=lambda row: (row.line, -_width(row)))
        raise RhparseError(f"{name}:{row.line}: {missing_field(field, row.cells, '--field')}")
    delimiter, row = max(naming, key=lambda pair: len(pair[1].cells))
    return delimiter if len(row.cells) > 1 else NO_DELIMITER, row


def _width(row: _Row) -> int:
    return sum(bool(cell.strip()) for cell in row.cells)


class _Rows:
    """The rows that are not empty. After a bad one, reading goes on at its second line."""

    def __init__(self, lines: Iterator[Line], delimiter: str, name: str) -> None:
        self._lines = lines
        self._delimiter = delimiter
        self._name = name
        self._returned: deque[Line] = deque()
        self._taken: list[Line] = []

    def __iter__(self) -> Iterator[_Row | RhparseError]:
        while True:
            self._taken, is_retry = [], bool(self._returned)
            try:
                reader = csv.reader(
                    self._texts(), delimiter=self._delimiter, skipinitialspace=True, strict=True
                )
                cells = next(reader, None)
            except (csv.Error, RhparseError) as error:
                yield self._recover(error, is_retry)
                continue
            if cells is None:
                return
            if "".join(cells).strip():
                written = "".join([line.text or "" for line in self._taken])
                yield _Row(self._taken[0].number, self._taken[0].offset, written, cells)

    def _texts(self) -> Iterator[str]:
        size = 0
        while line := self._returned.popleft() if self._returned else next(self._lines, None):
            self._taken.append(line)
            size += len(line.text or "")
            if line.text is None or size > MAX_RECORD_SIZE:
                raise RhparseError(too_large("this record"))
            yield line.text

    def _recover(self, error: Exception, is_retry: bool) -> _Row | RhparseError:
        first, *others = self._taken
        place = f"{self._name}:{first.number}"
        if is_retry and len(others) > MAX_LINES_RETRIED:
            return RhparseError(f"{place}: the quotes from here to line {others[-1].number} do not pair up")
        self._returned.extendleft(reversed(others))
        if first.text is not None and self._delimiter in ("\t", NO_DELIMITER):
            # Many programs write such files without quoting, so a quote is part of the text.
            cells = first.text.rstrip("\r\n").split(self._delimiter)
            return _Row(first.number, first.offset, first.text, cells, uses_quotes=False)
        if isinstance(error, RhparseError):
            return RhparseError(f"{place}: {error}" + ", or a quote is never closed" * bool(others))
        return RhparseError(f"{place}: a quote is never closed, or a quote inside a field is not doubled")


def _cell(row: _Row, column: int) -> Prose:
    prose, start = Prose(), 0
    for position, cell in enumerate(row.cells[: column + 1]):
        while row.uses_quotes and row.written.startswith(" ", start):
            start += 1
        is_quoted = row.uses_quotes and row.written.startswith('"', start)
        written = cell.replace('"', '""') if is_quoted else cell
        if position < column:
            start += len(written) + len('""') * is_quoted + 1
        elif is_quoted:
            prose.add_escaped(written, row.offset + start + 1, _DOUBLED_QUOTE, lambda _: '"')
        else:
            prose.add(written, row.offset + start)
    return prose
