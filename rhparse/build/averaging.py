"""Trains one pass of the tagger: an averaged perceptron with a margin and feature dropout."""

from array import array

from rhparse.tags.perceptron import Perceptron


class Learner:
    def __init__(
        self, perceptron: Perceptron, margin: int, dropout_percent: int, naming_the_word: list[int]
    ) -> None:
        self.naming_the_word = naming_the_word
        self.perceptron = perceptron
        self.margin = margin
        self.dropout_percent = dropout_percent
        self.updates = 1
        self.random = 1
        self.weights = array("i", [0])
        self.totals = array("q", [0])

    def count_features(self, sheet: "array[int]", gold: list[int], counts: dict[int, int]) -> None:
        model = self.perceptron
        model.sheet = sheet
        for offset in range(len(gold)):
            position = len(gold) - 1 - offset if model.backward else offset
            if model.arrive(position) >= 0:
                continue
            model.look_up(position, 0, model.template_count)
            model.decide(position, gold[position])
            for number in range(model.template_count):
                key = model.features[number]
                counts[key] = counts.get(key, 0) + 1

    def allocate(self, keys: list[int]) -> "tuple[array[int], array[int]]":
        """Start from zero. Returns the weights, and the sums of their changes weighted by time."""
        size = len(keys) * self.perceptron.tag_count + 1
        weights, totals = array("i", [0]) * size, array("q", [0]) * size
        self.perceptron.set_model(keys, list(range(len(keys))), array("i", [0]))
        self.weights = weights
        self.totals = totals
        return weights, totals

    def learn(self, sheet: "array[int]", gold: list[int], forgetting: list[int]) -> None:
        """`forgetting` gives each word's chance, in percent, of being treated as one never seen."""
        model = self.perceptron
        model.sheet = sheet
        for offset in range(len(gold)):
            position = len(gold) - 1 - offset if model.backward else offset
            if model.arrive(position) >= 0:
                continue
            model.look_up(position, 0, model.template_count)
            if self.chance(forgetting[position]):
                for number in self.naming_the_word:
                    model.rows[number] = -1
            self.add_rows()
            # The next word sees this guess, right or wrong, as it will in use.
            model.decide(position, model.best(-1, -1))
            for number in range(model.template_count):
                if model.rows[number] >= 0 and self.chance(self.dropout_percent):
                    self.add_row(model.rows[number], -1)
                    model.rows[number] = -1
            right = gold[position]
            rival = model.best(right, -1)
            if rival >= 0 and model.scores[right] - model.scores[rival] < self.margin:
                self.adjust(right, 1)
                self.adjust(rival, -1)
            self.updates += 1

    def chance(self, percent: int) -> bool:
        self.random = self.random * 48271 % 2147483647
        return self.random % 100 < percent

    def add_rows(self) -> None:
        model = self.perceptron
        for tag in range(model.tag_count):
            model.scores[tag] = 0
        for number in range(model.template_count):
            if model.rows[number] >= 0:
                self.add_row(model.rows[number], 1)

    def add_row(self, row: int, sign: int) -> None:
        model = self.perceptron
        count = model.tag_count
        for tag in range(count):
            model.scores[tag] += sign * self.weights[row * count + tag]

    def adjust(self, tag: int, change: int) -> None:
        model = self.perceptron
        for number in range(model.template_count):
            if model.rows[number] >= 0:
                cell = model.rows[number] * model.tag_count + tag
                self.weights[cell] += change
                self.totals[cell] += change * self.updates
