"""Parses a Doc's sentences, and sets all its tokens' attributes at once."""

from bisect import bisect_left
from itertools import chain, pairwise
from typing import Any, cast

import numpy as np
from spacy.tokens import Doc

from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.pipeline import Pipeline
from rhparse.spacy_component.noun_chunks import noun_chunks
from rhparse.spacy_component.sentences import DocWords
from rhparse.spacy_component.span_groups import promise_groups
from rhparse.spacy_component.storage import store

COLUMNS: list[int | str] = ["HEAD", "DEP", "TAG", "LEMMA", "POS", "MORPH"]
ROOT, UNSPECIFIED = "ROOT", "dep"
# spaCy's own tag, part of speech and features for white space.
SPACE_TAG, SPACE_LABELS = "_SP", ("SPACE", "")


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

    def write(self, doc: Doc) -> None:
        parts, features = zip(*self.labels, strict=True)
        strings = map(doc.vocab.strings.add, chain(self.relations, self.tags, self.lemmas, parts))
        # Each head is given by its distance, which wraps round below zero.
        distances = [(head - position) % 2**64 for position, head in enumerate(self.heads)]
        values = chain(distances, strings, map(doc.vocab.morphology.add, features))
        array = np.fromiter(values, np.uint64).reshape(-1, len(doc)).T
        doc.from_array(COLUMNS, cast(Any, array))


def annotate(doc: Doc, pipeline: Pipeline) -> None:
    analyses = []
    if len(doc):
        words, annotation = DocWords(doc), Annotation()
        for start, end in pairwise([*words.sentence_starts(pipeline.reader), len(doc)]):
            first, following = bisect_left(words.positions, start), bisect_left(words.positions, end)
            positions = words.positions[first:following]
            if positions:
                analyses.append(pipeline.analyse(words.segment(first, following)))
                annotation.add_words(analyses[-1], positions)
            if len(positions) < end - start:
                annotation.insert_spaces(words.texts, start, end, positions)
        annotation.write(doc)
    store(doc, analyses)
    promise_groups(doc)
    # `Span.as_doc` passes this on, though it drops the span groups.
    cast(Any, doc).noun_chunks_iterator = noun_chunks
