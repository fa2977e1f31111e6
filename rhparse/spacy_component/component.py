"""Parses a Doc, and saves and loads the project with the pipeline."""

import shutil
from itertools import pairwise
from pathlib import Path
from typing import Any, cast

import numpy as np
from spacy.tokens import Doc
from spacy.vocab import Vocab

from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.spacy_component import constituents
from rhparse.spacy_component.sentences import segment_of, sentence_starts
from rhparse.support.errors import RhparseError
from rhparse.support.files import make_folder, write_new_files
from rhparse.trees.tree import Token

COPY = "project"
COLUMNS: list[int | str] = ["HEAD", "DEP", "TAG", "POS", "LEMMA", "MORPH"]


class Component:
    def __init__(self, vocab: Vocab, project: str | None, options: Options) -> None:
        self._project: str | Path | None = project
        self._options = options
        self._pipeline: Pipeline | None = None
        # spaCy's stubs say that such an iterator gives spans, but it must give triples.
        usual: Any = vocab.get_noun_chunks
        if not isinstance(usual, constituents.NounChunks):
            vocab.get_noun_chunks = cast(Any, constituents.NounChunks(usual))
        constituents.register_extensions()

    @property
    def pipeline(self) -> Pipeline:
        # Opened late, since `from_disk` may bring a copy of a project that is no longer where it was.
        if self._pipeline is None:
            self._pipeline = Pipeline(Project.open(self._project), self._options)
        return self._pipeline

    def __call__(self, doc: Doc) -> Doc:
        doc.user_data[constituents.SENTENCES] = {}
        doc.spans[constituents.CONSTITUENTS], doc.spans[constituents.NOUN_CHUNKS] = [], []
        rows = []
        for start, end in pairwise([*sentence_starts(doc, self.pipeline), len(doc)]):
            words = [token for token in doc[start:end] if not token.text.isspace()]
            positions = [word.i for word in words]
            parsed: dict[int, Token] = {}
            if words:
                analysis = self.pipeline.analyse(segment_of(words))
                constituents.store(doc, analysis, positions)
                parsed = dict(zip(positions, analysis.tokens, strict=True))
            # White space hangs on the word before it, or else on the first word.
            host = positions[0] if words else start
            for token in doc[start:end]:
                if word := parsed.get(token.i):
                    host, head = token.i, positions[word.head - 1] if word.head > 0 else token.i
                    labels = [word.deprel, word.xpos, word.upos, word.lemma]
                else:
                    head, labels = host, ["dep", "_SP", "SPACE", token.text]
                if word and word.head < 0:
                    # With no tree, the words still have to hang together to stay one sentence.
                    head, labels[0] = positions[0], "dep"
                labels[0] = "ROOT" if head == token.i else labels[0]
                morphology = doc.vocab.morphology.add(word.feats if word else "")
                rows.append([(head - token.i) % 2**64, *map(doc.vocab.strings.add, labels), morphology])
        return doc.from_array(COLUMNS, cast(Any, np.array(rows, np.uint64))) if rows else doc

    def to_disk(self, path: str | Path, exclude: object = ()) -> None:
        """Saves a copy of the project. One with Python tests is not copied, but opened by its path."""
        project, copy = Project.open(self._project), make_folder(Path(path)) / COPY
        folder, files = project.own_folder, project.files()
        is_copied = folder and not any(file.suffix == ".py" for file in files)
        contents = (
            {copy / file.relative_to(folder): file.read_bytes() for file in files}
            if folder and is_copied
            else {}
        )
        shutil.rmtree(copy, ignore_errors=True)
        write_new_files(contents)

    def from_disk(self, path: str | Path, exclude: object = ()) -> "Component":
        copy = Path(path) / COPY
        if copy.is_dir():
            if any(file.suffix == ".py" for file in Project.open(copy).files()):
                raise RhparseError(f"{copy} holds Python, which loading a pipeline never runs")
            self._project, self._pipeline = copy, Pipeline(Project.open(copy), self._options)
        return self

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        constituents.register_extensions()
