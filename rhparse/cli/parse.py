"""`rhparse parse`"""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from rhparse.cli import library
from rhparse.cli import options as shared
from rhparse.inputs.modes import DEFAULT_FIELD, DEFAULT_ID_FIELD

FORMAT_HELP = "tree, conllu, ptb, json, chunks, network, texttree, html or eds."


@shared.with_parsing_options
def parse(
    files: Annotated[
        list[str] | None, Argument(metavar="[FILE]...", help="Files or folders. - or none: standard input.")
    ] = None,
    text: shared.Text = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write here.")] = None,
    mode: shared.Input = None,
    field: shared.Field = DEFAULT_FIELD,
    id_field: shared.IdField = DEFAULT_ID_FIELD,
    format_name: Annotated[str, Option("--format", metavar="NAME", help=FORMAT_HELP)] = "tree",
    n: Annotated[int, Option("-n", metavar="N", min=1, help="Give the N best parses.")] = 1,
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
    jobs: shared.Jobs = 1,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster; -o then names a folder.")
    ] = None,
    wait: Annotated[
        float, Option(metavar="SECONDS", min=0, help="How long to wait while the cluster has no workers.")
    ] = 30,
    **options: Any,
) -> None:
    """Parse text into trees and Universal Dependencies."""
    error_count = library.parsing.parse(
        files or [],
        text,
        output or shared.write,
        shared.complain,
        mode=mode,
        field=field,
        id_field=id_field,
        format_name=format_name,
        project=project,
        encoding=encoding,
        jobs=jobs,
        scheduler=scheduler,
        wait=wait,
        n=n,
        **options,
    )
    if error_count:
        raise Exit(2)
