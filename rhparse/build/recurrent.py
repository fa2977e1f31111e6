"""The layers of the tagger's network in floating point, with the gradients that train them."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

Floats = NDArray[np.float32]
Indices = NDArray[np.intp]
# Takes the gradient of a layer's output, updates its weights, and gives the gradient of its input.
Backward = Callable[[Floats], Floats]

MOMENTUM, SQUARE_MOMENTUM, EPSILON = 0.9, 0.99, 1e-6
VECTOR_SPREAD, FIRST_SQUARE = 0.03, 1e-3
# The vectors' rate of learning, over that of the other weights.
VECTOR_PACE = 12
SQUASH_REACH = 3.4
HALF = np.float32(0.5)


def squash(values: Floats) -> Floats:
    """The cheap likeness of tanh that the tagger uses. Its slope is taken to be that of tanh."""
    rest: Floats = np.maximum(1 - np.abs(values) * np.float32(1 / SQUASH_REACH), 0)
    rest *= rest
    return np.copysign(1 - rest * rest, values, out=rest)


class Weights:
    """An array that Adam trains."""

    def __init__(self, values: NDArray[np.floating]) -> None:
        self.values = values.astype(np.float32)
        self._mean = np.zeros_like(self.values)
        self._square = np.zeros_like(self.values)

    def update(self, gradient: Floats, rate: float, decay: float) -> None:
        self._mean += (1 - MOMENTUM) * (gradient - self._mean)
        self._square += (1 - SQUARE_MOMENTUM) * (gradient * gradient - self._square)
        self.values *= 1 - rate * decay
        self.values -= rate * self._mean / (np.sqrt(self._square) + EPSILON)


class Schedule:
    """What the layers of one network share while it learns."""

    def __init__(self, seed: int, decay: float) -> None:
        self.random = np.random.default_rng(seed)
        self.rate = 0.0
        self.decay = decay

    def weights(self, *shape: int) -> Weights:
        return Weights(self.random.normal(0, shape[-2] ** -0.5, shape))

    def dropout(self, shape: tuple[int, ...], share: float) -> Floats:
        """A mask that drops about that share of the values, and keeps their expected sum."""
        limit = round(256 * share)
        noise = np.frombuffer(self.random.bytes(int(np.prod(shape))), np.uint8).reshape(shape)
        return np.multiply(noise >= limit, 256 / (256 - limit), dtype=np.float32)


class Dense:
    def __init__(self, schedule: Schedule, inputs: int, outputs: int) -> None:
        self._schedule = schedule
        self.weights = schedule.weights(inputs, outputs)
        self.bias = Weights(np.zeros(outputs))

    def __call__(self, inputs: Floats) -> tuple[Floats, Backward]:
        def backward(gradient: Floats) -> Floats:
            result = gradient @ self.weights.values.T
            self.weights.update(inputs.T @ gradient, self._schedule.rate, self._schedule.decay)
            self.bias.update(gradient.sum(0), self._schedule.rate, 0)
            return result

        return inputs @ self.weights.values + self.bias.values, backward


class Bags:
    """A vector for each trait, summed over those of a word. AdaGrad trains them, so rare ones learn fast."""

    def __init__(self, schedule: Schedule, count: int, size: int) -> None:
        self._schedule = schedule
        self.vectors = schedule.random.normal(0, VECTOR_SPREAD, (count, size)).astype(np.float32)
        self._squares = np.full(count, FIRST_SQUARE, np.float32)

    def __call__(
        self, traits: Indices, shares: Floats, counts: Indices
    ) -> tuple[Floats, Callable[[Floats], None]]:
        """`counts` says how many of the traits belong to each word in turn."""
        used, columns = np.unique(traits, return_inverse=True)
        bags = csr_array((shares, columns, np.append(0, np.cumsum(counts))), shape=(len(counts), len(used)))
        vectors = self.vectors[used]

        def backward(gradient: Floats) -> None:
            change = bags.T @ gradient
            self._squares[used] += np.einsum("ij,ij->i", change, change) / change.shape[1]
            change *= (VECTOR_PACE * self._schedule.rate / np.sqrt(self._squares[used]))[:, None]
            self.vectors[used] = vectors - change

        return bags @ vectors, backward


class Order:
    """The words of a batch as each direction meets them. Short sentences are padded at the end."""

    def __init__(self, lengths: Indices) -> None:
        self.steps, self.sentences = int(lengths.max()), len(lengths)
        sentence = np.repeat(np.arange(len(lengths)), lengths)
        position = np.arange(len(sentence)) - (np.cumsum(lengths) - lengths)[sentence]
        steps = np.stack([position, self.steps + lengths[sentence] - 1 - position], axis=1)
        # For each word and direction, its row in an array of directions, steps and sentences.
        self._rows = steps * self.sentences + sentence[:, None]

    def spread(self, values: Floats) -> Floats:
        """From (word, direction, value) to (direction, step, sentence, value)."""
        result = np.zeros((2 * self.steps * self.sentences, values.shape[-1]), np.float32)
        result[self._rows] = values
        return result.reshape(2, self.steps, self.sentences, -1)

    def gather(self, values: Floats) -> Floats:
        rows: Floats = values.reshape(-1, values.shape[-1])[self._rows]
        return rows


class Recurrent:
    """Two LSTMs, one in each direction, whose input gate is the complement of the forget gate."""

    def __init__(self, schedule: Schedule, inputs: int, size: int) -> None:
        self._schedule = schedule
        self._size = size
        self.from_input = schedule.weights(2, inputs, 3 * size)
        self.from_state = schedule.weights(2, size, 3 * size)
        self.from_input.values *= HALF
        self.from_state.values *= HALF
        self.bias = Weights(np.zeros((2, 1, 3 * size)))

    def __call__(self, inputs: Floats, order: Order) -> tuple[Floats, Backward]:
        size, steps, sentences = self._size, order.steps, order.sentences
        spread = order.spread(inputs[:, None]).reshape(2, steps * sentences, -1)
        gates = (spread @ self.from_input.values + self.bias.values).reshape(2, steps, sentences, 3 * size)
        keep, show, new = np.split(gates, 3, axis=-1)
        cells, states = np.zeros((2, 2, steps + 1, sentences, size), np.float32)
        for step in range(steps):
            now = gates[:, step]
            now += states[:, step] @ self.from_state.values
            now[:] = squash(now)
            cells[:, step + 1] = new[:, step] + (HALF + HALF * keep[:, step]) * (
                cells[:, step] - new[:, step]
            )
            states[:, step + 1] = (HALF + HALF * show[:, step]) * cells[:, step + 1]

        def backward(gradient: Floats) -> Floats:
            of_states = order.spread(gradient.reshape(len(inputs), 2, size))
            kept, shown = HALF + HALF * keep, HALF + HALF * show
            of_gates = np.concatenate([HALF * (cells[:, :-1] - new), HALF * cells[:, 1:], 1 - kept], axis=-1)
            of_gates *= 1 - gates * gates
            of_keep, of_show, of_new = np.split(of_gates, 3, axis=-1)
            back = np.ascontiguousarray(self.from_state.values.mT)
            of_cell, of_state = np.zeros((2, 2, sentences, size), np.float32)
            for step in reversed(range(steps)):
                of_state += of_states[:, step]
                of_cell += of_state * shown[:, step]
                of_keep[:, step] *= of_cell
                of_show[:, step] *= of_state
                of_new[:, step] *= of_cell
                of_cell *= kept[:, step]
                of_state = of_gates[:, step] @ back
            flat = of_gates.reshape(2, -1, 3 * size)
            result = order.gather(flat @ self.from_input.values.mT)
            rate, decay = self._schedule.rate, self._schedule.decay
            self.from_input.update(spread.mT @ flat, rate, decay)
            self.from_state.update(states[:, :-1].reshape(2, -1, size).mT @ flat, rate, decay)
            self.bias.update(flat.sum(1, keepdims=True), rate, 0)
            return result[:, 0] + result[:, 1]

        return order.gather(states[:, 1:]).reshape(len(inputs), -1), backward
