"""`rhparse serve`"""

from typing import Annotated, Any

from typer import Option

from rhparse.cli import library
from rhparse.cli import options as shared
from rhparse.support.defaults import DEFAULT_PORT


@shared.with_parsing_options
def serve(
    project: shared.ProjectFolder = None,
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = DEFAULT_PORT,
    **options: Any,
) -> None:
    """Open the workbench on this machine. Without --project it is read-only."""
    library.serving.serve(
        project, port, lambda address: shared.emit(f"The workbench is at {address}\n"), **options
    )
