"""Trains the built-in tagger on tagged sentences."""

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence

from rhparse.build.batches import BATCH_WORDS, Batch, Batcher
from rhparse.build.learner import Learner, Shape, certain
from rhparse.build.samples import Sample, Variations
from rhparse.dsl.compiler import Grammar
from rhparse.inputs.segment import Segment
from rhparse.lexicon.lexicon import Lexicon, WordType
from rhparse.support.errors import RhparseError
from rhparse.tags.choices import is_sign, stray_tag
from rhparse.tags.model import MAX_TAGS, TaggerModel
from rhparse.tags.taggers import require_declared
from rhparse.tags.traits import Traits

SHAPE = Shape(vector=64, state=48, layers=2, hidden=96, dropout=0.15)
EPOCHS = 40
# A small treebank gets more epochs, to make at least this many batches.
MIN_BATCHES = 200
# The rate of learning rises to this over the first share of training, and falls to nothing over the last.
RATE, RISE, FALL = 0.004, 0.025, 0.7
# An epoch has this share of the sentences with other conventions.
OTHERS_SHARE = 0.3
# A word seen this often, nearly always with one tag, gets that tag without being scored.
SURE_COUNT, SURE_SHARE = 60, 0.995
# Stray words are far rarer in use than in training. This is taken off the logarithm of their odds.
STRAY_PENALTY = 2.5


def train_tagger(
    grammar: Grammar,
    lexicon: Lexicon,
    segments: list[Segment],
    epochs: int = EPOCHS,
    penn: Sequence[Segment] = (),
) -> TaggerModel:
    """It learns from the `penn` sentences too, but where conventions differ it follows the others."""
    samples = []
    for number, segment in enumerate([*segments, *penn]):
        if segment.tags and "_" not in segment.tags:
            require_declared(segment.tags, grammar, segment.place)
            samples.append(Sample.of(segment, lexicon, number >= len(segments) > 0))
    if not samples:
        raise RhparseError("no sentence of the training data has a tag for every word")
    closed, stray = {name for name, tag in grammar.lexical.tags.items() if tag.is_closed}, stray_tag(grammar)
    variations = Variations(samples, lexicon, closed, stray)
    uses = Counter(use for sample in samples for use in zip(sample.words, sample.tags, strict=True))
    tags = sorted({tag for _, tag in uses} | ({stray} if variations.strays else set()))
    if len(tags) > MAX_TAGS:
        raise RhparseError(f"the training data has {len(tags)} tags, and the tagger can learn {MAX_TAGS}")
    batcher = Batcher(samples, Traits(grammar, lexicon), tags)
    learner = Learner(SHAPE, len(batcher.keys), len(tags))
    for batch in _lessons(learner, samples, variations, batcher, epochs):
        learner.learn(batch, certain(batch.tags, len(tags)))
    sure_words, attested = _sure_words(uses), _attested(uses, closed)
    if variations.strays:
        learner.discourage(tags.index(stray), STRAY_PENALTY)
    for text in variations.strays:
        for table in (sure_words, attested):
            if text in table:
                table[text].add(stray)
    sure_numbers, attested_numbers = (
        {text: sorted(map(tags.index, had)) for text, had in sorted(table.items())}
        for table in (sure_words, attested)
    )
    return TaggerModel(tags, sure_numbers, attested_numbers, array("i", batcher.keys), *learner.in_integers())


def _lessons(
    learner: Learner, samples: list[Sample], variations: Variations, batcher: Batcher, epochs: int
) -> Iterator[Batch]:
    """The batches of every epoch. The learner's rate is set for each."""
    random = learner.schedule.random
    epochs = max(epochs, MIN_BATCHES // (1 + sum(len(sample.words) for sample in samples) // BATCH_WORDS))
    for epoch in range(epochs):
        chosen = [
            each for each in samples if not each.has_other_conventions or random.random() < OTHERS_SHARE
        ]
        groups = batcher.batches([variations.of(sample) for sample in chosen], random)
        for number, group in enumerate(groups):
            done = (epoch + (number + 0.5) / len(groups)) / epochs
            learner.schedule.rate = RATE * min(done / RISE, 1, (1 - done) / FALL)
            yield batcher.arrays(group)


def _sure_words(uses: Counter[tuple[WordType, str]]) -> dict[str, set[str]]:
    counts: Counter[str] = Counter()
    tag_counts: Counter[tuple[str, str]] = Counter()
    for (word, tag), count in uses.items():
        counts[word.text] += count
        tag_counts[word.text, tag] += count
    return {
        text: {tag}
        for (text, tag), count in tag_counts.items()
        if count >= max(SURE_COUNT, SURE_SHARE * counts[text])
    }


def _attested(uses: Counter[tuple[WordType, str]], closed: set[str]) -> dict[str, set[str]]:
    """The tags that were seen on the forms whose choices are limited, and the closed ones on any."""
    attested: dict[str, set[str]] = {}
    for word, tag in uses:
        if tag in closed or is_sign(word.text) or (word.lemmas and closed.issuperset(word.lemmas)):
            attested.setdefault(word.lower, set()).add(tag)
    return attested
