"""`rhparse parse`"""

from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from rhparse.cli import options as shared
from rhparse.engine import DEFAULT_MAX_STEPS, DEFAULT_PRUNE, DEFAULT_ROBUST, Options
from rhparse.errors import GrammarError, RhparseError, suggestion
from rhparse.files import STANDARD_INPUT, atomic_write, read_text
from rhparse.formats import FORMATS
from rhparse.inputs.modes import default_mode


def parse(
    files: Annotated[
        list[str] | None, Argument(metavar="[FILE]...", help="- or none: standard input.")
    ] = None,
    text: Annotated[str | None, Option("--text", "-t", help="Parse this text.")] = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write here.")] = None,
    mode: Annotated[
        shared.InputMode | None, Option("--input", help="The default is text, or conllu for .conllu files.")
    ] = None,
    format_name: Annotated[str, Option("--format", metavar="NAME", help=", ".join(FORMATS))] = "tree",
    n: Annotated[int, Option("-n", metavar="N", min=1, help="Give the N best parses.")] = 1,
    project: shared.ProjectFolder = None,
    tagger: shared.Tagger = "builtin",
    prune: shared.Prune = DEFAULT_PRUNE,
    robust: shared.Robust = DEFAULT_ROBUST,
    no_preferences: shared.NoPreferences = False,
    max_steps: shared.MaxSteps = DEFAULT_MAX_STEPS,
    encoding: shared.Encoding = None,
) -> None:
    """Parse text into trees and Universal Dependencies."""
    if format_name not in FORMATS:
        advice = suggestion(format_name, FORMATS, f"The formats are {', '.join(FORMATS)}.")
        raise RhparseError(f"unknown format '{format_name}'. {advice}")
    if text is not None and files:
        raise RhparseError("give files or -t, not both")
    options = Options(tagger, prune, robust, not no_preferences, max_steps, n, format_name == "network")
    pipeline = shared.open_pipeline(project, options)
    names, failed = files or [STANDARD_INPUT], []

    def results() -> Iterator[str]:
        numbers = count(1)
        for name in names:
            try:
                content = read_text(name, encoding) if text is None else text
                for segment in pipeline.segments(content, mode or default_mode(name), name):
                    number = next(numbers)
                    for analysis in pipeline.analyse(segment).ranked():
                        yield FORMATS[format_name](analysis, number)
            except GrammarError:
                raise
            except RhparseError as error:
                # One bad file does not cost the others their parses.
                shared.complain(error)
                failed.append(name)
        if len(failed) == len(names):
            raise Exit(2)

    if output is None:
        for result in results():
            shared.emit(result)
    else:
        with atomic_write(output) as stream:
            stream.writelines(result.encode("utf-8", "backslashreplace") for result in results())
    if failed:
        raise Exit(2)
