"""Finds the sentences among a Doc's own tokens, keeping any boundaries that it has."""

from collections.abc import Iterator
from itertools import pairwise

from spacy.tokens import Doc

from rhparse.inputs.segment import Segment, spaced
from rhparse.tokens.sentences import BLANK_LINE, LINE_BREAK, TextReader

COLUMNS: list[int | str] = ["ORTH", "IDX", "SENT_START", "TAG"]
# The values of SENT_START that say yes, and nothing.
STARTS, UNSET = 1, 0


class DocWords:
    """A Doc's tokens, read in bulk. The words are those that are not white space."""

    def __init__(self, doc: Doc) -> None:
        self._string = doc.vocab.strings.__getitem__
        orths, offsets, self._boundaries, self._tags = doc.to_array(COLUMNS).T.tolist()
        self.texts: list[str] = list(map(self._string, orths))
        # The number of each word's token.
        self.positions = [position for position, text in enumerate(self.texts) if not text.isspace()]
        self.has_spaces = len(self.positions) < len(self.texts)
        self._words = [self.texts[position] for position in self.positions] if self.has_spaces else self.texts
        starts = [offsets[position] for position in self.positions] if self.has_spaces else offsets
        self._spans = [(start, start + len(word)) for start, word in zip(starts, self._words, strict=True)]
        self._glued = [False, *[before[1] == after[0] for before, after in pairwise(self._spans)]]

    def sentence_starts(self, reader: TextReader) -> list[int]:
        """The number of each sentence's first token."""
        boundaries = self._boundaries
        starts = {position for position, boundary in enumerate(boundaries) if boundary == STARTS}
        if UNSET in boundaries[1:]:
            # White space at the very start belongs to the first sentence.
            starts.update(
                start for start in list(self._found_starts(reader))[1:] if boundaries[start] == UNSET
            )
        return sorted({0, *starts})

    def segment(self, first: int, following: int) -> Segment:
        """A sentence of the words with these numbers."""
        words, glued = self._words[first:following], [False, *self._glued[first + 1 : following]]
        tags = ["_"] * len(words)
        if any(self._tags[self.positions[first] : self.positions[following - 1] + 1]):
            tags = [self._string(self._tags[position]) or "_" for position in self.positions[first:following]]
        return Segment(spaced(words, glued), words, self._spans[first:following], glued, tags=tags)

    def _found_starts(self, reader: TextReader) -> Iterator[int]:
        for first, following, line_starts in self._paragraphs():
            glued = [False, *self._glued[first + 1 : following]]
            cuts = reader.find_sentences(self._words[first:following], glued, line_starts, True)
            yield from (self.positions[first + cut] for cut in cuts[:-1])

    def _paragraphs(self) -> Iterator[tuple[int, int, list[int]]]:
        """The first word of each, the one after its last, and which of its words begin a line."""
        first, line_starts = 0, [0]
        for word, (before, position) in enumerate(pairwise(self.positions) if self.has_spaces else (), 1):
            if position > before + 1:
                gap = "".join(self.texts[before + 1 : position])
                if BLANK_LINE.search(gap):
                    yield first, word, line_starts
                    first, line_starts = word, [0]
                elif LINE_BREAK.search(gap):
                    line_starts.append(word - first)
        if self.positions:
            yield first, len(self.positions), line_starts
