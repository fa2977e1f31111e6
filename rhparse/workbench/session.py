"""What the routes share: the project's parsers, and the documents that the page has opened."""

from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256

from attrs import define, evolve

from rhparse.inputs.segment import Segment
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import RhparseError
from rhparse.training.explanation import one_sentence
from rhparse.workbench.store import Store

PARSES = 12
MAX_DOCUMENTS = 8


class Gone(RhparseError):
    """The page names a sentence of a document that the server no longer has."""


@define
class _Loaded:
    revision: str
    drafts: dict[str, str]
    parser: Pipeline
    with_rivals: Pipeline | None = None
    has_cases: bool = True


class Session:
    def __init__(self, store: Store, options: Options) -> None:
        self.store = store
        self._options = options
        # For the saved project and for the latest drafts.
        self._loaded: dict[bool, _Loaded] = {}
        self._documents: dict[str, list[Segment]] = {}

    def parser(self, drafts: dict[str, str]) -> Pipeline:
        """For parsing alone: its grammar may lack the cases that were accepted last."""
        return self._load(drafts, needs_cases=False).parser

    def pipeline(self, drafts: dict[str, str]) -> Pipeline:
        """It gives rival parses too, and has every case."""
        loaded = self._load(drafts, needs_cases=True)
        if loaded.with_rivals is None:
            parser, options = loaded.parser, evolve(self._options, n=PARSES, n_was_asked_for=False)
            loaded.with_rivals = Pipeline(parser.project, options, parser.grammar, parser)
        return loaded.with_rivals

    @contextmanager
    def adding_cases(self) -> Iterator[None]:
        """A case changes no parse, so the next sentence need not wait for the project to load again."""
        loaded = self._load({}, needs_cases=False)
        yield
        loaded.revision, loaded.has_cases = self.store.revision(), False

    def _load(self, drafts: dict[str, str], needs_cases: bool) -> _Loaded:
        revision, loaded = self.store.revision(), self._loaded.get(bool(drafts))
        is_current = loaded and (loaded.revision, loaded.drafts) == (revision, drafts)
        if loaded is None or not is_current or (needs_cases and not loaded.has_cases):
            parser = Pipeline(self.store.project(drafts), self._options)
            loaded = self._loaded[bool(drafts)] = _Loaded(revision, drafts, parser)
        return loaded

    def keep(self, source: str, segments: list[Segment]) -> list[str]:
        """Returns a key for each sentence. The same source gets the same keys after a restart."""
        document = sha256(source.encode("utf-8", "replace")).hexdigest()[:16]
        self._documents.pop(document, None)
        self._documents[document] = segments
        if len(self._documents) > MAX_DOCUMENTS:
            del self._documents[next(iter(self._documents))]
        return [f"{document}:{number}" for number in range(len(segments))]

    def sentence(self, pipeline: Pipeline, text: str, key: str) -> Segment:
        """A sentence of an open document, or without a key the text as one sentence."""
        if not key:
            return one_sentence(pipeline, " ".join(text.split()), "lines")
        document, _, number = key.partition(":")
        try:
            return evolve(self._documents[document][int(number)])
        except (LookupError, ValueError):
            raise Gone("the server no longer has this document. Open it again.") from None
