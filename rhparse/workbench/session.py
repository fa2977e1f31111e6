"""What the routes share: the project's parsers, and the documents that the page has opened."""

from hashlib import sha256

from attrs import evolve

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


class Session:
    def __init__(self, store: Store, options: Options) -> None:
        self.store = store
        self._options = options
        # The parsers of the saved project and of the latest drafts, each with what it was made from.
        self._pipelines: dict[tuple[bool, bool], tuple[object, Pipeline]] = {}
        self._documents: dict[str, list[Segment]] = {}

    def pipeline(self, drafts: dict[str, str], with_rivals: bool = True) -> Pipeline:
        source, slot = (self.store.revision(), drafts), (bool(drafts), with_rivals)
        if slot not in self._pipelines or self._pipelines[slot][0] != source:
            if with_rivals:
                options = evolve(self._options, n=PARSES, n_was_asked_for=False)
                plain = self.pipeline(drafts, with_rivals=False)
                self._pipelines[slot] = source, Pipeline(plain.project, options, plain.grammar, plain)
            else:
                self._pipelines[slot] = source, Pipeline(self.store.project(drafts), self._options)
        return self._pipelines[slot][1]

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
