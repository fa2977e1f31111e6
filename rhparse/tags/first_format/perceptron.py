"""One greedy pass: a linear model over hashed features.

It reads a sheet of integers with one row for each token and `MARGIN_ROWS` empty rows at each end.
A template names up to three cells, relative to the token's row. A pass fills three columns of its own:
the tag, and the tag and the word of the last watched word that it has passed.
The columns from `word_column` on depend on the word alone, and the first three of them identify it.
The last column holds the tag of a word that needs no scoring. Tags in the sheet count from 1.
"""

from array import array

MARGIN_ROWS = 3
FIRST_ROW = MARGIN_ROWS
CELLS = 3
# The sums of the templates about one word are kept for this many words in each place.
RECENT_WORDS = 2048
IDENTITY_CELLS = 3
# A feature's key is a polynomial hash of its cells, folded to 31 bits. Models depend on these numbers.
HASH_PRIME, HASH_FOLD = 1000003, 15
LOW_42_BITS, LOW_31_BITS = 0x3FF_FFFF_FFFF, 0x7FFF_FFFF
# An entry is a weight and, in its low bits, a tag.
TAG_BITS, TAG_MASK = 8, 0xFF
# A slot holds a key and a short row of entries. Most features have no more, and so cost one read of memory.
SHORT_ROW = 3
SLOT_SIZE, EMPTY = SHORT_ROW + 1, -1
# A longer row is kept apart, with a weight for every tag. Its slot has no first entry, and then its number.
ROW_CELL = 2
MAX_OFFERS = 2
# Below any score.
TAKEN = -(1 << 30)


