"""Trains the built-in tagger on tagged sentences."""

from array import array
from collections import Counter
from collections.abc import Sequence
from random import Random

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from rhparse.build.averaging import Learner
from rhparse.dsl.compiler import Grammar
from rhparse.inputs.segment import Segment
from rhparse.lexicon.lexicon import Lexicon, WordType
from rhparse.support.errors import RhparseError
from rhparse.tags.choices import Choices, is_sign
from rhparse.tags.features import Sheets
from rhparse.tags.model import MAX_TAGS, SCORE_UNIT, TaggerModel, Weights
from rhparse.tags.perceptron import Perceptron
from rhparse.tags.taggers import require_declared
from rhparse.tags.templates import CONVENTION_TEMPLATES, TEMPLATES, Templates, naming_the_word

EPOCHS = 10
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
# One sentence in this many is shown without its spacing, as words that were cut beforehand are.
UNSPACED_EVERY = 4
NEVER_SURE = 2**29


@frozen
class Sample:
    sheet: "array[int]"
    choices: list[bytes]
    tags: list[int]
    # Each word's chance of being forgotten, in percent.
    forgetting: list[int]
    has_other_conventions: bool


def train_tagger(
    grammar: Grammar,
    lexicon: Lexicon,
    segments: list[Segment],
    epochs: int = EPOCHS,
    penn: Sequence[Segment] = (),
) -> TaggerModel:
    """It learns from the `penn` sentences too, but where conventions differ it follows the others."""
    tagged = [
        (segment, segment.tags, number >= len(segments) > 0)
        for number, segment in enumerate([*segments, *penn])
        if segment.tags and "_" not in segment.tags
    ]
    if not tagged:
        raise RhparseError("no sentence of the training data has a tag for every word")
    for segment, gold, _ in tagged:
        require_declared(gold, grammar, segment.place)
    tags = sorted({tag for _, gold, _ in tagged for tag in gold})
    if len(tags) > MAX_TAGS:
        raise RhparseError(f"the training data has {len(tags)} tags, and the tagger can learn {MAX_TAGS}")
    numbers = {tag: number for number, tag in enumerate(tags)}
    uses = Counter(
        (lexicon.word_type(word), numbers[tag])
        for segment, gold, _ in tagged
        for word, tag in zip(segment.words, gold, strict=True)
    )
    counts: Counter[str] = Counter()
    tag_counts: Counter[tuple[str, int]] = Counter()
    for (word, tag), count in uses.items():
        counts[word.text] += count
        tag_counts[word.text, tag] += count
    sure_words = {
        text: tag
        for (text, tag), count in tag_counts.items()
        if count >= max(SURE_COUNT, SURE_SHARE * counts[text])
    }
    attested = _attested(grammar, tags, list(uses))
    sheets = Sheets(grammar, lexicon, sure_words, Choices(grammar, tags, attested))
    samples = []
    for number, (segment, gold, is_penn) in enumerate(tagged):
        words = lexicon.word_types(segment.words)
        glued = segment.glued if number % UNSPACED_EVERY else [False] * len(words)
        forgetting = [100 * FORGETTING // (FORGETTING + counts[word.text]) for word in words]
        samples.append(Sample(*sheets.of(words, glued), [numbers[tag] for tag in gold], forgetting, is_penn))
    watched = [bool(grammar.lexical.tags[tag].facts & grammar.tagger_watches) for tag in tags]
    extended = Templates(
        *(" ".join([text, *CONVENTION_TEMPLATES]) for text in (TEMPLATES.backward, TEMPLATES.forward))
    )
    weights = _train_passes(*extended.passes(watched), samples, epochs)
    return TaggerModel(TEMPLATES, tags, watched, sure_words, attested, *weights)


def _attested(grammar: Grammar, tags: list[str], uses: list[tuple[WordType, int]]) -> dict[str, list[int]]:
    """The tags that were seen on the forms whose choices are limited, and the closed ones on any."""
    closed = {name for name, tag in grammar.lexical.tags.items() if tag.is_closed}
    attested: dict[str, set[int]] = {}
    for word, tag in uses:
        if tags[tag] in closed or is_sign(word.text) or (word.lemmas and closed.issuperset(word.lemmas)):
            attested.setdefault(word.lower, set()).add(tag)
    return {text: sorted(had) for text, had in sorted(attested.items())}


def _train_passes(
    backward: Perceptron, forward: Perceptron, samples: list[Sample], epochs: int
) -> tuple[Weights, Weights]:
    backward_weights = _train(backward, _copies(samples), epochs)
    # The second pass must learn from first-pass tags as bad as those of unseen text.
    size = -(-len(samples) // FOLDS)
    for start in range(0, len(samples), size):
        others = _copies(samples[:start] + samples[start + size :])
        backward.use(_train(backward, others, max(1, epochs // 3)).table(backward.tag_count))
        for sample in samples[start : start + size]:
            backward.tag(sample.sheet, sample.choices, NEVER_SURE)
    return backward_weights, _train(forward, samples, epochs)


def _copies(samples: list[Sample]) -> list[Sample]:
    return [evolve(sample, sheet=sample.sheet[:]) for sample in samples]


def _train(perceptron: Perceptron, samples: list[Sample], epochs: int) -> Weights:
    learner = Learner(perceptron, MARGIN, DROPOUT_PERCENT, naming_the_word(perceptron))
    every = perceptron.template_count
    usual = every - len(CONVENTION_TEMPLATES)
    lasting = _common_keys(learner, samples, usual)
    keys = np.union1d(
        lasting, _common_keys(learner, [each for each in samples if each.has_other_conventions], every)
    )
    weights, totals = learner.allocate(keys.tolist())
    order, shuffler = list(samples), Random(0)
    for _ in range(epochs):
        shuffler.shuffle(order)
        for sample in order:
            used = every if sample.has_other_conventions else usual
            learner.learn(sample.sheet, sample.choices, sample.tags, sample.forgetting, used)
    rows = np.zeros(len(weights), np.int32)
    changed = np.flatnonzero(totals)
    averaged = np.asarray(weights)[changed] - np.asarray(totals)[changed] / learner.updates
    scaled = np.rint(averaged * SCORE_UNIT / MARGIN)
    rows[changed] = np.where(np.abs(scaled) < SMALLEST_WEIGHT, 0, scaled)
    return Weights.of_dense(
        lasting, rows.reshape(-1, perceptron.tag_count)[1 + np.searchsorted(keys, lasting)]
    )


def _common_keys(learner: Learner, samples: list[Sample], templates: int) -> NDArray[np.int32]:
    listed = array("i", [0]) * (1 + templates * sum(len(sample.tags) for sample in samples))
    count = 0
    for sample in samples:
        count = learner.list_features(sample.sheet, sample.tags, templates, listed, count)
    keys, counts = np.unique(np.asarray(listed, np.int32)[:count], return_counts=True)
    return keys[counts >= MIN_FEATURE_COUNT]
