"""The one way in which inputs are read: as blocks, each a worker's share of one source."""

from collections.abc import Iterable, Iterator

from attrs import Factory, define, evolve

from rhparse.inputs.conllu import NEW_DOCUMENT
from rhparse.inputs.modes import PLAIN_MODES, RECORD_MODES
from rhparse.inputs.prose import Prose
from rhparse.inputs.records import Record
from rhparse.inputs.segment import Segment
from rhparse.inputs.sources import InputOptions, Report, Source, in_pieces
from rhparse.support.errors import GrammarError, RhparseError
from rhparse.support.files import STANDARD_INPUT, log
from rhparse.tokens import cutting
from rhparse.tokens.passages import Passage
from rhparse.tokens.sentences import TextReader

# A file that begins with so many bad records is not what it was taken for, and is given up.
MAX_BAD_AT_START = 100


@define
class Block:
    # Without its text, which is not to be sent to workers.
    source: Source
    passages: list[Passage] = Factory(list)
    bad_records: list[RhparseError] = Factory(list)
    # Why the rest of the source cannot be read.
    failure: RhparseError | None = None
    ends_source: bool = False

    def segments(self, reader: TextReader) -> Iterator[Segment]:
        for passage in self.passages:
            yield from passage.segments(reader, self.source)


class Tally:
    """Reports the errors of blocks as they come back in order. What follows a failure in a source is void."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self.has_failed = False

    def add(self, block: Block) -> None:
        if not self.has_failed:
            for error in block.bad_records + ([block.failure] if block.failure else []):
                self._report(error)
        self.has_failed = (self.has_failed or block.failure is not None) and not block.ends_source


def read_blocks(
    sources: Iterable[Source], options: InputOptions, reader: TextReader, marks_files: bool
) -> Iterator[Block]:
    """Records always start a document. With `marks_files` each file does."""
    for source in sources:
        block, size = Block(Source(source.name)), 0
        try:
            for item in _passages(source, options, reader, marks_files):
                if isinstance(item, RhparseError):
                    block.bad_records.append(item)
                    size += len(str(item))
                else:
                    block.passages.append(item)
                    size += len(item.text)
                # Whoever writes to a pipe may be waiting for the answer.
                if size >= cutting.BLOCK_SIZE // 2 or source.name == STANDARD_INPUT:
                    yield block
                    block, size = Block(block.source), 0
        except GrammarError:
            raise
        except RhparseError as error:
            block.failure = error
        block.ends_source = True
        yield block


def _passages(
    source: Source, options: InputOptions, reader: TextReader, marks_files: bool
) -> Iterator[Passage | RhparseError]:
    mode, name, pieces = options.mode_of(source), source.label, source.pieces(options.encoding)
    if options.mode is None and name.lower().removesuffix(".gz").endswith(".json"):
        log.warning("%s is read as plain text. If it has one record a line, use --input jsonl", name)
    if mode in PLAIN_MODES:
        yield from _of_document(cutting.cut(pieces, name, mode, reader), source, source.file, marks_files)
    elif mode not in RECORD_MODES:
        passages = (each for prose in _paragraphs(pieces, name, mode) for each in _cut(prose, name, reader))
        yield from _of_document(passages, source, source.file, marks_files)
    else:
        good = 0
        for count, record in enumerate(_records(pieces, name, mode, options), 1):
            if isinstance(record, Record):
                good += 1
                yield from _of_document(
                    _cut(record.prose, name, reader), source, record.id or source.file, True
                )
                continue
            yield record
            if not good and count == MAX_BAD_AT_START:
                raise RhparseError(f"{name}: the first {count} records are all bad, so the rest is not read")


def _paragraphs(pieces: Iterator[str], name: str, mode: str) -> Iterator[Prose]:
    # Each reader is imported when it is needed, to keep start-up short.
    if mode == "html":
        from rhparse.inputs.html import read_html

        return read_html(pieces, name)
    from rhparse.inputs.markdown import read_markdown

    return read_markdown(pieces, name)


def _records(
    pieces: Iterator[str], name: str, mode: str, options: InputOptions
) -> Iterator[Record | RhparseError]:
    from rhparse.inputs.jsonl import read_jsonl
    from rhparse.inputs.tables import read_table

    return (read_jsonl if mode == "jsonl" else read_table)(pieces, name, options.field, options.id_field)


def _cut(prose: Prose, name: str, reader: TextReader) -> Iterator[Passage]:
    if prose.length <= cutting.BLOCK_SIZE:
        yield Passage(prose.text, "text", origins=prose.origins)
        return
    for passage in cutting.cut(in_pieces(prose.text), name, "text", reader):
        yield evolve(
            passage, origins=prose.origins.within(passage.offset, passage.offset + len(passage.text))
        )


def _of_document(
    passages: Iterable[Passage], source: Source, document: str | None, is_marked: bool
) -> Iterator[Passage]:
    for passage in passages:
        if not passage.text or passage.text.isspace():
            continue
        yield evolve(passage, document=document, starts_document=is_marked)
        is_marked = False
        # CoNLL-U names its own documents, and the next passage may lie inside one.
        if passage.mode == "conllu":
            for marker in NEW_DOCUMENT.finditer(passage.text):
                if marker.start() == 0 or passage.text[marker.start() - 1] in "\r\n":
                    document = (marker.group(1) or "").rstrip() or source.file
