"""What is to be read, and how."""

from collections.abc import Callable, Iterator

from attrs import frozen

from rhparse.inputs.modes import DEFAULT_FIELD, DEFAULT_ID_FIELD, INPUT_MODES, default_mode
from rhparse.support.errors import RhparseError
from rhparse.support.files import READ_SIZE, STANDARD_INPUT, Paths, list_files, stream_text

GIVEN_TEXT = "<text>"

# Is told of each bad record and each file that cannot be read. If it returns, reading goes on.
Report = Callable[[RhparseError], object]


def refuse(error: RhparseError) -> None:
    """The `Report` that stops at the first error."""
    raise error


def check_mode(mode: str) -> None:
    if mode not in INPUT_MODES:
        raise RhparseError(f"unknown input mode '{mode}'. Use one of: {', '.join(INPUT_MODES)}.")


@frozen
class InputOptions:
    # None leaves the mode to each file's name, and the encoding to its bytes.
    mode: str | None = None
    encoding: str | None = None
    field: str = DEFAULT_FIELD
    id_field: str = DEFAULT_ID_FIELD

    def __attrs_post_init__(self) -> None:
        if self.mode is not None:
            check_mode(self.mode)

    def mode_of(self, source: "Source") -> str:
        return str(self.mode or default_mode(source.name))


@frozen
class Source:
    """A file, or a text that is already in memory."""

    name: str
    text: str | None = None

    @property
    def file(self) -> str | None:
        return None if self.name in (GIVEN_TEXT, STANDARD_INPUT) else self.name

    @property
    def label(self) -> str:
        """Its name in messages."""
        return "standard input" if self.name == STANDARD_INPUT else self.name

    def pieces(self, encoding: str | None) -> Iterator[str]:
        return stream_text(self.name, encoding) if self.text is None else in_pieces(self.text)


def in_pieces(text: str) -> Iterator[str]:
    return (text[start : start + READ_SIZE] for start in range(0, len(text), READ_SIZE))


def sources_of(files: Paths, text: str | None = None) -> list[Source]:
    """A text, or else files and folders, or else standard input."""
    if text is None:
        return [Source(name) for name in list_files(files or [STANDARD_INPUT])]
    if files:
        raise RhparseError("give files or -t, not both")
    return [Source(GIVEN_TEXT, text)]
