"""`rhparse parse` as a function: files or a text, to a file, a stream or a cluster's folder."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from rhparse.batch.local import parse_sources
from rhparse.formats import FORMATS
from rhparse.inputs.sources import InputOptions, Report, Source, sources_of
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.support.errors import RhparseError, suggestion
from rhparse.support.files import atomic_write


def parse(
    files: list[str],
    text: str | None,
    output: Path | Callable[[bytes], object],
    report: Report,
    *,
    mode: str | None,
    encoding: str | None,
    field: str,
    id_field: str,
    format_name: str,
    project: Path | None,
    jobs: int,
    scheduler: str | None,
    wait: float,
    **options: Any,
) -> int:
    """Returns the number of bad records and files. Each is reported, and the rest are parsed."""
    if format_name not in FORMATS:
        advice = suggestion(format_name, FORMATS, f"The formats are {', '.join(FORMATS)}.")
        raise RhparseError(f"unknown format '{format_name}'. {advice}")
    sources, reading = sources_of(files, text), InputOptions(mode, encoding, field, id_field)
    if scheduler and not (files and isinstance(output, Path)):
        raise RhparseError("--scheduler needs input files, and a folder for the output: -o DIR")
    pipeline = Pipeline(Project.open(project), Options(keep_networks=format_name == "network", **options))
    error_count = 0

    def count(error: RhparseError) -> None:
        nonlocal error_count
        error_count += 1
        report(error)

    if not isinstance(output, Path):
        parse_sources(pipeline, sources, reading, format_name, output, jobs, count, to_file=False)
        return error_count
    sources = [source for source in sources if not _is_earlier_output(source, files, output)]
    if scheduler:
        from rhparse.batch.cluster import Cluster, output_files, parse_on_cluster

        targets = output_files(sources, files, output, format_name)
        parse_on_cluster(pipeline, targets, reading, format_name, output, Cluster(scheduler, wait), count)
        return error_count
    with suppress(_NothingRead), atomic_write(output) as stream:
        collector = parse_sources(pipeline, sources, reading, format_name, stream.write, jobs, count)
        if error_count and not (collector.whole_count and collector.sentence_count):
            raise _NothingRead
    return error_count


def _is_earlier_output(source: Source, named: list[str], output: Path) -> bool:
    """Output that was put inside an input folder is not input for the next run."""
    if source.file is None or source.name in named:
        return False
    path, output = Path(source.name).resolve(), output.resolve()
    return path.is_relative_to(output) and not any(
        Path(name).resolve().is_relative_to(output) for name in named
    )


class _NothingRead(Exception):
    """No file was read whole, so the old output stays."""
