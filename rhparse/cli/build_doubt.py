"""`rhparse build doubt`"""

from typing import Annotated

from typer import Argument, Option

from rhparse.cli import library
from rhparse.cli import options as shared
from rhparse.cli.build import Output

FOLDS_HELP = (
    "Tag each of N parts with a tagger trained on the others. Give 1 if the tagger has not seen the treebank."
)


def doubt(
    treebanks: Annotated[list[str], Argument(metavar="TREEBANK...", help="CoNLL-U files.")],
    output: Output = None,
    folds: Annotated[int, Option(metavar="N", min=1, help=FOLDS_HELP)] = 4,
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
    jobs: shared.Jobs = 1,
) -> None:
    """Train the estimate of each word's doubt."""
    files = library.files.read_files(treebanks, encoding)
    shared.emit(f"Wrote {library.doubting.build_doubt(project, files, folds, jobs, output)}\n")
