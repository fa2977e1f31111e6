"""Renders blocks, and numbers their sentences as they come back in order."""

from collections.abc import Iterator
from functools import partial
from itertools import count

from rhparse.formats import FORMATS, PROLOGUES
from rhparse.inputs.segment import Segment
from rhparse.inputs.sources import Report
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.streams import on_block
from rhparse.tokens.blocks import Block, Tally

# Stands for a sentence's number, which only the process that sees all the blocks can know. No output has it.
NUMBER = "\0"

# A block without its text, and the output for each of its sentences.
Rendered = tuple[Block, list[str]]


def render_block(pipeline: Pipeline, block: Block, format_name: str) -> Rendered:
    return on_block(partial(_render, format_name), pipeline, block)


def _render(format_name: str, pipeline: Pipeline, segments: Iterator[Segment]) -> Iterator[str]:
    render = FORMATS[format_name]
    for analysis in pipeline.analyse_each(segments):
        yield "".join([render(each, NUMBER) for each in analysis.ranked()])


class Collector:
    """Joins the blocks' output, and reports their errors."""

    def __init__(self, format_name: str, report: Report) -> None:
        self._prologue = PROLOGUES.get(format_name, str)
        self._tally = Tally(report)
        self.sentence_count = 0
        # The sources that were read to their end.
        self.whole_count = 0

    def text_of(self, block: Block, sentences: list[str]) -> bytes:
        text = ""
        if not self._tally.has_failed:
            numbered = zip(sentences, count(self.sentence_count + 1))
            text = "".join([sentence.replace(NUMBER, str(number)) for sentence, number in numbered])
            if text and not self.sentence_count:
                text = self._prologue() + text
            self.sentence_count += len(sentences)
            self.whole_count += block.ends_source and not block.failure
        self._tally.add(block)
        return text.encode("utf-8", "backslashreplace")
