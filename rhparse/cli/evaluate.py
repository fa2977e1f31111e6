"""`rhparse eval`"""

from typing import Annotated, Any

from typer import Argument, Option

from rhparse.cli import library
from rhparse.cli import options as shared


@shared.with_parsing_options
def evaluate(
    gold: Annotated[
        list[str], Argument(metavar="GOLD...", help="CoNLL-U or Penn files, or folders of them.")
    ],
    mode: Annotated[
        shared.InputMode | None, Option("--input", help="text or lines: start from raw text, not gold words.")
    ] = None,
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
    jobs: shared.Jobs = 1,
    as_json: shared.Json = False,
    **options: Any,
) -> None:
    """Score the parser against a treebank."""
    figures = library.commands.evaluate(
        gold, project=project, input=mode, encoding=encoding, jobs=jobs, **options
    )
    shared.show(figures, library.reports.evaluation, as_json)
