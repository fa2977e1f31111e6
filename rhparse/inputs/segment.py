"""One sentence of the input, cut into words."""

from attrs import Factory, define, frozen

# Stands in the text for a literal: a piece of inline code, which is one word whatever it holds.
LITERAL = "\ufffc"


@frozen
class Multiword:
    """A token that stands for the words from `first` to `last`, counted from 0."""

    first: int
    last: int
    text: str
    # As CoNLL-U input gave it.
    misc: str = "_"


@define
class Segment:
    text: str
    words: list[str]
    # Each word's offsets in the decoded input.
    spans: list[tuple[int, int]]
    # Whether each word follows the one before without a space.
    glued: list[bool]
    # Whether the next sentence follows without a space.
    glued_to_next: bool = False
    multiwords: list[Multiword] = Factory(list)
    tags: list[str] | None = None
    sent_id: str | None = None
    # CoNLL-U comments that mark a new document or paragraph.
    markers: list[str] = Factory(list)
    # Added to the spans, where the input is read a block at a time.
    offset: int = 0
    # File and line, for messages.
    place: str = ""
    # Counts from 1 the parts into which a reader has cut text that is far too long to be a sentence.
    part_number: int = 0
    file: str | None = None
    # The id of its record, or else the name of its file.
    document: str | None = None
    starts_document: bool = False
    # The white space after each word where that is more than, or other than, one space.
    gaps: dict[int, str] | None = None
    # White space before the first word that is not part of the gap after the sentence before.
    indent: str = ""
    # The positions of the marks that stand for emphasis in plain text.
    emphasis: tuple[int, ...] = ()
    # Set only where they differ from the words; read `forms` and `written`.
    stand_ins: list[str] | None = None
    originals: list[str] | None = None
    # From CoNLL-U input: the ten columns of each word, and every comment.
    rows: list[list[str]] | None = None
    comments: list[str] | None = None

    @property
    def forms(self) -> list[str]:
        """The words as the lexicon is to see them: mended, and with LITERAL for inline code."""
        return self.stand_ins or self.words

    @property
    def written(self) -> list[str]:
        """The words with any line break or colour code that stood inside them."""
        return self.originals or self.words

    def part(self, start: int, end: int) -> "Segment":
        """Some of the words, for tagging and parsing on their own."""
        words, spans, glued = self.words[start:end], self.spans[start:end], self.glued[start:end]
        part = Segment(self.text, words, spans, glued, place=self.place)
        part.tags = self.tags and self.tags[start:end]
        part.stand_ins = self.stand_ins and self.stand_ins[start:end]
        part.emphasis = tuple(position - start for position in self.emphasis if start <= position < end)
        return part


def spaced(words: list[str], glued: list[bool]) -> str:
    pairs = zip(words, glued, strict=True)
    return "".join([word if no_space else " " + word for word, no_space in pairs]).strip()
