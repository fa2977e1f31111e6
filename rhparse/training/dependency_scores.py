"""Scores against CoNLL-U, as the CoNLL 2018 shared task defined them.

Words are aligned by their characters, white space apart. Punctuation counts; relation subtypes do not.
"""

from collections import Counter, defaultdict

from attrs import Factory, define, frozen

from rhparse.inputs.conllu import DEPREL, DEPS, FEATS, LEMMA, UPOS, XPOS, ConlluSentence, surface_tokens
from rhparse.inputs.segment import Segment
from rhparse.training.scores import Tally
from rhparse.trees.graph import GraphWord, Predicate, graph_of

Span = tuple[int, int]
# A word is known by its span. Words that do not spell out their multiword token get its span, and a number.
Key = tuple[int, int, int]
# A word and its XPOS.
Row = tuple[GraphWord, str]
METRICS = ("sentences", "tokens", "words", "upos", "xpos", "lemmas", "uas", "las")
# Only where the gold has enhanced dependencies.
ENHANCED_METRICS = ("elas", "edm")


@frozen
class _ScoredWord:
    lemma: str
    upos: str
    xpos: str
    head: Key | None
    relation: str


@define
class _Side:
    sentences: set[Span] = Factory(set)
    tokens: set[Span] = Factory(set)
    words: dict[Key, _ScoredWord] = Factory(dict)
    # What the enhanced metrics count.
    elas: Counter[object] = Factory(Counter)
    edm: Counter[object] = Factory(Counter)
    length: int = 0

    def add(self, segment: Segment, rows: list[Row], with_graph: bool) -> None:
        start = self.length
        sizes = {token.first: token.last - token.first + 1 for token in segment.multiwords}
        keys: list[Key] = []
        for token in surface_tokens(segment)[0]:
            words = segment.words[len(keys) : len(keys) + sizes.get(len(keys), 1)]
            span = (self.length, self.length + _size(token))
            self.tokens.add(span)
            if "".join(words) == token:
                for size in map(_size, words):
                    keys.append((self.length, self.length + size, 0))
                    self.length += size
            else:
                keys += [(*span, number) for number in range(1, len(words) + 1)]
            self.length = span[1]
        self.sentences.add((start, self.length))
        heads = {0: None, **dict(enumerate(keys, 1))}
        for key, (word, xpos) in zip(keys, rows, strict=True):
            # A word without a head matches no gold word.
            head = heads.get(word.head, key)
            self.words[key] = _ScoredWord(word.lemma, word.upos, xpos, head, word.relation.split(":")[0])
            self.elas.update((key, heads[head], relation) for head, relation in word.edges)
        if with_graph and any(word.edges for word, _ in rows):
            self._add_graph([word for word, _ in rows], keys)

    def _add_graph(self, words: list[GraphWord], keys: list[Key]) -> None:
        """Elementary dependency matching: names, constants, arguments and the top, all by span."""

        def span(predicate: Predicate) -> tuple[Key, Key]:
            return keys[predicate.first - 1], keys[predicate.last - 1]

        graph = graph_of(words)
        self.edm["top", span(graph.top)] += 1
        for each in graph.predicates:
            self.edm[span(each), each.name] += 1
            self.edm.update([(span(each), "constant", each.constant)] * (each.constant is not None))
            self.edm.update((span(each), role, span(argument)) for role, argument in each.arguments.items())


def gold_rows(sentence: ConlluSentence) -> list[Row]:
    """Edges from empty nodes are left out, as the parser makes none."""
    rows = []
    for row, head in zip(sentence.rows, sentence.heads(), strict=True):
        pairs = (edge.partition(":") for edge in row[DEPS].split("|"))
        edges = [
            (int(above), relation) for above, _, relation in pairs if above.isdecimal() and len(above) < 9
        ]
        edges = [edge for edge in edges if edge[0] <= len(sentence.rows)]
        rows.append((GraphWord(row[LEMMA], row[UPOS], head, row[DEPREL], edges, row[FEATS]), row[XPOS]))
    return rows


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
            gold.add(sentence.segment, gold_rows(sentence), True)
        for segment, parsed in parses:
            system.add(segment, parsed, bool(gold.elas))
        for name in ENHANCED_METRICS if gold.elas else ():
            found, right = getattr(system, name), getattr(gold, name)
            self._tallies.setdefault(name, Tally()).add((found & right).total(), right.total(), found.total())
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
