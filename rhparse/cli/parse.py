"""`rhparse parse`"""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from rhparse.batch.blocks import Block
from rhparse.batch.cluster import parse_on_cluster
from rhparse.batch.job import read_blocks
from rhparse.batch.local import parse_blocks
from rhparse.cli import options as shared
from rhparse.engine import Engine, Options
from rhparse.errors import RhparseError, suggestion
from rhparse.files import STANDARD_INPUT, atomic_write
from rhparse.formats import FORMATS
from rhparse.pipeline import Pipeline
from rhparse.project import Project


@shared.with_parsing_options
def parse(
    files: Annotated[
        list[str] | None, Argument(metavar="[FILE]...", help="- or none: standard input.")
    ] = None,
    text: shared.Text = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write here.")] = None,
    mode: shared.Input = None,
    format_name: Annotated[str, Option("--format", metavar="NAME", help=", ".join(FORMATS))] = "tree",
    n: Annotated[int, Option("-n", metavar="N", min=1, help="Give the N best parses.")] = 1,
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
    jobs: shared.Jobs = 1,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster; -o then names a folder.")
    ] = None,
    **options: Any,
) -> None:
    """Parse text into trees and Universal Dependencies."""
    if format_name not in FORMATS:
        advice = suggestion(format_name, FORMATS, f"The formats are {', '.join(FORMATS)}.")
        raise RhparseError(f"unknown format '{format_name}'. {advice}")
    if text is not None and files:
        raise RhparseError("give files or -t, not both")
    if scheduler and not (files and output):
        raise RhparseError("--scheduler needs input files, and a folder for the output: -o DIR")
    pipeline = Pipeline(
        Engine(Project.open(project), Options(n=n, keep_networks=format_name == "network", **options))
    )
    names = files or [STANDARD_INPUT]
    blocks = (
        read_blocks(names, mode, encoding, pipeline)
        if text is None
        else [Block("<text>", mode or "text", text, 0, 1, False)]
    )
    if scheduler and output:
        errors = parse_on_cluster(pipeline, names, mode, encoding, format_name, output, scheduler)
    elif output:
        with atomic_write(output) as stream:
            errors = parse_blocks(pipeline, blocks, format_name, jobs, stream.write, True).errors
            if len(errors) == len(names):
                # Nothing was read whole, so the old output stays.
                _fail(errors)
    else:
        errors = parse_blocks(pipeline, blocks, format_name, jobs, shared.write, False).errors
    if errors:
        _fail(errors)


def _fail(errors: list[RhparseError]) -> None:
    for error in errors:
        shared.complain(error)
    raise Exit(2)
