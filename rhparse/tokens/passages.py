"""A passage is a stretch of an input that can be cut into sentences on its own."""

from collections.abc import Iterator

from attrs import evolve, frozen

from rhparse.inputs.conllu import NEW_DOCUMENT, read_conllu
from rhparse.inputs.prose import Origins
from rhparse.inputs.segment import Segment, spaced
from rhparse.inputs.sources import Source
from rhparse.tokens.mending import SOFT_HYPHEN, mend
from rhparse.tokens.sentences import TextReader, read_tokens


@frozen
class Passage:
    text: str
    # One of the plain modes.
    mode: str
    # Where it begins: in its file, or in the prose that `origins` maps onto its file.
    offset: int = 0
    line: int = 1
    is_mid_paragraph: bool = False
    origins: Origins | None = None
    document: str | None = None
    starts_document: bool = False

    def segments(self, reader: TextReader, source: Source) -> Iterator[Segment]:
        document, is_first = self.document, True
        segments: Iterator[Segment]
        if self.mode == "conllu":
            segments = (sentence.segment for sentence in read_conllu(self.text, source.label, self.line))
        else:
            segments = plain_segments(self.text, self.mode, reader)
        for segment in segments:
            if self.mode == "conllu":
                for marker in filter(None, map(NEW_DOCUMENT.match, segment.markers)):
                    document, segment.starts_document = marker.group(1) or source.file, True
            if is_first and self.is_mid_paragraph:
                segment.markers.clear()
            if is_first and self.starts_document and not segment.starts_document:
                segment.starts_document = True
                segment.markers.insert(0, f"# newdoc id = {document}" if document else "# newdoc")
            segment.file, segment.document, is_first = source.file, document, False
            if self.origins:
                _trace(segment, self.origins, self.offset)
            else:
                segment.offset = self.offset
            yield segment


def plain_segments(text: str, mode: str, reader: TextReader) -> Iterator[Segment]:
    """The sentences of running text, of lines or of tokens."""
    mended, origins = mend(text, mode == "text", reader.is_word)
    segments = read_tokens(mended) if mode == "tokens" else reader.read(mended, mode == "text")
    return (_unmended(segment, text, origins) for segment in segments) if origins else segments


def _unmended(segment: Segment, text: str, origins: Origins) -> Segment:
    """Gives the words back the offsets and the characters that they have in the text."""
    segment.spans = [origins.span(start, end) for start, end in segment.spans]
    written = [text[start:end] for start, end in segment.spans]
    if written != segment.words:
        pairs = zip(segment.words, written, strict=True)
        _reword(segment, [word if word == own else word.replace(SOFT_HYPHEN, "-") for word, own in pairs])
        segment.originals = written
    return segment


def _trace(segment: Segment, origins: Origins, offset: int) -> None:
    """Takes the offsets from the prose to its source, and puts inline code in place of its stand-in."""
    if origins.literals:
        codes = [origins.literals.get(offset + start) for start, _ in segment.spans]
        if any(codes):
            segment.originals = [code or word for code, word in zip(codes, segment.written, strict=True)]
            _reword(segment, [code or word for code, word in zip(codes, segment.words, strict=True)])
    segment.spans = [origins.span(offset + start, offset + end) for start, end in segment.spans]


def _reword(segment: Segment, words: list[str]) -> None:
    segment.stand_ins, segment.words = segment.forms, words
    segment.text = spaced(words, segment.glued)
    segment.multiwords = [
        evolve(token, text="".join(words[token.first : token.last + 1])) for token in segment.multiwords
    ]
