"""Trains one pass of the tagger: an averaged perceptron with a margin and feature dropout."""

from array import array

from rhparse.tags.perceptron import Perceptron, Table

# Marsaglia's xorshift generator of random numbers.
SHIFT_A, SHIFT_B, SHIFT_C, LOW_32_BITS = 13, 17, 5, 0xFFFFFFFF
OUT_OF_REACH = -(1 << 30)


class Learner:
    def __init__(self, perceptron: Perceptron, margin: int, dropout_percent: int, naming: list[bool]) -> None:
        """`naming` tells the templates that name the word itself."""
        self.naming = array("i", naming)
        self.perceptron = perceptron
        self.margin = margin
        self.dropout_percent = dropout_percent
        self.updates = 1
        self.random = 1
        self.weights = array("h", [0])
        self.totals = array("q", [0])
        # The rows of one word's features: the kept ones from the start, and the dropped from the end.
        self.rows = array("i", [0]) * perceptron.template_count
        self.kept = 0
        self.dropped = 0
        self.sums = array("h", [0]) * perceptron.tag_count

    def list_features(
        self, sheet: "array[int]", gold: list[int], used: int, keys: "array[int]", count: int
    ) -> int:
        """Add a sentence's keys for the first `used` templates to `count` others. Returns the new count."""
        model = self.perceptron
        model.sheet = sheet
        for offset in range(len(gold)):
            position = len(gold) - 1 - offset if model.backward else offset
            if model.arrive(position) < 0:
                model.hash_features(position, 0, used)
                model.decide(position, gold[position])
                for number in range(used):
                    keys[count] = model.features[number]
                    count += 1
        return count

    def allocate(self, keys: list[int]) -> "tuple[array[int], array[int]]":
        """Start from zero. Returns the weights, and the sums of their changes weighted by time.

        The first row of each is for no feature.
        """
        size = (len(keys) + 1) * self.perceptron.tag_count
        weights, totals = array("h", [0]) * size, array("q", [0]) * size
        table = Table(len(keys), 0, self.perceptron.tag_count)
        for index in range(len(keys)):
            table.claim(keys[index], index + 1)
        self.perceptron.use(table)
        self.weights = weights
        self.totals = totals
        return weights, totals

    def learn(
        self, sheet: "array[int]", choices: list[bytes], gold: list[int], forgetting: list[int], used: int
    ) -> None:
        """`forgetting` gives each word's chance, in percent, of being treated as one never seen."""
        model = self.perceptron
        model.sheet = sheet
        for offset in range(len(gold)):
            position = len(gold) - 1 - offset if model.backward else offset
            if model.arrive(position) >= 0:
                continue
            model.look_up(position, 0, used)
            self.deal(used, self.chance(forgetting[position]))
            for tag in range(model.tag_count):
                self.sums[tag] = 0
            self.add_rows(0, self.kept)
            right = gold[position]
            score = model.scores[right]
            model.scores[right] = OUT_OF_REACH
            rival = model.best(choices[position])
            is_close = rival != right and score - model.scores[rival] < self.margin
            # The next word sees the guess from all the features, right or wrong, as it will in use.
            self.add_rows(model.template_count - self.dropped, model.template_count)
            model.decide(position, model.best(choices[position]))
            if is_close:
                self.adjust(right, 1)
                self.adjust(rival, -1)
            self.updates += 1

    def deal(self, used: int, is_forgotten: bool) -> None:
        model = self.perceptron
        self.kept = 0
        self.dropped = 0
        for number in range(used):
            row = model.table.row_at(model.found[number])
            if row == 0 or (is_forgotten and self.naming[number]):
                continue
            if self.chance(self.dropout_percent):
                self.dropped += 1
                self.rows[model.template_count - self.dropped] = row
            else:
                self.rows[self.kept] = row
                self.kept += 1

    def chance(self, percent: int) -> bool:
        self.random ^= (self.random << SHIFT_A) & LOW_32_BITS
        self.random ^= self.random >> SHIFT_B
        self.random ^= (self.random << SHIFT_C) & LOW_32_BITS
        return self.random % 100 < percent

    def add_rows(self, first: int, last: int) -> None:
        model = self.perceptron
        count = model.tag_count
        for number in range(first, last):
            start = self.rows[number] * count
            for tag in range(count):
                self.sums[tag] += self.weights[start + tag]
        for tag in range(count):
            model.scores[tag] = self.sums[tag]

    def adjust(self, tag: int, change: int) -> None:
        for number in range(self.kept):
            cell = self.rows[number] * self.perceptron.tag_count + tag
            self.weights[cell] += change
            self.totals[cell] += change * self.updates
