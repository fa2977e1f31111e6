"""`rhparse find` as a function: a query over files or a text, to a file or a stream."""

import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from rhparse.dsl.compiler import Grammar
from rhparse.find.query import Hits, Query
from rhparse.find.tables import FORMATS, count_lemmas, listing, tally
from rhparse.inputs.sources import InputOptions, Report, Source, sources_of
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.streams import for_each_sentence
from rhparse.project.folders import Project
from rhparse.support.errors import RhparseError, suggestion
from rhparse.support.files import atomic_write


def find_hits(
    pipeline: Pipeline, query: Query, sources: list[Source], reading: InputOptions, jobs: int, report: Report
) -> Iterator[Hits]:
    """The sentences that have a match, as they are read. One without an id gets its number, as in `parse`."""
    for number, hits in enumerate(for_each_sentence(query, pipeline, sources, reading, jobs, report), 1):
        for record in hits.records:
            record["sentence"] = record["sentence"] or str(number)
        if hits.records:
            yield hits


def find(
    arguments: list[str],
    text: str | None,
    output: Path | Callable[[bytes], object],
    report: Report,
    *,
    rule: str | None,
    gold: bool,
    counted: Sequence[str],
    format_name: str,
    project: Path | None,
    mode: str | None,
    encoding: str | None,
    field: str,
    id_field: str,
    jobs: int,
    **options: Any,
) -> None:
    """`arguments` are a pattern and files. With a rule, the pattern may be left out."""
    if format_name not in FORMATS:
        advice = suggestion(format_name, FORMATS, f"The formats are {', '.join(FORMATS)}.")
        raise RhparseError(f"unknown format '{format_name}'. {advice}")
    pipeline = Pipeline(Project.open(project), Options(**options))
    has_pattern = bool(arguments) and (rule is None or _is_pattern(arguments[0], pipeline.grammar))
    query = Query(arguments[0] if has_pattern else None, rule, gold, format_name == "json" and not counted)
    names = query.names(pipeline.grammar)
    for name in counted:
        if name not in names:
            raise RhparseError(
                f"--count: the pattern has no word '{name}'. Its names are {', '.join(names)}."
            )
    sources = sources_of(arguments[has_pattern:], text)
    reading = InputOptions(mode or ("conllu" if gold else None), encoding, field, id_field)
    errors: list[RhparseError] = []
    found = 0

    def note(error: RhparseError) -> None:
        errors.append(error)
        report(error)

    def count_found(sentences: Iterator[Hits]) -> Iterator[Hits]:
        nonlocal found
        for found, sentence in enumerate(sentences, 1):  # noqa: B007
            yield sentence

    hits = count_found(find_hits(pipeline, query, sources, reading, jobs, note))
    if counted:
        records = (record for sentence in hits for record in sentence.records)
        parts = tally(count_lemmas(records, counted), counted, format_name)
    else:
        parts = listing(hits, names, format_name, pipeline.options.n > 1 and not gold)
    encoded = (part.encode("utf-8", "backslashreplace") for part in parts)
    if not isinstance(output, Path):
        for part in encoded:
            output(part)
        return
    try:
        with atomic_write(output) as stream:
            stream.writelines(encoded)
            if errors and not found:
                raise _NothingFound
    except _NothingFound:
        pass


def _is_pattern(argument: str, grammar: Grammar) -> bool:
    if argument in grammar.vocabulary.patterns:
        return True
    return not os.path.exists(argument) and any(sign in argument for sign in ("(", "[", " if "))


class _NothingFound(Exception):
    """Input could not be read and nothing was found, so the old output stays."""
