"""The tagger's network while it learns. `rhparse.tags.network` runs the same network in integers."""

from array import array
from collections.abc import Callable

import numpy as np
from attrs import frozen

from rhparse.build.batches import MAX_ROLES, NONE, Batch
from rhparse.build.recurrent import Bags, Dense, Floats, Indices, Recurrent, Schedule, squash
from rhparse.tags.network import BINARY_PLACES, CONTEXTS

WEIGHT_DECAY = 0.05
TRAIT_DROPOUT = 0.15
SMOOTHING = 0.02
# Guessing each word's role in the tree too, with this weight, teaches the LSTMs some syntax.
ROLE_WEIGHT = 0.1


@frozen
class Shape:
    vector: int
    state: int
    layers: int
    hidden: int
    dropout: float


class Learner:
    def __init__(self, shape: Shape, trait_count: int, tag_count: int, seed: int = 0) -> None:
        self.schedule = schedule = Schedule(seed, WEIGHT_DECAY)
        self._shape = shape
        self._bags = Bags(schedule, trait_count, shape.vector)
        self._contexts = Dense(schedule, CONTEXTS, shape.vector)
        self._contexts.weights.values[:] = 0
        self._recurrent = [
            Recurrent(schedule, 2 * shape.state if number else shape.vector, shape.state)
            for number in range(shape.layers)
        ]
        # Its last input marks other conventions. It takes up the differences, and is thrown away.
        self._hidden = Dense(schedule, shape.vector + 2 * shape.state + 1, shape.hidden)
        self._output = Dense(schedule, shape.hidden, tag_count)
        self._roles = Dense(schedule, 2 * shape.state, MAX_ROLES)

    def probabilities(self, batch: Batch) -> Floats:
        return softmax(self._forward(batch, is_learning=False)[0])

    def learn(self, batch: Batch, wanted: Floats) -> None:
        """Move toward the wanted probability of each tag of each word."""
        scores, backward = self._forward(batch, is_learning=True)
        backward(softmax(scores) - wanted)

    def _forward(self, batch: Batch, is_learning: bool) -> tuple[Floats, Callable[[Floats], None]]:
        schedule, dropout = self.schedule, self._shape.dropout * is_learning
        shares = schedule.dropout(batch.traits.shape, TRAIT_DROPOUT * is_learning)
        if is_learning:
            is_forgotten = schedule.random.random(len(batch.counts)) < batch.forgetting
            shares[np.repeat(is_forgotten, batch.counts) & (batch.naming != 0)] = 0
        sums, back_to_traits = self._bags(batch.traits, shares, batch.counts)
        contexts, back_to_contexts = self._contexts(np.eye(CONTEXTS, dtype=np.float32)[batch.contexts])
        vectors = squash(sums + contexts)
        vector_mask = schedule.dropout(vectors.shape, dropout)
        states = inputs = vectors * vector_mask
        steps = []
        for layer in self._recurrent:
            states, back = layer(states, batch.order)
            mask = schedule.dropout(states.shape, dropout)
            states *= mask
            steps.append((back, mask))
        hidden, back_from_hidden = self._hidden(
            np.hstack([inputs, states, batch.has_other_conventions[:, None]])
        )
        scores, back_from_scores = self._output(np.maximum(hidden, 0))

        def backward(of_scores: Floats) -> None:
            joined = back_from_hidden(back_from_scores(of_scores) * (hidden > 0))
            roles, back_from_roles = self._roles(states)
            of_roles = (softmax(roles) - certain(batch.roles, MAX_ROLES)) * (batch.roles != NONE)[:, None]
            gradient = joined[:, self._shape.vector : -1] + back_from_roles(ROLE_WEIGHT * of_roles)
            for back, mask in reversed(steps):
                gradient = back(gradient * mask)
            gradient = (gradient + joined[:, : self._shape.vector]) * vector_mask * (1 - vectors * vectors)
            back_to_contexts(gradient)
            back_to_traits(gradient)

        return scores, backward

    def discourage(self, tag: int, amount: float) -> None:
        self._output.bias.values[tag] -= amount

    def in_integers(self) -> "tuple[array[int], array[int], list[tuple[array[int], array[int]]]]":
        """The vectors of traits, those of contexts, and the layers, as `TaggerModel` has them."""
        layers = [
            (np.vstack([each.from_input.values[side], each.from_state.values[side]]), each.bias.values[side])
            for each in self._recurrent
            for side in (0, 1)
        ]
        layers.append((self._hidden.weights.values[:-1], self._hidden.bias.values))
        layers.append((self._output.weights.values, self._output.bias.values))
        value_bits, weight_bits, vector_bits = BINARY_PLACES
        return (
            _rounded("b", self._bags.vectors, vector_bits),
            _rounded("h", self._contexts.weights.values + self._contexts.bias.values, value_bits),
            [
                (_rounded("h", weights.T, weight_bits), _rounded("i", biases, value_bits))
                for weights, biases in layers
            ],
        )


def certain(numbers: Indices, count: int) -> Floats:
    """For each number, probabilities that give it nearly all."""
    result = np.full((len(numbers), count), SMOOTHING / count, np.float32)
    result[np.arange(len(numbers)), numbers] += 1 - SMOOTHING
    return result


def softmax(scores: Floats) -> Floats:
    odds: Floats = np.exp(scores - scores.max(1, keepdims=True))
    odds /= odds.sum(1, keepdims=True)
    return odds


def _rounded(code: str, values: Floats, bits: int) -> "array[int]":
    largest = np.iinfo(code).max
    return array(
        code, np.clip(np.rint(values.astype(float) * (1 << bits)), -largest, largest).astype(code).tobytes()
    )
