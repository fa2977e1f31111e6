"""Parses a Doc's sentences, and sets all its tokens' attributes at once."""

from array import array
from bisect import bisect_left
from collections.abc import Callable
from itertools import islice, pairwise
from typing import Any, cast

import numpy as np
from spacy.tokens import Doc
from spacy.vocab import Vocab

from rhparse.inputs.segment import Segment
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.pipeline import Pipeline
from rhparse.spacy_component.noun_chunks import noun_chunks
from rhparse.spacy_component.sentences import DocWords
from rhparse.spacy_component.span_groups import promise_groups
from rhparse.spacy_component.storage import store
from rhparse.support.garbage import rare_collections

COLUMNS: list[int | str] = ["HEAD", "DEP", "TAG", "LEMMA", "POS", "MORPH"]
ROOT, UNSPECIFIED = "ROOT", "dep"
# spaCy's own tag, part of speech and features for white space.
SPACE_TAG, SPACE_LABELS = "_SP", ("SPACE", "")


class _Ids(dict[str, int]):
    def __init__(self, add: Callable[[str], int]) -> None:
        self._add = add

    def __missing__(self, text: str) -> int:
        self[text] = self._add(text)
        return self[text]


class Ids:
    """A vocabulary's ids, for one batch of Docs. They are kept no longer, since a memory zone may end."""

    def __init__(self, vocab: Vocab) -> None:
        self.vocab = vocab
        self.of_string = _Ids(vocab.strings.add).__getitem__
        self.of_features = _Ids(vocab.morphology.add).__getitem__


class Annotation:
    """One entry for each token. A head is a token's number."""

    def __init__(self) -> None:
        self.heads: list[int] = []
        self.relations: list[str] = []
        self.tags: list[str] = []
        self.lemmas: list[str] = []
        # The UPOS and the features.
        self.labels: list[tuple[str, str]] = []

    def add_words(self, analysis: Analysis, positions: list[int]) -> None:
        """`positions` gives the Doc's token for each word."""
        columns, first = analysis.columns, len(self.heads)
        if analysis.has_tree:
            root = columns.heads.index(0)
            # Heads count from 1, and spaCy's root is its own head.
            self.heads += map([positions[root], *positions].__getitem__, columns.heads)
            self.relations += columns.relations
        else:
            # The words still have to hang together to stay one sentence.
            root = 0
            self.heads += positions[:1] * len(positions)
            self.relations += [UNSPECIFIED] * len(positions)
        self.relations[first + root] = ROOT
        self.tags += [reading.tag for reading in columns.readings]
        self.lemmas += [reading.lemma for reading in columns.readings]
        self.labels += analysis.labels

    def insert_spaces(self, texts: list[str], start: int, end: int, positions: list[int]) -> None:
        """Into the last sentence. White space hangs on the word before it, or else on the first word."""
        host = positions[0] if positions else start
        for position in range(start, end):
            if texts[position].isspace():
                self.heads.insert(position, host)
                self.relations.insert(position, ROOT if host == position else UNSPECIFIED)
                self.tags.insert(position, SPACE_TAG)
                self.lemmas.insert(position, texts[position])
                self.labels.insert(position, SPACE_LABELS)
            else:
                host = position

    def write(self, doc: Doc, ids: Ids) -> None:
        parts, features = zip(*self.labels, strict=True)
        # Each head is given by its distance, which wraps round below zero.
        values = array("Q", [(head - position) % 2**64 for position, head in enumerate(self.heads)])
        values.extend(map(ids.of_string, [*self.relations, *self.tags, *self.lemmas, *parts]))
        values.extend(map(ids.of_features, features))
        doc.from_array(COLUMNS, cast(Any, np.frombuffer(values, np.uint64).reshape(-1, len(doc)).T))


class Layout:
    """A Doc's sentences, before they are parsed."""

    def __init__(self, doc: Doc, pipeline: Pipeline) -> None:
        self.doc = doc
        self.texts: list[str] = []
        # Each one's first token, the one after its last, and the tokens that are its words.
        self.sentences: list[tuple[int, int, list[int]]] = []
        # Of those that have words.
        self.segments: list[Segment] = []
        if len(doc):
            words = DocWords(doc)
            self.texts = words.texts
            for start, end in pairwise([*words.sentence_starts(pipeline.reader), len(doc)]):
                first, following = bisect_left(words.positions, start), bisect_left(words.positions, end)
                self.sentences.append((start, end, words.positions[first:following]))
                if first < following:
                    self.segments.append(words.segment(first, following))

    def fill(self, analyses: list[Analysis], ids: Ids) -> None:
        """Annotate the Doc with the analysis of each segment."""
        doc, annotation, remaining = self.doc, Annotation(), iter(analyses)
        for start, end, positions in self.sentences:
            if positions:
                annotation.add_words(next(remaining), positions)
            if len(positions) < end - start:
                annotation.insert_spaces(self.texts, start, end, positions)
        if self.sentences:
            annotation.write(doc, ids if ids.vocab is doc.vocab else Ids(doc.vocab))
        store(doc, analyses)
        promise_groups(doc)
        # `Span.as_doc` passes this on, though it drops the span groups.
        cast(Any, doc).noun_chunks_iterator = noun_chunks


def annotate(docs: list[Doc], pipeline: Pipeline) -> None:
    """No Doc is changed unless all have been parsed."""
    with rare_collections():
        layouts = [Layout(doc, pipeline) for doc in docs]
        analyses = list(pipeline.analyse_each(segment for layout in layouts for segment in layout.segments))
        # All in a row, which is faster than between the calls to spaCy.
        for analysis in analyses:
            _ = analysis.labels
        remaining, ids = iter(analyses), Ids(docs[0].vocab)
        for layout in layouts:
            layout.fill(list(islice(remaining, len(layout.segments))), ids)
