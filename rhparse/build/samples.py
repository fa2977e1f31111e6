"""The tagger's training sentences, and the altered copies of them that it sees in each epoch."""

from collections import Counter, defaultdict
from random import Random

from attrs import evolve, frozen

from rhparse.inputs.conllu import DEPREL, HEAD
from rhparse.inputs.segment import Segment
from rhparse.lexicon.lexicon import Lexicon, WordType

# The shares of sentences that lose their spacing, as words that were cut beforehand do; that lose their
# capitals; and that get one or two stray words.
UNSPACED, UNCAPITALISED, WITH_STRAY, WITH_SECOND_STRAY = 0.25, 0.04, 0.1, 0.25
# Stray words are drawn from this many of the commonest function words.
STRAY_WORDS = 10
# This share of the open-class words give way to another that was seen with the same tag and role.
SWAPPED = 0.25
# Commoner words than this have a grammar of their own, and stay.
MOST_USES_OF_SWAPPED = 500


@frozen
class Sample:
    words: list[WordType]
    glued: list[bool]
    tags: list[str]
    # Each word's relation and the side of its head, or "" where the treebank does not say.
    roles: list[str]
    has_other_conventions: bool

    @classmethod
    def of(cls, segment: Segment, lexicon: Lexicon, has_other_conventions: bool) -> "Sample":
        roles = [
            row[DEPREL] + "<>"[int(row[HEAD]) > number] if row[HEAD].isdecimal() else ""
            for number, row in enumerate(segment.rows or (), 1)
        ]
        words = lexicon.word_types(segment.words)
        return cls(
            words, segment.glued, segment.tags or [], roles or [""] * len(words), has_other_conventions
        )


class Variations:
    def __init__(self, samples: list[Sample], lexicon: Lexicon, closed: set[str], stray_tag: str) -> None:
        self._lexicon = lexicon
        self._stray_tag = stray_tag
        self._random = Random(0)
        uses = Counter(word.lower for sample in samples for word in sample.words)
        function_words: Counter[str] = Counter()
        self._alike: dict[tuple[str, str, bool], list[WordType]] = defaultdict(list)
        self._swappable = set()
        for sample in samples:
            for word, tag, role in zip(sample.words, sample.tags, sample.roles, strict=True):
                if tag not in closed and uses[word.lower] <= MOST_USES_OF_SWAPPED:
                    self._alike[tag, role, word.text[0].isupper()].append(word)
                    self._swappable.add((word.text, tag))
                elif tag in closed and word.text.isalpha() and word.text.islower():
                    function_words[word.text] += not sample.has_other_conventions
        self.strays = dict((+function_words).most_common(STRAY_WORDS)) if stray_tag else {}

    def of(self, sample: Sample) -> Sample:
        chance = self._random.random
        words = [
            self._random.choice(self._alike[tag, role, word.text[0].isupper()])
            if chance() < SWAPPED and (word.text, tag) in self._swappable
            else word
            for word, tag, role in zip(sample.words, sample.tags, sample.roles, strict=True)
        ]
        if chance() < UNCAPITALISED:
            words = self._lexicon.word_types([word.lower for word in words])
        sample = evolve(sample, words=words)
        if self.strays and chance() < WITH_STRAY:
            sample = self._with_strays(sample)
        return evolve(sample, glued=[False] * len(sample.words)) if chance() < UNSPACED else sample

    def _with_strays(self, sample: Sample) -> Sample:
        at = self._random.randrange(len(sample.words))
        count = 1 + (self._random.random() < WITH_SECOND_STRAY)
        forms = self._random.choices(list(self.strays), list(self.strays.values()), k=count)
        # A repeated word is no stray one: either of the two could go.
        neighbours = {word.lower for word in sample.words[max(0, at - 1) : at + 1]}
        if sample.glued[at] or not sample.words[at].text[0].isalnum() or not neighbours.isdisjoint(forms):
            return sample
        return Sample(
            [*sample.words[:at], *self._lexicon.word_types(forms), *sample.words[at:]],
            [*sample.glued[:at], *[False] * count, *sample.glued[at:]],
            [*sample.tags[:at], *[self._stray_tag] * count, *sample.tags[at:]],
            [*sample.roles[:at], *[""] * count, *sample.roles[at:]],
            sample.has_other_conventions,
        )
