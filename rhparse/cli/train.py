"""`rhparse train`"""

from typing import Annotated, Any

from typer import Argument, Exit, Option, Typer

from rhparse.cli import library
from rhparse.cli import options as shared
from rhparse.inputs.modes import DEFAULT_FIELD, DEFAULT_ID_FIELD
from rhparse.support.defaults import DEFAULT_CANDIDATES

app = Typer(help="Manual training: review, suggest, accept, diff.", no_args_is_help=True)

Files = Annotated[
    list[str] | None, Argument(metavar="[FILE]...", help="Documents, or CoNLL-U with gold trees.")
]
SIDE = "A project, 'builtin', or a run saved by `parse --format json` or `conllu`."


@app.command()
@shared.with_parsing_options
def review(
    files: Annotated[list[str], Argument(metavar="FILE...", help="Documents, or CoNLL-U with gold trees.")],
    mode: shared.Input = None,
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
    field: shared.Field = DEFAULT_FIELD,
    id_field: shared.IdField = DEFAULT_ID_FIELD,
    jobs: shared.Jobs = 1,
    as_json: shared.Json = False,
    **options: Any,
) -> None:
    """Sort sentences by their problems; with gold trees, find the stage behind each error."""
    result = library.commands.review(
        files,
        project=project,
        input=mode,
        encoding=encoding,
        field=field,
        id_field=id_field,
        jobs=jobs,
        **options,
    )
    shared.show(result, library.reports.review, as_json)


@app.command()
@shared.with_parsing_options
def suggest(
    gold: Annotated[
        list[str] | None,
        Argument(
            metavar="[GOLD]...", help="CoNLL-U with gold trees. With -t, any text to check offers against."
        ),
    ] = None,
    text: shared.Text = None,
    want: shared.Want = None,
    terms: Annotated[
        str | None, Option(metavar="FILE", help="A list of terms to import, one a line.")
    ] = None,
    apply: Annotated[bool, Option("--apply", help="Write the rules into new files of the project.")] = False,
    candidates: Annotated[
        int, Option(metavar="N", min=1, help="How many rules of a stage to try in a round.")
    ] = DEFAULT_CANDIDATES,
    mode: shared.Input = None,
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
    field: shared.Field = DEFAULT_FIELD,
    id_field: shared.IdField = DEFAULT_ID_FIELD,
    jobs: shared.Jobs = 1,
    as_json: shared.Json = False,
    **options: Any,
) -> None:
    """Propose rules from gold trees, from one sentence and --want, or from a list of terms."""
    result = library.commands.suggest(
        gold or (),
        project=project,
        text=text,
        want=want or (),
        terms=terms,
        apply=apply,
        candidates=candidates,
        input=mode,
        encoding=encoding,
        field=field,
        id_field=id_field,
        jobs=jobs,
        **options,
    )
    shared.show(result, library.reports.suggestions, as_json)


@app.command()
@shared.with_parsing_options
def accept(
    files: Files = None,
    text: shared.Text = None,
    want: shared.Want = None,
    lacks: Annotated[
        list[str] | None, Option(metavar="CLAIM", help="An unwanted dependency. Repeatable.")
    ] = None,
    suite: Annotated[str | None, Option(metavar="NAME", help="The file under corpora/.")] = None,
    known: Annotated[bool, Option("--known", help="Record a known failure.")] = False,
    pin: Annotated[bool, Option("--pin", help="Pin the decisions, and do not only check them.")] = False,
    mode: shared.Input = None,
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
    field: shared.Field = DEFAULT_FIELD,
    id_field: shared.IdField = DEFAULT_ID_FIELD,
    as_json: shared.Json = False,
    **options: Any,
) -> None:
    """Record reviewed parses, or wanted dependencies, in the project."""
    result = library.commands.accept(
        files or (),
        project=project,
        text=text,
        want=want or (),
        lacks=lacks or (),
        suite=suite,
        known=known,
        pin=pin,
        input=mode,
        encoding=encoding,
        field=field,
        id_field=id_field,
        **options,
    )
    shared.show(result, library.reports.accepted, as_json)


@app.command()
@shared.with_parsing_options
def diff(
    old: Annotated[str, Argument(metavar="OLD", help=SIDE)],
    new: Annotated[str, Argument(metavar="NEW", help="The same.")],
    files: Files = None,
    mode: shared.Input = None,
    encoding: shared.Encoding = None,
    field: shared.Field = DEFAULT_FIELD,
    id_field: shared.IdField = DEFAULT_ID_FIELD,
    jobs: shared.Jobs = 1,
    as_json: shared.Json = False,
    **options: Any,
) -> None:
    """Compare two projects or saved runs. The status is 1 if anything broke."""
    result = library.commands.diff(
        old,
        new,
        files or (),
        input=mode,
        encoding=encoding,
        field=field,
        id_field=id_field,
        jobs=jobs,
        **options,
    )
    shared.show(result, library.reports.difference, as_json)
    if result["broken"]:
        raise Exit(1)
