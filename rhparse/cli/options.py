"""The options that several commands share, and how results reach standard output."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option

from rhparse.engine import Engine, Options
from rhparse.errors import RhparseError
from rhparse.parser import Pipeline
from rhparse.project import Project


class InputMode(StrEnum):
    text = "text"
    lines = "lines"
    tokens = "tokens"
    conllu = "conllu"


ProjectFolder = Annotated[
    Path | None, Option("--project", metavar="DIR", help="A project to lay over the built-in English.")
]
Tagger = Annotated[
    str, Option(metavar="NAME", help="builtin, given (the XPOS column) or spacy:NAME_OR_PATH.")
]
Prune = Annotated[str, Option(metavar="MODE", help="safe, paper or none.")]
Robust = Annotated[str, Option(metavar="NAME", help="What to do when there is no full parse.")]
NoPreferences = Annotated[bool, Option("--no-preferences", help="Run no preference test.")]
MaxSteps = Annotated[int, Option(metavar="N", min=1, help="The step budget for one sentence.")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The input's encoding, if it is not detected.")]
Json = Annotated[bool, Option("--json", help="Write the result as JSON.")]


def open_pipeline(project: Path | None, options: Options) -> Pipeline:
    return Pipeline(Engine(Project.open(project), options))


def emit(text: str) -> None:
    """Write UTF-8 whatever the locale, since every output format is defined in it."""
    try:
        sys.stdout.buffer.write(text.encode("utf-8", "backslashreplace"))
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RhparseError(f"cannot write the output: {error.strerror}") from None


def complain(error: RhparseError) -> None:
    print(f"rhparse: {error}" if type(error) is RhparseError else error, file=sys.stderr)
