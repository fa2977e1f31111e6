"""Trains the built-in tagger on tagged sentences."""

from array import array
from random import Random

import numpy as np

from rhparse.build.averaging import Learner
from rhparse.dsl.compiler import Grammar
from rhparse.errors import RhparseError
from rhparse.inputs.segment import Segment
from rhparse.shallow.lexicon import Lexicon
from rhparse.shallow.perceptron import Perceptron
from rhparse.shallow.tagger_features import Sheets, passes
from rhparse.shallow.tagger_model import SCORE_UNIT, TaggerModel, Weights
from rhparse.shallow.taggers import require_declared

EPOCHS = 12
MARGIN = 40
DROPOUT_PERCENT = 25
MIN_FEATURE_COUNT = 2
FOLDS = 4
# Weights below this add size to the model and nothing to its accuracy.
SMALLEST_WEIGHT = 5

Sample = tuple["array[int]", list[int]]


def train_tagger(grammar: Grammar, lexicon: Lexicon, segments: list[Segment]) -> TaggerModel:
    tagged = [(segment, segment.tags) for segment in segments if segment.tags and "_" not in segment.tags]
    if not tagged:
        raise RhparseError("no sentence of the training data has a tag for every word")
    for segment, gold in tagged:
        require_declared(gold, grammar, segment.place)
    tags = sorted({tag for _, gold in tagged for tag in gold})
    watched = [bool(grammar.lexical.tags[tag].facts & grammar.tagger_watches) for tag in tags]
    sheets = Sheets(grammar, lexicon)
    samples = [
        (sheets.of([lexicon.word_type(word) for word in segment.words]), [tags.index(tag) for tag in gold])
        for segment, gold in tagged
    ]
    backward, forward = passes(watched)
    backward_weights = _train(backward, _copies(samples), EPOCHS)
    # The second pass must learn from first-pass tags as bad as those of unseen text.
    size = -(-len(samples) // FOLDS)
    for start in range(0, len(samples), size):
        _train(backward, _copies(samples[:start] + samples[start + size :]), EPOCHS // 2).install(backward)
        for sheet, numbers in samples[start : start + size]:
            backward.tag(sheet, len(numbers), 0)
    return TaggerModel(tags, watched, backward_weights, _train(forward, samples, EPOCHS))


def _copies(samples: list[Sample]) -> list[Sample]:
    return [(sheet[:], gold) for sheet, gold in samples]


def _train(perceptron: Perceptron, samples: list[Sample], epochs: int) -> Weights:
    learner = Learner(perceptron, MARGIN, DROPOUT_PERCENT)
    counts: dict[int, int] = {}
    for sheet, gold in samples:
        learner.count_features(sheet, gold, counts)
    keys = array("q", sorted(key for key, count in counts.items() if count >= MIN_FEATURE_COUNT))
    weights, totals = learner.allocate(keys)
    order, shuffler = list(samples), Random(0)
    for _ in range(epochs):
        shuffler.shuffle(order)
        for sheet, gold in order:
            learner.learn(sheet, gold)
    averaged = np.asarray(weights)[:-1] - np.asarray(totals)[:-1] / learner.updates
    rows = np.rint(averaged * SCORE_UNIT / MARGIN).clip(-32767, 32767).astype(np.int16)
    rows = rows.reshape(len(keys), perceptron.tag_count)
    rows[np.abs(rows) < SMALLEST_WEIGHT] = 0
    used = np.asarray(rows.any(axis=1))
    return Weights(np.asarray(keys, dtype=np.int64)[used], rows[used])
