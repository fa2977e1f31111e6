"""The errors that a user can cause, and how they are shown."""

from collections.abc import Iterable
from difflib import get_close_matches

from attrs import frozen


class RhparseError(Exception):
    """Input, options or a project that rhparse cannot use. The message says why."""


@frozen
class Place:
    """A point in a rule file. Lines and columns count from 1, and line 0 is the whole file."""

    file: str
    line: int
    column: int
    source_line: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


@frozen
class Problem:
    """One fault in a rule file, with what to do about it."""

    place: Place
    message: str
    advice: str
    severity: str = "error"

    def __str__(self) -> str:
        place = self.place
        if not place.line:
            return f"{place.file}: {self.severity}: {self.message}\n  {self.advice}"
        shown = "".join(char if char.isprintable() else " " for char in place.source_line)
        skipped = max(0, place.column - 100)
        return (
            f"{place.file}:{place.line}:{place.column}: {self.severity}: {self.message}\n"
            f"    {shown[skipped : skipped + 160]}\n"
            f"    {' ' * (place.column - 1 - skipped)}^\n"
            f"  {self.advice}"
        )


class GrammarError(RhparseError):
    """Rule files that cannot be compiled."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class GrammarSyntaxError(GrammarError):
    """A rule file that cannot even be read."""


def suggestion(name: str, known: Iterable[str], otherwise: str) -> str:
    """Advice that names the nearest known name, if one is near."""
    by_lower_case = {candidate.lower(): candidate for candidate in sorted(known)}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1)
    return f"Did you mean '{by_lower_case[nearest[0]]}'? {otherwise}" if nearest else otherwise
