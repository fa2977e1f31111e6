"""Parses files into one stream on this machine."""

import sys
from collections.abc import Callable
from functools import partial

from rhparse.batch.job import Collector, render_block
from rhparse.inputs.sources import InputOptions, Report, Source, refuse
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.workers import in_order
from rhparse.support.garbage import rare_collections
from rhparse.support.progress import progress
from rhparse.tokens.blocks import read_blocks


def parse_sources(
    pipeline: Pipeline,
    sources: list[Source],
    options: InputOptions,
    format_name: str,
    write: Callable[[bytes], object],
    jobs: int = 1,
    report: Report = refuse,
    to_file: bool = True,
) -> Collector:
    collector = Collector(format_name, report)
    blocks = read_blocks(sources, options, pipeline.reader, len(sources) > 1)
    # A bar would be torn apart by results on the same terminal.
    with rare_collections(), progress("Parsing", None, hidden=not to_file and sys.stdout.isatty()) as bar:
        for block, sentences in in_order(
            partial(render_block, format_name=format_name), blocks, pipeline, jobs
        ):
            write(collector.text_of(block, sentences))
            bar.update(len(sentences))
    return collector
