"""`rhparse init`, `rhparse check` and `rhparse explain`"""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from rhparse.cli import library
from rhparse.cli import options as shared


def init(
    folder: Annotated[Path, Argument(metavar="DIR")],
    bare: Annotated[bool, Option("--bare", help="Start from nothing, for another language.")] = False,
    as_json: shared.Json = False,
) -> None:
    """Start a project layered over the built-in English."""
    shared.show(library.commands.init(folder, bare=bare), library.reports.written, as_json)


@shared.with_parsing_options
def check(project: shared.ProjectFolder = None, as_json: shared.Json = False, **options: Any) -> None:
    """Lint the grammar, and run its examples, suites and pins."""
    result = library.commands.check(project=project, **options)
    shared.show(result, library.reports.check, as_json)
    if result["problems"]:
        raise Exit(1)


@shared.with_parsing_options
def explain(
    text: Annotated[
        str | None, Option("--text", "-t", help="The sentence. The default is standard input.")
    ] = None,
    want: shared.Want = None,
    mode: shared.Input = None,
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
    as_json: shared.Json = False,
    **options: Any,
) -> None:
    """Show the scores and tests behind a parse, and why a wanted reading lost."""
    text = library.files.read_text("-", encoding) if text is None else text
    result = library.commands.explain(text, want=want or (), project=project, input=mode or "text", **options)
    shared.show(result, library.views.explanation, as_json)
