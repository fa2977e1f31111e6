"""One greedy pass of the built-in tagger: a linear model over hashed features.

It reads a sheet of integers with one row for each token and `MARGIN_ROWS` empty rows at each end.
A template names up to three cells, relative to the token's row. A pass fills three columns of its own:
the tag, and the tag and the word of the last watched word that it has passed.
The last column holds the tag of a word that only ever has one. Tags in the sheet count from 1.
"""

from array import array

MARGIN_ROWS = 3


class Perceptron:
    def __init__(
        self, templates: list[list[int]], width: int, column: int, word_column: int, watched: list[bool]
    ) -> None:
        self.templates = array(
            "i", [cell for cells in templates for cell in (cells + [cells[len(cells) - 1]] * 2)[:3]]
        )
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
        size = 1 << (2 * len(keys) + 1).bit_length()
        self.slot_mask = size - 1
        # Open addressing. A slot holds a feature's key and its row.
        self.slots = array("i", [-1]) * (2 * size)
        for index in range(len(keys)):
            slot = self.slot(keys[index])
            self.slots[slot] = keys[index]
            self.slots[slot + 1] = rows[index]

    def slot(self, key: int) -> int:
        slot = key & self.slot_mask
        while self.slots[2 * slot] != key and self.slots[2 * slot] >= 0:
            slot = (slot + 1) & self.slot_mask
        return 2 * slot

    def look_up(self, position: int) -> None:
        """Find a token's feature keys, and their rows (-1 for a feature that the model lacks)."""
        base = (position + 3) * self.width
        for number in range(self.template_count):
            key = number + 1
            for cell in range(3 * number, 3 * number + 3):
                key = (key * 1000003 + self.sheet[base + self.templates[cell]]) & 0x3FFFFFFFFFF
            self.features[number] = (key ^ (key >> 15)) & 0x7FFFFFFF
        for number in range(self.template_count):
            self.rows[number] = self.slots[self.slot(self.features[number]) + 1]

    def arrive(self, position: int) -> int:
        """Move on to a token. Returns its tag if its word has only one, and otherwise -1."""
        cell = (position + 3) * self.width + self.column
        behind = cell + self.width if self.backward else cell - self.width
        tag = self.sheet[behind]
        if tag > 0 and self.watched[tag - 1]:
            self.sheet[cell + 1] = tag
            self.sheet[cell + 2] = self.sheet[behind - self.column + self.word_column]
        else:
            self.sheet[cell + 1] = self.sheet[behind + 1]
            self.sheet[cell + 2] = self.sheet[behind + 2]
        self.sheet[cell] = self.sheet[(position + 4) * self.width - 1]
        return self.sheet[cell] - 1

    def add_rows(self) -> None:
        count = self.tag_count
        for tag in range(count):
            self.scores[tag] = 0
        for number in range(self.template_count):
            index = self.rows[number]
            entry = self.entries[index] if index >= 0 else 0
            while entry:
                self.scores[entry & 255] += entry >> 8
                index += 1
                entry = self.entries[index]

    def best(self, excluded: int, also_excluded: int) -> int:
        best = -1
        for tag in range(self.tag_count):
            if (
                tag != excluded
                and tag != also_excluded
                and (best < 0 or self.scores[tag] > self.scores[best])
            ):
                best = tag
        return best

    def decide(self, position: int, tag: int) -> None:
        self.sheet[(position + 3) * self.width + self.column] = tag + 1

    def tag(self, sheet: "array[int]", length: int, margin: int) -> tuple[list[int], list[tuple[int, int]]]:
        """The best tags, and (position, tag) for up to two more that come within the margin."""
        self.sheet = sheet
        tags = [0] * length
        offers = []
        for offset in range(length):
            position = length - 1 - offset if self.backward else offset
            best = self.arrive(position)
            if best >= 0:
                tags[position] = best
                continue
            self.look_up(position)
            self.add_rows()
            best = self.best(-1, -1)
            self.decide(position, best)
            tags[position] = best
            second = self.best(best, -1) if margin > 0 else -1
            if second >= 0 and self.scores[best] - self.scores[second] < margin:
                offers.append((position, second))
                third = self.best(best, second)
                if third >= 0 and self.scores[best] - self.scores[third] < margin:
                    offers.append((position, third))
        return tags, offers
