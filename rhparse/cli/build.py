"""`rhparse build`"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from rhparse.cli import library
from rhparse.cli import options as shared

app = Typer(
    help="Rebuild the lexicon, the tagger or the robust stage's models.",
    no_args_is_help=True,
)

Output = Annotated[
    Path | None, Option("--output", "-o", metavar="FILE", help="Write here, and not in the project.")
]


@app.command()
def lexicon(
    treebanks: Annotated[list[str] | None, Argument(metavar="[TREEBANK]...", help="CoNLL-U files.")] = None,
    wordnet: Annotated[Path | None, Option(metavar="DIR", help="WordNet 3.0's database files.")] = None,
    verbnet: Annotated[Path | None, Option(metavar="DIR", help="VerbNet's class files.")] = None,
    output: Output = None,
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
) -> None:
    """Derive the open-class lexicon."""
    files = library.files.read_files(treebanks or [], encoding)
    shared.emit(f"Wrote {library.building.build_lexicon(project, files, wordnet, verbnet, output)}\n")


@app.command()
def tagger(
    treebanks: Annotated[
        list[str], Argument(metavar="TREEBANK...", help="CoNLL-U or Penn files, or folders.")
    ],
    output: Output = None,
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
) -> None:
    """Train the built-in tagger."""
    target = library.building.build_tagger(project, library.files.read_files(treebanks, encoding), output)
    shared.emit(f"Wrote {target}\n")


@app.command()
def robust(
    files: Annotated[
        list[str], Argument(metavar="FILE...", help="CoNLL-U with gold trees, or plain text to parse.")
    ],
    output: Output = None,
    mode: shared.Input = None,
    tagger: shared.Tagger = "builtin",
    project: shared.ProjectFolder = None,
    encoding: shared.Encoding = None,
    jobs: shared.Jobs = 1,
) -> None:
    """Train the robust stage's log-linear models, backbone and PCFGs."""
    texts = library.files.read_files(files, encoding)
    shared.emit(f"Wrote {library.building.build_robust(project, texts, mode, tagger, jobs, output)}\n")
