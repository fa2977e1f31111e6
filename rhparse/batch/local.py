"""Parses files into one stream on this machine."""

import sys
from collections.abc import Callable, Iterable
from functools import partial

from rhparse.batch.blocks import Block
from rhparse.batch.job import Collector, Rendered, render_block
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.workers import in_order
from rhparse.support.garbage import rare_collections
from rhparse.support.progress import progress


def parse_blocks(
    pipeline: Pipeline,
    blocks: Iterable[Block | Rendered],
    format_name: str,
    jobs: int,
    write: Callable[[bytes], object],
    to_file: bool,
) -> Collector:
    collector = Collector(format_name)
    # A bar would be torn apart by results on the same terminal.
    with rare_collections(), progress("Parsing", None, hidden=not to_file and sys.stdout.isatty()) as bar:
        for rendered in in_order(partial(render_block, format_name=format_name), blocks, pipeline, jobs):
            write(collector.text_of(rendered))
            bar.update(len(rendered.sentences))
    return collector
