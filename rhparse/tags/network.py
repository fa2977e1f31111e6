"""The built-in tagger's network: a vector for each word, LSTMs in both directions, and one hidden layer.

It works in integers, so that every machine gives the same scores. `rhparse.build.recurrent` trains it.
"""

from array import array

import cython

from rhparse.lexicon.lexicon import WordType
from rhparse.tags.traits import Traits

# The binary places of values, of the layers' weights, and of the vectors of traits.
VALUE_BITS, WEIGHT_BITS, VECTOR_BITS = 10, 11, 6
BINARY_PLACES = (VALUE_BITS, WEIGHT_BITS, VECTOR_BITS)
# A layer's outputs are worked out this many at a time.
BLOCK = 4
# An LSTM's outputs are a gate that keeps its cells, one that shows them, and their new values.
GATES = 3
# The bytes in a line of a processor's cache.
LINE = 64
# A word's context is the way in which its sentence is capitalised, and the spaces round it.
NO_CAPITALS, FEW_CAPITALS, MANY_CAPITALS, ALL_CAPITALS = range(4)
# Words that were cut beforehand have lost their spacing, which then says nothing.
UNKNOWN_SPACING, SPACED, GLUED_BEFORE, GLUED_AFTER, SPACINGS = 0, 1, 1, 2, 5
CONTEXTS = (ALL_CAPITALS + 1) * SPACINGS
MAX_OFFERS = 2
EMPTY, LOWEST = -1, -(1 << 30)


def contexts_of(words: list[WordType], glued: list[bool]) -> list[int]:
    capitalised = lower_case = 0
    for word in words:
        initial = word.text[0]
        capitalised += initial.isupper()
        lower_case += initial.islower()
    style = FEW_CAPITALS if capitalised else NO_CAPITALS
    if capitalised > lower_case:
        style = MANY_CAPITALS if lower_case else ALL_CAPITALS
    contexts = [style * SPACINGS + (SPACED if True in glued else UNKNOWN_SPACING)] * len(words)
    for position in range(1, min(len(words), len(glued))):
        if glued[position]:
            contexts[position] += GLUED_BEFORE
            contexts[position - 1] += GLUED_AFTER
    return contexts


# These have numbers in place of names, since a compiler needs constants to vectorise. 1024 stands for one.
def _squash(value: int) -> int:
    """Within 0.02 of tanh: 1 - (1 - x / 3.4) ** 4, for x from 0 to 3.4."""
    size = value if value > 0 else -value
    size = size * 301
    rest = 1024 - (size >> 10)
    rest = rest if rest > 0 else 0
    rest = rest * rest >> 10
    size = 1024 - (rest * rest >> 10)
    return size if value > 0 else -size


def _gated(gate: int, value: int) -> int:
    """None of the value for a gate of minus one, and all of it for one."""
    return ((1024 + gate) * value + 1024) >> 11


def _rectified(value: int) -> int:
    return 0 if value < 0 else 32767 if value > 32767 else value


def _rescaled(weighted: int) -> int:
    return weighted >> 11


class Vectors:
    """The vector of each trait that training saw, found by open addressing. Threads share it."""

    def __init__(self, keys: "array[int]", values: "array[int]", contexts: "array[int]") -> None:
        self.size = len(contexts) // CONTEXTS
        self.values = values
        self.contexts = contexts
        self.mask = (1 << (2 * len(keys)).bit_length()) - 1
        # Each slot has a key and the number of its vector.
        self.slots = array("i", [EMPTY]) * (2 * (self.mask + 1))
        for index in range(len(keys)):
            slot = self.slot(keys[index])
            self.slots[slot] = keys[index]
            self.slots[slot + 1] = index

    def slot(self, key: int) -> int:
        # A key's low bits are its kind.
        slot = (key ^ (key >> WEIGHT_BITS)) & self.mask
        while self.slots[2 * slot] != key and self.slots[2 * slot] != EMPTY:
            slot = (slot + 1) & self.mask
        return 2 * slot


