"""Scores against CoNLL-U, as the CoNLL 2018 shared task defined them.

Words are aligned by their characters, white space apart. Punctuation counts; relation subtypes do not.
"""

from collections import defaultdict
from collections.abc import Iterable

from attrs import Factory, define, frozen

from rhparse.inputs.conllu import DEPREL, LEMMA, UPOS, XPOS, ConlluSentence, surface_tokens
from rhparse.inputs.segment import Segment
from rhparse.training.scores import Tally

Span = tuple[int, int]
# A word is known by its span. Words that do not spell out their multiword token get its span, and a number.
Key = tuple[int, int, int]
# A word's lemma, UPOS, XPOS, head and relation.
Row = tuple[str, str, str, int, str]
METRICS = ("sentences", "tokens", "words", "upos", "xpos", "lemmas", "uas", "las")


@frozen
class _Word:
    lemma: str
    upos: str
    xpos: str
    head: Key | None
    relation: str


@define
class _Side:
    sentences: set[Span] = Factory(set)
    tokens: set[Span] = Factory(set)
    words: dict[Key, _Word] = Factory(dict)
    length: int = 0

    def add(self, segment: Segment, rows: Iterable[Row]) -> None:
        start = self.length
        sizes = {token.first: token.last - token.first + 1 for token in segment.multiwords}
        keys: list[Key] = []
        for token in surface_tokens(segment)[0]:
            words = segment.words[len(keys) : len(keys) + sizes.get(len(keys), 1)]
            span = (self.length, self.length + _size(token))
            self.tokens.add(span)
            if "".join(words) == token:
                for word in words:
                    keys.append((self.length, self.length + _size(word), 0))
                    self.length += _size(word)
            else:
                keys += [(*span, number) for number in range(1, len(words) + 1)]
            self.length = span[1]
        self.sentences.add((start, self.length))
        for key, (lemma, upos, xpos, head, relation) in zip(keys, rows, strict=True):
            self.words[key] = _Word(
                lemma, upos, xpos, keys[head - 1] if head else None, relation.split(":")[0]
            )


def _size(text: str) -> int:
    return len("".join(text.split()))


class DependencyScores:
    def __init__(self) -> None:
        self._tallies = {name: Tally() for name in METRICS}
        self._relations: dict[str, Tally] = defaultdict(Tally)

    def add(self, sentences: list[ConlluSentence], parses: list[tuple[Segment, list[Row]]]) -> None:
        """Score the parses of one stretch of text."""
        gold, system = _Side(), _Side()
        for sentence in sentences:
            rows = zip(sentence.rows, sentence.heads(), strict=True)
            gold.add(sentence.segment, [(r[LEMMA], r[UPOS], r[XPOS], head, r[DEPREL]) for r, head in rows])
        for segment, parsed in parses:
            system.add(segment, parsed)
        for name, ours, theirs in (
            ("sentences", system.sentences, gold.sentences),
            ("tokens", system.tokens, gold.tokens),
        ):
            self._tallies[name].add(len(ours & theirs), len(theirs), len(ours))
        pairs = [(right, system.words[key]) for key, right in gold.words.items() if key in system.words]
        attached = [(right, word) for right, word in pairs if right.head == word.head]
        labelled = [right for right, word in attached if right.relation == word.relation]
        correct = {
            "words": len(pairs),
            "upos": sum(right.upos == word.upos for right, word in pairs),
            "xpos": sum(right.xpos == word.xpos for right, word in pairs),
            "lemmas": sum(right.lemma in (word.lemma, "_") for right, word in pairs),
            "uas": len(attached),
            "las": len(labelled),
        }
        for name, count in correct.items():
            self._tallies[name].add(count, len(gold.words), len(system.words))
        for words, counts in (
            (labelled, (1, 0, 0)),
            (gold.words.values(), (0, 1, 0)),
            (system.words.values(), (0, 0, 1)),
        ):
            for word in words:
                self._relations[word.relation].add(*counts)

    def figures(self) -> dict[str, object]:
        relations = sorted(self._relations.items(), key=lambda item: (-item[1].gold, item[0]))
        return {
            **{name: tally.f1 for name, tally in self._tallies.items()},
            "relations": {name: tally.details() for name, tally in relations},
        }
