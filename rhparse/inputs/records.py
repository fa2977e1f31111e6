"""What the readers of JSON Lines and of tables share."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from attrs import frozen

from rhparse.inputs.limits import MAX_RECORD_SIZE
from rhparse.inputs.prose import Prose
from rhparse.support.errors import suggestion

MAX_FIELDS_LISTED = 40
_LINE_END = re.compile(r"\r\n|\n|\r(?!\Z)")


@frozen
class Record:
    id: str | None
    prose: Prose


class Line(NamedTuple):
    number: int
    offset: int
    # With its line end. None for a line that is too long to keep.
    text: str | None


def lines_of(pieces: Iterable[str]) -> Iterator[Line]:
    held: list[str] = []
    number, offset, size, carried = 1, 0, 0, ""
    for piece in pieces:
        piece, done = carried + piece, 0
        has_line_end = "\n" in piece or "\r" in piece
        for match in _LINE_END.finditer(piece) if has_line_end else ():
            end = piece[done : match.end()]
            if size <= MAX_RECORD_SIZE:
                yield Line(
                    number, offset, "".join([*held, end]) if size + len(end) <= MAX_RECORD_SIZE else None
                )
            number, offset, held, size, done = number + 1, offset + size + len(end), [], 0, match.end()
        # The line feed that belongs to a carriage return may be in the next piece.
        carried = "\r" * piece.endswith("\r")
        rest = piece[done : len(piece) - len(carried)]
        if size <= MAX_RECORD_SIZE < size + len(rest):
            yield Line(number, offset, None)
        size += len(rest)
        if size <= MAX_RECORD_SIZE:
            held.append(rest)
    if 0 < size <= MAX_RECORD_SIZE:
        yield Line(number, offset, "".join(held))


def matching_fields(wanted: str, names: Sequence[str]) -> list[int]:
    """The positions of that name, or failing that of the same name in another case or with spaces around."""
    exact = [position for position, name in enumerate(names) if name == wanted]
    loose = wanted.strip().casefold()
    return exact or [position for position, name in enumerate(names) if name.strip().casefold() == loose]


def missing_field(wanted: str, names: Sequence[str], option: str) -> str:
    names = [name.strip()[:40] for name in names if name.strip()]
    listed = ", ".join(names[:MAX_FIELDS_LISTED]) + ", …" * (len(names) > MAX_FIELDS_LISTED)
    advice = f"The fields are: {listed or 'none'}. Name one with {option}."
    return f"there is no field '{wanted}'. {suggestion(wanted, names[:MAX_FIELDS_LISTED], advice)}"
