"""`rhparse lsp`"""

from pathlib import Path
from typing import Annotated

from typer import Option


def lsp(
    allow_python: Annotated[
        list[Path] | None,
        Option(metavar="DIR", help="Run the tests in Python of the projects in this folder. Repeatable."),
    ] = None,
    _: Annotated[bool, Option("--stdio", hidden=True, help="Some editors always pass this.")] = False,
) -> None:
    """Serve editors of .rh files, by the Language Server Protocol on standard input and output."""
    from rhparse.lsp.server import serve

    serve(allow_python or [])
