"""Reads sentences in any input mode, in this process."""

from collections.abc import Iterator

from rhparse.inputs.modes import PLAIN_MODES, default_mode
from rhparse.inputs.segment import Segment
from rhparse.inputs.sources import InputOptions, Report, Source, refuse
from rhparse.support.errors import GrammarError, RhparseError
from rhparse.tokens.blocks import Tally, read_blocks
from rhparse.tokens.passages import Passage
from rhparse.tokens.sentences import TextReader

__all__ = ["default_mode", "read_segments", "segments_of"]


def read_segments(
    text: str, mode: str, name: str, reader: TextReader, first_line: int = 1
) -> Iterator[Segment]:
    """A bad record is an error."""
    if mode not in PLAIN_MODES:
        return segments_of([Source(name, text)], InputOptions(mode), reader, refuse)
    source = Source(name)
    return Passage(text, mode, line=first_line, document=source.file).segments(reader, source)


def segments_of(
    sources: list[Source], options: InputOptions, reader: TextReader, report: Report
) -> Iterator[Segment]:
    tally = Tally(report)
    for block in read_blocks(sources, options, reader, len(sources) > 1):
        if not tally.has_failed:
            try:
                yield from block.segments(reader)
            except GrammarError:
                raise
            except RhparseError as error:
                block.failure = error
        tally.add(block)
