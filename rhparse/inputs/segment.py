"""One sentence of the input, cut into words."""

from attrs import Factory, define, frozen


@frozen
class Multiword:
    """A token that stands for the words from `first` to `last`, counted from 0."""

    first: int
    last: int
    text: str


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

    def part(self, start: int, end: int) -> "Segment":
        """Some of the words, for tagging and parsing on their own."""
        tags = None if self.tags is None else self.tags[start:end]
        words, spans, glued = self.words[start:end], self.spans[start:end], self.glued[start:end]
        return Segment(self.text, words, spans, glued, tags=tags, place=self.place)


def spaced(words: list[str], glued: list[bool]) -> str:
    pairs = zip(words, glued, strict=True)
    return "".join([word if no_space else " " + word for word, no_space in pairs]).strip()
