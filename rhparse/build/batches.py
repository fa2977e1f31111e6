"""Turns the tagger's training sentences into arrays."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from attrs import frozen

from rhparse.build.recurrent import Floats, Indices, Order
from rhparse.build.samples import Sample
from rhparse.lexicon.lexicon import WordType
from rhparse.tags.network import contexts_of
from rhparse.tags.traits import Traits, names_the_word

BATCH_WORDS = 600
# A batch has sentences of about one length, give or take this many words.
LENGTH_SPREAD = 3
# Rarer traits get no vector.
MIN_NAME_COUNT, MIN_TRAIT_COUNT = 2, 3
# A word seen n times is treated as unseen in FORGETTING / (FORGETTING + n) of its uses.
FORGETTING = 2
MAX_ROLES = 56
NONE = -1


@frozen
class Batch:
    order: Order
    # The traits of all the words, whether each names its word, and how many each word has.
    traits: Indices
    naming: Indices
    counts: Indices
    # The rest have one value for each word.
    forgetting: Floats
    contexts: Indices
    has_other_conventions: Floats
    tags: Indices
    roles: Indices


class Batcher:
    def __init__(self, samples: list[Sample], traits: Traits, tags: list[str]) -> None:
        self._traits = traits
        self._tags = {tag: number for number, tag in enumerate(tags)}
        roles = Counter(role for sample in samples for role in sample.roles if role)
        self._roles = {role: number for number, (role, _) in enumerate(roles.most_common(MAX_ROLES))}
        self._uses: Counter[str] = Counter()
        counts: Counter[int] = Counter()
        for word, uses in Counter(word for sample in samples for word in sample.words).items():
            self._uses[word.lower] += uses
            counts.update(dict.fromkeys(traits.of(word), uses))
        # The commonest come first, and so lie together in memory.
        self.keys = [
            key
            for key, count in counts.most_common()
            if count >= (MIN_NAME_COUNT if names_the_word(key) else MIN_TRAIT_COUNT)
        ]
        self._numbers = {key: number for number, key in enumerate(self.keys)}
        self._naming = np.array([names_the_word(key) for key in self.keys], np.intp)
        self._known: dict[str, Indices] = {}

    def batches(self, samples: list[Sample], random: np.random.Generator) -> list[list[Sample]]:
        """In random order."""
        lengths = np.array([len(sample.words) for sample in samples])
        groups = list(
            _filled([samples[n] for n in np.argsort(lengths + LENGTH_SPREAD * random.random(len(samples)))])
        )
        return [groups[number] for number in random.permutation(len(groups))]

    def arrays(self, samples: list[Sample]) -> Batch:
        words = [word for sample in samples for word in sample.words]
        bags = [self._bag(word) for word in words]
        traits, lengths = np.concatenate(bags), np.array([len(sample.words) for sample in samples])
        return Batch(
            Order(lengths),
            traits,
            self._naming[traits],
            np.array([len(bag) for bag in bags]),
            np.float32(FORGETTING)
            / np.array([FORGETTING + self._uses[word.lower] for word in words], np.float32),
            np.array([context for sample in samples for context in contexts_of(sample.words, sample.glued)]),
            np.repeat(np.array([sample.has_other_conventions for sample in samples], np.float32), lengths),
            np.array([self._tags.get(tag, NONE) for sample in samples for tag in sample.tags]),
            np.array([self._roles.get(role, NONE) for sample in samples for role in sample.roles]),
        )

    def _bag(self, word: WordType) -> Indices:
        bag = self._known.get(word.text)
        if bag is None:
            numbers = [self._numbers[key] for key in self._traits.of(word) if key in self._numbers]
            bag = self._known[word.text] = np.array(numbers, np.intp)
        return bag


def _filled(samples: list[Sample]) -> Iterator[list[Sample]]:
    start = words = 0
    for end, sample in enumerate(samples, 1):
        words += len(sample.words)
        if words >= BATCH_WORDS or end == len(samples):
            yield samples[start:end]
            start, words = end, 0
