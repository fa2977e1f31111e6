"""Trains the built-in tagger on tagged sentences."""

from array import array
from collections import Counter
from random import Random

import numpy as np

from rhparse.build.averaging import Learner
from rhparse.dsl.compiler import Grammar
from rhparse.inputs.segment import Segment
from rhparse.lexicon.lexicon import Lexicon
from rhparse.support.errors import RhparseError
from rhparse.tags.features import Sheets, passes, templates_naming_the_word
from rhparse.tags.model import SCORE_UNIT, TaggerModel, Weights
from rhparse.tags.perceptron import Perceptron
from rhparse.tags.taggers import require_declared

EPOCHS = 12
MARGIN = 40
DROPOUT_PERCENT = 25
MIN_FEATURE_COUNT = 2
FOLDS = 4
# Weights below this add size to the model and nothing to its accuracy.
SMALLEST_WEIGHT = 8
# A word seen this often, nearly always with one tag, gets that tag without being scored.
SURE_COUNT, SURE_SHARE = 60, 0.99
# A word seen n times is treated as unseen in FORGETTING / (FORGETTING + n) of its uses.
FORGETTING = 3
MAX_TAGS = 256
NEVER_SURE = 2**30

# A sentence's sheet, its tags, and each word's chance of being forgotten.
Sample = tuple["array[int]", list[int], list[int]]


def train_tagger(grammar: Grammar, lexicon: Lexicon, segments: list[Segment]) -> TaggerModel:
    tagged = [(segment, segment.tags) for segment in segments if segment.tags and "_" not in segment.tags]
    if not tagged:
        raise RhparseError("no sentence of the training data has a tag for every word")
    for segment, gold in tagged:
        require_declared(gold, grammar, segment.place)
    tags = sorted({tag for _, gold in tagged for tag in gold})
    watched = [bool(grammar.lexical.tags[tag].facts & grammar.tagger_watches) for tag in tags]
    if len(tags) > MAX_TAGS:
        raise RhparseError(f"the training data has {len(tags)} tags, and the tagger can learn {MAX_TAGS}")
    sentences = [
        ([lexicon.word_type(word) for word in segment.words], [tags.index(tag) for tag in gold])
        for segment, gold in tagged
    ]
    uses = Counter(
        (word.text, tag) for words, gold in sentences for word, tag in zip(words, gold, strict=True)
    )
    counts = Counter(word.text for words, _ in sentences for word in words)
    sure_words = {
        text: tag
        for (text, tag), count in uses.items()
        if count >= max(SURE_COUNT, SURE_SHARE * counts[text])
    }
    sheets = Sheets(grammar, lexicon, sure_words)
    samples = [
        (sheets.of(words), gold, [100 * FORGETTING // (FORGETTING + counts[word.text]) for word in words])
        for words, gold in sentences
    ]
    backward, forward = passes(watched)
    backward_weights = _train(backward, _copies(samples), EPOCHS)
    # The second pass must learn from first-pass tags as bad as those of unseen text.
    size = -(-len(samples) // FOLDS)
    for start in range(0, len(samples), size):
        _train(backward, _copies(samples[:start] + samples[start + size :]), EPOCHS // 2).install(backward)
        for sheet, numbers, _ in samples[start : start + size]:
            backward.tag(sheet, len(numbers), NEVER_SURE)
    return TaggerModel(tags, watched, sure_words, backward_weights, _train(forward, samples, EPOCHS))


def _copies(samples: list[Sample]) -> list[Sample]:
    return [(sheet[:], gold, forgetting) for sheet, gold, forgetting in samples]


def _train(perceptron: Perceptron, samples: list[Sample], epochs: int) -> Weights:
    learner = Learner(perceptron, MARGIN, DROPOUT_PERCENT, templates_naming_the_word(perceptron))
    counts: dict[int, int] = {}
    for sheet, gold, _ in samples:
        learner.count_features(sheet, gold, counts)
    keys = sorted(key for key, count in counts.items() if count >= MIN_FEATURE_COUNT)
    weights, totals = learner.allocate(keys)
    order, shuffler = list(samples), Random(0)
    for _ in range(epochs):
        shuffler.shuffle(order)
        for sample in order:
            learner.learn(*sample)
    averaged = np.asarray(weights)[:-1] - np.asarray(totals)[:-1] / learner.updates
    rows = np.rint(averaged * SCORE_UNIT / MARGIN).astype(np.int32)
    rows = rows.reshape(len(keys), perceptron.tag_count)
    rows[np.abs(rows) < SMALLEST_WEIGHT] = 0
    return Weights.of_dense(keys, rows)
