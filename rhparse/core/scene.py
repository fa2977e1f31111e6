"""What conditions can know about the words of one sentence."""


class Reading:
    """A word form with one tag: its lemma, and its facts as a bit set."""

    def __init__(
        self,
        text: str,
        tag: str,
        lemma: str,
        facts: bytes,
        lists: tuple[frozenset[str], ...],
        matches: bytearray,
    ) -> None:
        self.text = text
        self.tag = tag
        self.lemma = lemma
        self.key = lemma.lower()
        self.spelling = text.lower()
        self.facts = facts
        self.lists = lists
        # For each regular expression: 0 if untried, 1 if it fails, 2 if it matches.
        self.matches = matches
        # The UPOS and features that this reading has had, by relation.
        self.labels: dict[str, tuple[str, str]] = {}


class Scene:
    """The readings of a sentence's tokens, and what the locator has found among them."""

    def __init__(self, readings: list[Reading], glued: list[bool]) -> None:
        self.length = len(readings)
        # Indexed by word id. A token's first reading is its best.
        self.readings: list[Reading | None] = [None] * (4 * self.length)
        for position in range(self.length):
            self.readings[4 * position] = readings[position]
        # A condition that looks sideways sees the best readings, and this off-best word id if there is one.
        self.varied = -1
        self.glued = glued
        self.chunk_heads = [False] * self.length
        # For each position, a bit for each `here` fact.
        self.here = [0] * (self.length + 1)
        # For each landmark that has been asked for, its position as seen from every token.
        self.landmarks: dict[int, list[int]] = {}

    def reading(self, word: int) -> Reading:
        reading = self.readings[word]
        assert reading is not None
        return reading

    def copy(self) -> "Scene":
        scene = Scene([self.reading(4 * position) for position in range(self.length)], self.glued)
        scene.readings, scene.chunk_heads, scene.here = self.readings[:], self.chunk_heads, self.here
        return scene

    def offer(self, position: int, reading: Reading) -> None:
        """Add an off-best reading, unless the token has that tag already or has no room."""
        for word in range(4 * position, 4 * position + 4):
            other = self.readings[word]
            if other is None:
                self.readings[word] = reading
                return
            if other.tag == reading.tag:
                return

    def replace(self, position: int, reading: Reading) -> None:
        """Make a reading the token's best. If it was off-best, the two change places."""
        for word in range(4 * position + 1, 4 * position + 4):
            other = self.readings[word]
            if other is not None and other.tag == reading.tag:
                self.readings[word] = self.readings[4 * position]
        self.readings[4 * position] = reading
        self.landmarks.clear()
