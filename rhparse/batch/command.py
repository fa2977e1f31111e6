"""`rhparse parse` as a function: files or a text, to a file, a stream or a cluster's folder."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from rhparse.batch.blocks import Block
from rhparse.batch.job import read_blocks
from rhparse.batch.local import parse_blocks
from rhparse.formats import FORMATS
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.support.errors import RhparseError, suggestion
from rhparse.support.files import STANDARD_INPUT, atomic_write


def parse(
    files: list[str],
    text: str | None,
    output: Path | Callable[[bytes], object],
    *,
    mode: str | None,
    format_name: str,
    project: Path | None,
    encoding: str | None,
    jobs: int,
    scheduler: str | None,
    **options: Any,
) -> list[RhparseError]:
    """Returns the errors of the files that could not be read. The others are parsed all the same."""
    if format_name not in FORMATS:
        advice = suggestion(format_name, FORMATS, f"The formats are {', '.join(FORMATS)}.")
        raise RhparseError(f"unknown format '{format_name}'. {advice}")
    if text is not None and files:
        raise RhparseError("give files or -t, not both")
    if scheduler and not (files and isinstance(output, Path)):
        raise RhparseError("--scheduler needs input files, and a folder for the output: -o DIR")
    pipeline = Pipeline(Project.open(project), Options(keep_networks=format_name == "network", **options))
    names = files or [STANDARD_INPUT]
    blocks = (
        read_blocks(names, mode, encoding, pipeline)
        if text is None
        else [Block("<text>", mode or "text", text, 0, 1, False)]
    )
    if not isinstance(output, Path):
        return parse_blocks(pipeline, blocks, format_name, jobs, output, False).errors
    if scheduler:
        from rhparse.batch.cluster import parse_on_cluster

        return parse_on_cluster(pipeline, names, mode, encoding, format_name, output, scheduler)
    try:
        with atomic_write(output) as stream:
            errors = parse_blocks(pipeline, blocks, format_name, jobs, stream.write, True).errors
            if len(errors) == len(names):
                raise _NothingRead
    except _NothingRead:
        pass
    return errors


class _NothingRead(Exception):
    """No file was read whole, so the old output stays."""
