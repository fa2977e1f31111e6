"""Parses files block by block, and numbers the sentences as they come back in order."""

from collections.abc import Iterable, Iterator
from itertools import count

from attrs import Factory, define

from rhparse.batch.blocks import Block, blocks
from rhparse.formats import FORMATS, PROLOGUES
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import GrammarError, RhparseError
from rhparse.support.files import stream_text
from rhparse.tokens.modes import default_mode

# Stands for a sentence's number, which only the process that sees all the blocks can know. No input has it.
NUMBER = "\0"


@define
class Rendered:
    """The output for one block. An error ends its file."""

    name: str
    sentences: list[str] = Factory(list)
    error: RhparseError | None = None
    ends_file: bool = False


def read_blocks(
    names: Iterable[str], mode: str | None, encoding: str | None, pipeline: Pipeline
) -> Iterator[Block | Rendered]:
    """The blocks of each file, and then a `Rendered` that marks its end."""
    for name in names:
        try:
            yield from blocks(stream_text(name, encoding), name, mode or default_mode(name), pipeline)
        except GrammarError:
            raise
        except RhparseError as error:
            yield Rendered(name, error=error, ends_file=True)
        else:
            yield Rendered(name, ends_file=True)


def render_block(pipeline: Pipeline, block: Block | Rendered, format_name: str) -> Rendered:
    if isinstance(block, Rendered):
        return block
    rendered, render = Rendered(block.name), FORMATS[format_name]
    try:
        for segment in pipeline.segments(block.text, block.mode, block.name, block.line):
            segment.offset = block.offset
            if block.is_mid_paragraph and not rendered.sentences:
                segment.markers.clear()
            rendered.sentences.append(
                "".join([render(each, NUMBER) for each in pipeline.analyse(segment).ranked()])
            )
    except GrammarError:
        raise
    except RhparseError as error:
        rendered.error = error
    return rendered


class Collector:
    """Joins the blocks' output, and keeps the first error of each file. The other files go on."""

    def __init__(self, format_name: str) -> None:
        self._prologue = PROLOGUES.get(format_name, str)
        self.errors: list[RhparseError] = []
        self.sentence_count = 0
        self._has_failed = False

    def text_of(self, rendered: Rendered) -> bytes:
        text = ""
        if not self._has_failed:
            numbered = zip(rendered.sentences, count(self.sentence_count + 1))
            text = "".join([sentence.replace(NUMBER, str(number)) for sentence, number in numbered])
            if text and not self.sentence_count:
                text = self._prologue() + text
            self.sentence_count += len(rendered.sentences)
            self.errors += [rendered.error] if rendered.error else []
        self._has_failed = (self._has_failed or rendered.error is not None) and not rendered.ends_file
        return text.encode("utf-8", "backslashreplace")
