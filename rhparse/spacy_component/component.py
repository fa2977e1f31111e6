"""The pipe: it opens its project, parses and scores Docs, and is saved and loaded with the pipeline."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from threading import Lock
from typing import Any, cast

from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import raise_error, registry
from spacy.vocab import Vocab

from rhparse.dsl.dependency_patterns import UNIVERSAL_RELATIONS
from rhparse.dsl.revisions import made_relations
from rhparse.pipeline.analysis import PIECE_RELATION
from rhparse.pipeline.constraints import ANY_RELATION
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import BATCH_WORDS, Pipeline
from rhparse.project.folders import Project
from rhparse.spacy_component import extensions, project_copy
from rhparse.spacy_component.annotation import ROOT, UNSPECIFIED, annotate
from rhparse.spacy_component.noun_chunks import NounChunks
from rhparse.spacy_component.project_copy import TemporaryCopy
from rhparse.support.batches import in_batches
from rhparse.support.files import make_folder

COPY = "project"
SCORED_AS = ("parser", "tagger", "morphologizer", "lemmatizer")

ErrorHandler = Callable[[str, Any, list[Doc], Exception], object]


class Component:
    """Threads can share it."""

    name = "rhparse"

    def __init__(
        self, vocab: Vocab, project: str | None, options: Options, is_from_config: bool = False
    ) -> None:
        self._project: str | Path | TemporaryCopy | None = project
        self._options = options
        self._needs_consent = is_from_config
        self._pipeline: Pipeline | None = None
        self._opening = Lock()
        self._error_handler: ErrorHandler = raise_error
        # spaCy's stubs say that such an iterator gives spans, but it must give triples.
        usual: Any = vocab.get_noun_chunks
        otherwise = usual.otherwise if isinstance(usual, NounChunks) else usual
        vocab.get_noun_chunks = cast(Any, NounChunks(otherwise, UNIVERSAL_RELATIONS | {ROOT}))
        extensions.register()
        # Bad options show at once, unless `from_disk` may yet bring a copy of a project that has moved.
        if project is None or (not is_from_config and Path(project).exists()):
            self.initialize()

    @property
    def pipeline(self) -> Pipeline:
        return self._pipeline or self._open()

    @property
    def labels(self) -> tuple[str, ...]:
        """The relations that it can give. spaCy asks before loading too, when there are none yet."""
        if self._pipeline is None:
            return ()
        grammar = self._pipeline.grammar
        revised = made_relations(grammar.declarations.all("revision"))
        relations = {*grammar.mappings.relation_names, *revised, ROOT, UNSPECIFIED, PIECE_RELATION}
        return tuple(sorted(relations - {"root", ANY_RELATION}))

    def initialize(self, get_examples: object = None, *, nlp: object = None) -> None:
        self._open()

    def __call__(self, doc: Doc) -> Doc:
        annotate([doc], self.pipeline)
        return doc

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        """Short Docs are parsed several at a time, which is faster."""
        for batch in _batches(docs, batch_size):
            try:
                annotate(batch, self.pipeline)
            except Exception:
                yield from self._one_by_one(batch)
            else:
                while batch:
                    yield batch.pop(0)

    def _one_by_one(self, docs: list[Doc]) -> Iterator[Doc]:
        for doc in docs:
            try:
                yield self(doc)
            except Exception as error:
                self._error_handler(self.name, self, [doc], error)

    def get_error_handler(self) -> ErrorHandler:
        return self._error_handler

    def set_error_handler(self, handler: ErrorHandler) -> None:
        self._error_handler = handler

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        """By the scorers of spaCy's own components."""
        examples = list(examples)
        scorers = [registry.get("scorers", f"spacy.{name}_scorer.v1")() for name in SCORED_AS]
        return {name: score for scorer in scorers for name, score in scorer(examples, **settings).items()}

    def to_disk(self, path: str | Path, exclude: object = ()) -> None:
        files = project_copy.files_of(self._find_project())
        project_copy.write_copy(files, make_folder(Path(path)) / COPY)

    def from_disk(self, path: str | Path, exclude: object = ()) -> "Component":
        copy = Path(path).absolute() / COPY
        return self._load(copy if copy.is_dir() else None)

    def to_bytes(self, exclude: object = ()) -> bytes:
        return project_copy.encode(project_copy.files_of(self._find_project()))

    def from_bytes(self, data: bytes, exclude: object = ()) -> "Component":
        files = project_copy.decode(data)
        return self._load(TemporaryCopy(files) if files else None)

    def _load(self, copy: Path | TemporaryCopy | None) -> "Component":
        if copy is not None:
            # Nothing changes unless the copy opens.
            project = _project_at(copy)
            project_copy.require_consent(project)
            pipeline = Pipeline(project, self._options)
            with self._opening:
                self._project, self._pipeline, self._needs_consent = copy, pipeline, True
        self._open()
        return self

    def _find_project(self) -> Project:
        return _project_at(self._project)

    def _open(self) -> Pipeline:
        with self._opening:
            if self._pipeline is None:
                project = self._find_project()
                if self._needs_consent:
                    project_copy.require_consent(project)
                self._pipeline = Pipeline(project, self._options)
            return self._pipeline

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_pipeline": None, "_opening": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(
            {"_needs_consent": False, "_error_handler": raise_error, **state, "_opening": Lock()}
        )
        extensions.register()


def _batches(docs: Iterable[Doc], size: int) -> Iterator[list[Doc]]:
    return in_batches(docs, lambda doc: max(len(doc), BATCH_WORDS / size), BATCH_WORDS)


def _project_at(place: str | Path | TemporaryCopy | None) -> Project:
    return Project.open(place.folder if isinstance(place, TemporaryCopy) else place)