class Table:
    """A pass's weights by feature key, with open addressing. Threads share it."""

    def __init__(self, key_count: int, row_count: int, tag_count: int) -> None:
        self.size = 1 << (3 * key_count // 2 + 1).bit_length()
        self.slots = array("i", [EMPTY] + [0] * SHORT_ROW) * self.size
        self.tag_count = tag_count
        # Rows count from 1.
        self.rows = array("h", [0]) * ((row_count + 1) * tag_count)

    def slot(self, key: int) -> int:
        slot = key & (self.size - 1)
        while self.slots[SLOT_SIZE * slot] != key and self.slots[SLOT_SIZE * slot] != EMPTY:
            slot = (slot + 1) & (self.size - 1)
        return SLOT_SIZE * slot

    def claim(self, key: int, row: int) -> int:
        slot = self.slot(key)
        self.slots[slot] = key
        self.slots[slot + 1] = 0
        self.slots[slot + ROW_CELL] = row
        return slot

    def fill(self, keys: "array[int]", entries: "array[int]") -> None:
        """Each key has a run of entries that ends in 0."""
        start = 0
        rows = 0
        for index in range(len(keys)):
            end = start
            while entries[end]:
                end += 1
            if end - start < SLOT_SIZE:
                slot = self.claim(keys[index], 0)
                for at in range(start, end):
                    self.slots[slot + 1 + at - start] = entries[at]
            else:
                rows += 1
                self.claim(keys[index], rows)
                for at in range(start, end):
                    self.rows[rows * self.tag_count + (entries[at] & TAG_MASK)] = entries[at] >> TAG_BITS
            start = end + 1


class Perceptron:
    """It holds the sentence that it is tagging, so each thread needs its own. They can share a table."""

    def __init__(
        self, templates: list[list[int]], width: int, column: int, word_column: int, watched: list[bool]
    ) -> None:
        # The templates about one word alone are grouped by that word's place, and the others come last.
        groups: dict[int, list[int]] = {}
        others = []
        for number, cells in enumerate(templates):
            places = {(cell + FIRST_ROW * width) // width - FIRST_ROW for cell in cells}
            if (
                len(places) == 1
                and min([(cell + FIRST_ROW * width) % width for cell in cells]) >= word_column
            ):
                groups.setdefault(places.pop(), []).append(number)
            else:
                others.append(number)
        order: list[int] = []
        starts = [0]
        for group in groups.values():
            order += group
            starts.append(len(order))
        order += others
        self.places = array("i", [*groups, 0])
        self.group_starts = array("i", starts)
        self.group_count = len(groups)
        padded = [templates[n] + [templates[n][len(templates[n]) - 1]] * (CELLS - 1) for n in order]
        self.templates = array("i", [cell for cells in padded for cell in cells[:CELLS]])
        self.numbers = array("i", [n + 1 for n in order])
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
        self.found = array("i", [0] * self.template_count)
        self.sheet = array("i", [0])
        self.use(Table(0, 0, self.tag_count))

    def use(self, table: Table) -> None:
        self.table = table
        self.recent = array("i", [EMPTY]) * (
            self.group_count * RECENT_WORDS * (IDENTITY_CELLS + self.tag_count)
        )

    def hash_features(self, position: int, first: int, last: int) -> None:
        base = (position + FIRST_ROW) * self.width
        for number in range(first, last):
            key = self.numbers[number]
            for cell in range(CELLS * number, CELLS * number + CELLS):
                key = (key * HASH_PRIME + self.sheet[base + self.templates[cell]]) & LOW_42_BITS
            self.features[number] = (key ^ (key >> HASH_FOLD)) & LOW_31_BITS

    def look_up(self, position: int, first: int, last: int) -> None:
        """Find the slots of a token's features for some templates."""
        self.hash_features(position, first, last)
        table = self.table
        # With no branch between them, these reads of memory overlap.
        for number in range(first, last):
            self.found[number] = table.slots[SLOT_SIZE * (self.features[number] & (table.size - 1))]
        for number in range(first, last):
            self.found[number] = table.slot(self.features[number])

    def arrive(self, position: int) -> int:
        """Move on to a token. Returns its tag if that is settled, and otherwise -1."""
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
        count = self.tag_count
        for tag in range(count):
            self.scores[tag] = 0
        for group in range(self.group_count):
            cell = (position + FIRST_ROW + self.places[group]) * self.width + self.word_column
            kept = (group * RECENT_WORDS + (self.sheet[cell + 1] & (RECENT_WORDS - 1))) * (
                IDENTITY_CELLS + count
            )
            sums = kept + IDENTITY_CELLS
            is_known = True
            for offset in range(IDENTITY_CELLS):
                is_known &= self.recent[kept + offset] == self.sheet[cell + offset]
                self.recent[kept + offset] = self.sheet[cell + offset]
            if is_known:
                for tag in range(count):
                    self.scores[tag] += self.recent[sums + tag]
                continue
            for tag in range(count):
                self.recent[sums + tag] = -self.scores[tag]
            self.add_rows(position, self.group_starts[group], self.group_starts[group + 1])
            for tag in range(count):
                self.recent[sums + tag] += self.scores[tag]
        self.add_rows(position, self.group_starts[self.group_count], self.template_count)

    def add_rows(self, position: int, first: int, last: int) -> None:
        self.look_up(position, first, last)
        table = self.table
        count = self.tag_count
        long_rows = 0
        for number in range(first, last):
            slot = self.found[number]
            is_short = table.slots[slot + 1] != 0
            for at in range(1, SLOT_SIZE):
                entry = table.slots[slot + at] * is_short
                self.scores[entry & TAG_MASK] += entry >> TAG_BITS
            row = table.slots[slot + ROW_CELL] * (1 - is_short)
            self.features[long_rows] = row
            long_rows += row != 0
        for number in range(long_rows):
            row = self.features[number] * count
            for tag in range(count):
                self.scores[tag] += table.rows[row + tag]

    def best(self) -> int:
        best = 0
        highest = TAKEN
        for tag in range(self.tag_count):
            if self.scores[tag] > highest:
                best = tag
                highest = self.scores[tag]
        return best

    def decide(self, position: int, tag: int) -> None:
        self.sheet[(position + FIRST_ROW) * self.width + self.column] = tag + 1

    def tag(
        self, sheet: "array[int]", length: int, margin: int
    ) -> tuple[list[int], list[tuple[int, int, int]]]:
        """Each word's best tag, and (position, tag, shortfall) for a few more within the margin.

        The first pass offers nothing. Where its second tag is outside the margin, it settles the word.
        """
        self.sheet = sheet
        tags = [0] * length
        offers = []
        for offset in range(length):
            position = length - 1 - offset if self.backward else offset
            best = self.arrive(position)
            if best < 0:
                self.score(position)
                best = self.best()
                self.decide(position, best)
                highest = self.scores[best]
                self.scores[best] = TAKEN
                for _ in range(1 if self.backward else MAX_OFFERS):
                    rival = self.best()
                    if self.scores[rival] == TAKEN or highest - self.scores[rival] >= margin:
                        self.sheet[(position + FIRST_ROW + 1) * self.width - 1] = best + 1
                        break
                    if not self.backward:
                        offers.append((position, rival, highest - self.scores[rival]))
                    self.scores[rival] = TAKEN
            tags[position] = best
        return tags, offers
