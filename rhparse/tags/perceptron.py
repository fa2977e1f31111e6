"""One greedy pass of the built-in tagger: a linear model over hashed features.

It reads a sheet of integers with one row for each token and `MARGIN_ROWS` empty rows at each end.
A template names up to three cells, relative to the token's row. A pass fills three columns of its own:
the tag, and the tag and the word of the last watched word that it has passed.
The columns from `word_column` on depend on the word alone, and the first three of them identify it.
The last column holds the tag of a word that only ever has one. Tags in the sheet count from 1.
"""

from array import array

MARGIN_ROWS = 3
FIRST_ROW = MARGIN_ROWS
RECENT_WORDS = 4096
# A feature's key is a polynomial hash of its cells, folded to 31 bits. Models depend on these numbers.
HASH_PRIME, HASH_FOLD = 1000003, 15
LOW_42_BITS, LOW_31_BITS = 0x3FF_FFFF_FFFF, 0x7FFF_FFFF
TAG_BITS, TAG_MASK = 8, 0xFF


class Perceptron:
    """It holds the sentence that it is tagging, so each thread needs its own. They can share a model."""

    def __init__(
        self, templates: list[list[int]], width: int, column: int, word_column: int, watched: list[bool]
    ) -> None:
        of_word = [n for n, cells in enumerate(templates) if word_column <= min(cells) and max(cells) < width]
        order = of_word + [n for n in range(len(templates)) if n not in of_word]
        padded = [templates[n] + [templates[n][len(templates[n]) - 1]] * 2 for n in order]
        self.templates = array("i", [cell for cells in padded for cell in cells[:3]])
        self.numbers = array("i", [n + 1 for n in order])
        self.word_templates = len(of_word)
        self.template_count = len(templates)
        self.width = width
        self.column = column
        self.word_column = word_column
        # The first pass, which fills the first columns, runs from right to left.
        self.backward = column == 0
        self.watched = array("i", watched)
        self.tag_count = len(watched)
        self.scores = array("i", [0] * self.tag_count)
        self.features = array("i", [0] * self.template_count)
        self.rows = array("i", [0] * self.template_count)
        self.sheet = array("i", [0])
        self.set_model([], [], array("i", [0]))

    def set_model(self, keys: list[int], rows: list[int], entries: "array[int]") -> None:
        """Take each feature's key, and where its row starts.

        A row is a run of entries that ends in 0. An entry is a weight times 256, plus a tag.
        """
        self.entries = entries
        self.recent = array("i", [-1]) * (RECENT_WORDS * (self.tag_count + 3))
        size = 1 << (2 * len(keys) + 1).bit_length()
        self.slot_mask = size - 1
        # Open addressing. A slot holds a feature's key and its row.
        self.slots = array("i", [-1]) * (2 * size)
        for index in range(len(keys)):
            slot = self.slot(keys[index])
            self.slots[slot] = keys[index]
            self.slots[slot + 1] = rows[index]

    def share_model(self, other: "Perceptron") -> None:
        self.entries, self.slots, self.slot_mask = other.entries, other.slots, other.slot_mask

    def slot(self, key: int) -> int:
        slot = key & self.slot_mask
        while self.slots[2 * slot] != key and self.slots[2 * slot] >= 0:
            slot = (slot + 1) & self.slot_mask
        return 2 * slot

    def look_up(self, position: int, first: int, last: int) -> None:
        """Find a token's feature keys for some templates, and their rows (-1 if the model has none)."""
        base = (position + FIRST_ROW) * self.width
        for number in range(first, last):
            key = self.numbers[number]
            for cell in range(3 * number, 3 * number + 3):
                key = (key * HASH_PRIME + self.sheet[base + self.templates[cell]]) & LOW_42_BITS
            self.features[number] = (key ^ (key >> HASH_FOLD)) & LOW_31_BITS
        for number in range(first, last):
            self.rows[number] = self.slots[self.slot(self.features[number]) + 1]

    def arrive(self, position: int) -> int:
        """Move on to a token. Returns its tag if its word has only one, and otherwise -1."""
        cell = (position + FIRST_ROW) * self.width + self.column
        behind = cell + self.width if self.backward else cell - self.width
        tag = self.sheet[behind]
        if tag > 0 and self.watched[tag - 1]:
            self.sheet[cell + 1] = tag
            self.sheet[cell + 2] = self.sheet[behind - self.column + self.word_column]
        else:
            self.sheet[cell + 1] = self.sheet[behind + 1]
            self.sheet[cell + 2] = self.sheet[behind + 2]
        self.sheet[cell] = self.sheet[(position + FIRST_ROW + 1) * self.width - 1]
        return self.sheet[cell] - 1

    def score(self, position: int) -> None:
        """The templates about the word alone are the costliest, so their sum is kept for recent words."""
        count = self.tag_count
        cell = (position + FIRST_ROW) * self.width + self.word_column
        word = self.sheet[cell]
        cased = self.sheet[cell + 1]
        shape = self.sheet[cell + 2]
        kept = (cased & (RECENT_WORDS - 1)) * (count + 3)
        if self.recent[kept] == word and self.recent[kept + 1] == cased and self.recent[kept + 2] == shape:
            for tag in range(count):
                self.scores[tag] = self.recent[kept + 3 + tag]
        else:
            for tag in range(count):
                self.scores[tag] = 0
            self.add_rows(position, 0, self.word_templates)
            self.recent[kept] = word
            self.recent[kept + 1] = cased
            self.recent[kept + 2] = shape
            for tag in range(count):
                self.recent[kept + 3 + tag] = self.scores[tag]
        self.add_rows(position, self.word_templates, self.template_count)

    def add_rows(self, position: int, first: int, last: int) -> None:
        self.look_up(position, first, last)
        for number in range(first, last):
            index = self.rows[number]
            entry = self.entries[index] if index >= 0 else 0
            while entry:
                self.scores[entry & TAG_MASK] += entry >> TAG_BITS
                index += 1
                entry = self.entries[index]

    def best(self, excluded: int, also_excluded: int) -> int:
        best = -1
        highest = -LOW_31_BITS
        for tag in range(self.tag_count):
            if self.scores[tag] > highest and tag != excluded and tag != also_excluded:
                best = tag
                highest = self.scores[tag]
        return best

    def decide(self, position: int, tag: int) -> None:
        self.sheet[(position + FIRST_ROW) * self.width + self.column] = tag + 1

    def tag(self, sheet: "array[int]", length: int, margin: int) -> tuple[list[int], list[tuple[int, int]]]:
        """The best tags, and (position, tag) for up to two more that come within the margin.

        The first pass offers nothing. Where its second tag is outside the margin, it marks the word as sure.
        """
        self.sheet = sheet
        tags = [0] * length
        offers = []
        for offset in range(length):
            position = length - 1 - offset if self.backward else offset
            best = self.arrive(position)
            if best >= 0:
                tags[position] = best
                continue
            self.score(position)
            best = self.best(-1, -1)
            self.decide(position, best)
            tags[position] = best
            second = self.best(best, -1)
            is_close = second >= 0 and self.scores[best] - self.scores[second] < margin
            if self.backward and not is_close:
                self.sheet[(position + FIRST_ROW + 1) * self.width - 1] = best + 1
            elif is_close and not self.backward:
                offers.append((position, second))
                third = self.best(best, second)
                if third >= 0 and self.scores[best] - self.scores[third] < margin:
                    offers.append((position, third))
        return tags, offers
