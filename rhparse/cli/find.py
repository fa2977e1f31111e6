"""`rhparse find`"""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from rhparse.cli import library
from rhparse.cli import options as shared
from rhparse.support.errors import RhparseError

ARGUMENTS_HELP = (
    "A pattern like 'nsubj(v, s), obj(v, o)' or the name of one, then files. - or none: standard input."
)
RULE_HELP = "Find where this test, shallow rule or revision took effect. The pattern can then be left out."


@shared.with_parsing_options
def find(
    arguments: Annotated[list[str] | None, Argument(metavar="PATTERN [FILE]...", help=ARGUMENTS_HELP)] = None,
    text: shared.Text = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write here.")] = None,
    format_name: Annotated[
        str, Option("--format", metavar="NAME", help="concordance, json or csv.")
    ] = "concordance",
    count: Annotated[
        list[str] | None, Option(metavar="NAME", help="Count the matches by this word's lemma. Repeatable.")
    ] = None,
    gold: Annotated[
        bool, Option("--gold", help="Search the trees given in CoNLL-U, and parse nothing.")
    ] = False,
    rule: Annotated[str | None, Option(metavar="NAME", help=RULE_HELP)] = None,
    mode: shared.Input = None,
    field: shared.Field = "text",
    id_field: shared.IdField = "id",
    n: Annotated[int, Option("-n", metavar="N", min=1, help="Search the N best parses.")] = 1,
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
    jobs: shared.Jobs = 1,
    **options: Any,
) -> None:
    """Search parses for a pattern of dependencies."""
    has_failed = False

    def report(error: RhparseError) -> None:
        nonlocal has_failed
        has_failed = True
        shared.complain(error)

    library.finding.find(
        arguments or [],
        text,
        output or shared.write,
        report,
        rule=rule,
        gold=gold,
        counted=count or [],
        format_name=format_name,
        project=project,
        mode=mode,
        encoding=encoding,
        field=field,
        id_field=id_field,
        jobs=jobs,
        n=n,
        **options,
    )
    if has_failed:
        raise Exit(2)