class Layer:
    """A row of weights and a bias for each output. Threads share it."""

    def __init__(self, weights: "array[int]", biases: "array[int]") -> None:
        self.outputs = len(biases)
        self.inputs = len(weights) // len(biases)
        spare = -len(biases) % BLOCK
        padded = weights + array("h", [0]) * (spare * self.inputs + LINE // weights.itemsize)
        # Reads that stay within a line of the cache are a fifth faster.
        self.start = -padded.buffer_info()[0] % LINE // weights.itemsize
        padded[self.start : self.start + len(weights)] = weights
        self.weights = padded
        self.biases = biases + array("i", [0]) * spare


class Network:
    """It holds the sentence that it is tagging, so each thread needs its own."""

    def __init__(self, traits: Traits, vectors: Vectors, layers: list[Layer]) -> None:
        """The layers are pairs of LSTMs, the forward one first; then the hidden layer and the output."""
        self.traits = traits
        self.vectors = vectors
        self.recurrent = layers[: len(layers) - 2]
        self.hidden = layers[len(layers) - 2]
        self.output = layers[len(layers) - 1]
        self.state_size = (self.hidden.inputs - vectors.size) // 2
        # A word's row has its vector, and then its states in each LSTM.
        self.width = vectors.size + len(self.recurrent) * self.state_size
        self.rows = array("h", [0])
        self.word_vectors = array("h", [0])
        self.inputs = array("h", [0]) * max([layer.inputs for layer in layers])
        self.sums = array("i", [0]) * (BLOCK + max([layer.outputs for layer in layers]))
        self.cells = array("i", [0]) * self.state_size
        self.vector_array = array("h", [0]) * vectors.size
        self.vector = self.vector_array

    def vector_of(self, word: WordType) -> bytes:
        """The sum of the vectors of a word's traits."""
        traits, vectors, size = self.traits, self.vectors, self.vectors.size
        traits.describe(word)
        # With no work between them, these reads of memory overlap.
        for number in range(traits.count):
            traits.keys[number] = vectors.slots[vectors.slot(traits.keys[number]) + 1]
        for index in range(size):
            self.vector[index] = 0
        for number in range(traits.count):
            start = traits.keys[number] * size
            if start >= 0:
                for index in range(size):
                    self.vector[index] += vectors.values[start + index]
        return self.vector_array.tobytes()

    def tag(
        self, words: list[WordType], glued: list[bool], margin: int
    ) -> tuple[list[int], list[tuple[int, int, int]]]:
        """The best of each word's choices, and (position, tag, shortfall) for a few more within the margin.

        Each word must have its vector as its `attributes`, and its `choices`.
        """
        length = len(words)
        if not length:
            return [], []
        if len(self.rows) < length * self.width:
            self.rows = array("h", [0]) * (length * self.width)
        self.word_vectors = array("h", b"".join([word.attributes for word in words]))
        for position, context in enumerate(contexts_of(words, glued)):
            self.lay_out(position, context)
        for number, layer in enumerate(self.recurrent):
            self.sweep(layer, number, length)
        tags, offers = [], []
        for position, word in enumerate(words):
            choices = word.choices
            if len(choices) == 1:
                tags.append(choices[0])
                continue
            self.score(position)
            best = self.best(choices)
            highest = self.sums[best]
            self.sums[best] = LOWEST
            tags.append(best)
            for _ in range(MAX_OFFERS):
                rival = self.best(choices)
                if self.sums[rival] == LOWEST or highest - self.sums[rival] >= margin:
                    break
                offers.append((position, rival, highest - self.sums[rival]))
                self.sums[rival] = LOWEST
        return tags, offers

    def lay_out(self, position: int, context: int) -> None:
        vectors, size, row = self.vectors, self.vectors.size, position * self.width
        scale = 1 << (VALUE_BITS - VECTOR_BITS)
        for index in range(size):
            total = (
                self.word_vectors[position * size + index] * scale + vectors.contexts[context * size + index]
            )
            self.rows[row + index] = _squash(total)

    def sweep(self, layer: Layer, number: int, length: int) -> None:
        """Run an LSTM along the sentence. It reads the output of the pair below, and its own last state."""
        size = self.state_size
        read = layer.inputs - size
        target = self.vectors.size + number * size
        source = target - number % 2 * size - read
        for index in range(size):
            self.cells[index] = 0
            self.inputs[read + index] = 0
        for step in range(length):
            row = (length - 1 - step if number % 2 else step) * self.width
            self.load(0, row + source, read)
            self.apply(layer)
            for index in range(layer.outputs):
                self.sums[index] = _squash(self.sums[index])
            for index in range(size):
                new = self.sums[2 * size + index]
                cell = new + _gated(self.sums[index], self.cells[index] - new)
                self.cells[index] = cell
                self.inputs[read + index] = _gated(self.sums[size + index], cell)
            for index in range(size):
                self.rows[row + target + index] = self.inputs[read + index]

    def score(self, position: int) -> None:
        """Leave the score of each tag in `sums`."""
        size, states = self.vectors.size, 2 * self.state_size
        self.load(0, position * self.width, size)
        self.load(size, (position + 1) * self.width - states, states)
        self.apply(self.hidden)
        for index in range(self.hidden.outputs):
            self.inputs[index] = _rectified(self.sums[index])
        self.apply(self.output)

    def load(self, target: int, source: int, count: int) -> None:
        for index in range(count):
            self.inputs[target + index] = self.rows[source + index]

    def apply(self, layer: Layer) -> None:
        """From `inputs` to `sums`. Most of the time goes here, in a loop that compilers vectorise."""
        if not cython.compiled:
            self.apply_with_numpy(layer)
            return
        count = layer.inputs
        for block in range((layer.outputs + BLOCK - 1) // BLOCK):
            output = block * BLOCK
            start = layer.start + output * count
            first = second = third = fourth = 0
            for index in range(count):
                value = self.inputs[index]
                first += value * layer.weights[start + index]
                second += value * layer.weights[start + count + index]
                third += value * layer.weights[start + 2 * count + index]
                fourth += value * layer.weights[start + 3 * count + index]
            self.sums[output] = first
            self.sums[output + 1] = second
            self.sums[output + 2] = third
            self.sums[output + 3] = fourth
        for index in range(layer.outputs):
            self.sums[index] = _rescaled(self.sums[index]) + layer.biases[index]

    def apply_with_numpy(self, layer: Layer) -> None:
        """Interpreted, that loop would take far longer than all the rest of a parse."""
        import numpy as np

        weights = np.asarray(layer.weights)[layer.start : layer.start + layer.outputs * layer.inputs]
        weighted = weights.reshape(layer.outputs, -1) @ np.asarray(self.inputs)[: layer.inputs].astype(
            np.intc
        )
        np.asarray(self.sums)[: layer.outputs] = (weighted >> WEIGHT_BITS) + layer.biases[: layer.outputs]

    def best(self, choices: bytes) -> int:
        best = choices[0]
        highest = LOWEST
        for tag in choices:
            if self.sums[tag] > highest:
                best = tag
                highest = self.sums[tag]
        return best
