"""The `rhparse` command."""

import gc
import logging
import os
import signal
import sys
from typing import Annotated

from typer import Exit, Option, Typer

from rhparse.cli import build, project, train
from rhparse.cli.build_doubt import doubt
from rhparse.cli.evaluate import evaluate
from rhparse.cli.find import find
from rhparse.cli.lsp import lsp
from rhparse.cli.options import complain, emit
from rhparse.cli.parse import parse
from rhparse.cli.serve import serve
from rhparse.support.errors import RhparseError
from rhparse.support.garbage import rare_collections

app = Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command()(parse)
app.command()(find)
app.command("eval")(evaluate)
app.command()(project.check)
app.command()(project.explain)
app.command()(project.init)
app.command()(serve)
app.command()(lsp)
app.add_typer(train.app, name="train")
build.app.command()(doubt)
app.add_typer(build.app, name="build")


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        emit(f"rhparse {version('rhparse')}\n")
        raise Exit


@app.callback()
def _common(
    _: Annotated[bool, Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """An English parser whose every decision is a readable rule."""
    from rhparse.core import paths

    if str(paths.__file__).endswith(".py"):
        logging.getLogger("rhparse").warning(
            "installed without a C compiler, so it runs as plain Python and is many times slower"
        )


def _keep_only(name: str) -> None:
    """Typer prepares every command that it has, which takes a tenth of a short run."""
    wanted = [
        each
        for each in app.registered_commands
        if each.callback and (each.name or each.callback.__name__) == name
    ]
    if wanted:
        app.registered_commands, app.registered_groups = wanted, []


def main() -> None:
    logging.basicConfig(format="rhparse: warning: %(message)s")
    # So that being told to stop cleans up as Ctrl-C does.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    _keep_only(sys.argv[1] if sys.argv[1:] else "")
    try:
        with rare_collections():
            app(prog_name="rhparse")
    except KeyboardInterrupt:
        sys.exit(130)
    except (RhparseError, MemoryError) as error:
        complain(error if isinstance(error, RhparseError) else RhparseError("out of memory"))
        # Python would otherwise fail again at exit, flushing an output that cannot be written.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(2)
    finally:
        # Python would otherwise search the whole grammar for cycles as it exits.
        gc.freeze()
