"""The options that several commands share, and how results reach standard output."""

import sys
from collections.abc import Callable, Mapping
from enum import StrEnum
from functools import wraps
from inspect import Parameter, signature
from pathlib import Path
from typing import Annotated, Any, TypeVar

from typer import Option

from rhparse.support import escaping
from rhparse.support.defaults import DEFAULT_MAX_STEPS, DEFAULT_PRUNE, DEFAULT_ROBUST
from rhparse.support.errors import RhparseError

Result = TypeVar("Result", bound=Mapping[str, object])


class InputMode(StrEnum):
    text = "text"
    lines = "lines"
    tokens = "tokens"
    conllu = "conllu"
    markdown = "markdown"
    html = "html"
    jsonl = "jsonl"
    csv = "csv"


Input = Annotated[
    InputMode | None, Option("--input", help="The default follows the file's name, and is otherwise text.")
]
Field = Annotated[str, Option(metavar="NAME", help="The field of a record that holds its text.")]
IdField = Annotated[str, Option(metavar="NAME", help="The field of a record that holds its id.")]
Text = Annotated[str | None, Option("--text", "-t", help="Use this text.")]
Want = Annotated[
    list[str] | None,
    Option(metavar="CLAIM", help="Like 'obl(sliced, knife)'; word@3 is the third word. Repeatable."),
]
ProjectFolder = Annotated[
    Path | None, Option("--project", metavar="DIR", help="A project to lay over the built-in English.")
]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The input's encoding, if it is not detected.")]
Jobs = Annotated[int, Option(metavar="N", min=1, help="The number of worker processes.")]
Tagger = Annotated[str, Option(metavar="NAME", help="builtin, given (XPOS) or spacy:NAME_OR_PATH.")]
Json = Annotated[bool, Option("--json", help="Write the result as JSON.")]

ROBUST_HELP = (
    "What to do when there is no full parse; several, with commas, are tried in turn: none, chunks, retag, "
    "stitch, retry, longest-edge, fewest-chunks, shortest-path, model1, model2, backbone, bridging, pacman, "
    "pcfg, hybrid."
)

_PARSING_OPTIONS: dict[str, tuple[Any, object]] = {
    "tagger": (Tagger, "builtin"),
    "prune": (Annotated[str, Option(metavar="MODE", help="safe, paper or none.")], DEFAULT_PRUNE),
    "robust": (
        Annotated[str, Option(metavar="NAME", help=ROBUST_HELP)],
        DEFAULT_ROBUST,
    ),
    "no_preferences": (Annotated[bool, Option("--no-preferences", help="Run no preference test.")], False),
    "max_steps": (
        Annotated[int, Option(metavar="N", min=1, help="A sentence's step budget.")],
        DEFAULT_MAX_STEPS,
    ),
}


def with_parsing_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of everything that parses, as its `**options`."""

    @wraps(command)
    def run(no_preferences: bool, **arguments: object) -> None:
        command(preferences=not no_preferences, **arguments)

    *own, _ = signature(command).parameters.values()
    shared = [
        Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
        for name, (annotation, default) in _PARSING_OPTIONS.items()
    ]
    run.__signature__ = signature(command).replace(parameters=[*own, *shared])  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *shared)}
    return run


def write(data: bytes) -> None:
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RhparseError(f"cannot write the output: {error.strerror}") from None


def emit(text: str) -> None:
    """Write UTF-8 whatever the locale, and no control codes whatever the input held."""
    write("\n".join(map(escaping.printable, text.split("\n"))).encode("utf-8", "backslashreplace"))


def show(result: Result, view: Callable[[Result], str], as_json: bool) -> None:
    emit(escaping.as_json(result) + "\n" if as_json else view(result))


def complain(error: RhparseError) -> None:
    lines = [f"rhparse: {error}"] if type(error) is RhparseError else str(error).split("\n")
    print("\n".join(map(escaping.printable, lines)), file=sys.stderr)
