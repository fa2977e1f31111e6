"""`rhparse parse`"""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from rhparse.cli import library
from rhparse.cli import options as shared

FORMAT_HELP = "tree, conllu, ptb, json, chunks, network, texttree, html or eds."


@shared.with_parsing_options
def parse(
    files: Annotated[
        list[str] | None, Argument(metavar="[FILE]...", help="- or none: standard input.")
    ] = None,
    text: shared.Text = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write here.")] = None,
    mode: shared.Input = None,
    format_name: Annotated[str, Option("--format", metavar="NAME", help=FORMAT_HELP)] = "tree",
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
    errors = library.parsing.parse(
        files or [],
        text,
        output or shared.write,
        mode=mode,
        format_name=format_name,
        project=project,
        encoding=encoding,
        jobs=jobs,
        scheduler=scheduler,
        n=n,
        **options,
    )
    for error in errors:
        shared.complain(error)
    if errors:
        raise Exit(2)
