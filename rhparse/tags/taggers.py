"""The three taggers: built in, given in the input, or a spaCy pipeline."""

from collections.abc import Iterable
from threading import Lock
from typing import Protocol

from rhparse.dsl.compiler import Grammar
from rhparse.inputs.segment import Segment
from rhparse.lexicon.lexicon import Lexicon, WordType
from rhparse.project.folders import Project
from rhparse.support.errors import RhparseError, suggestion
from rhparse.tags.model import FIRST_FORMAT, MODEL_FILE, TaggerModel, format_of
from rhparse.tags.scorer import NetworkScorer

# The best tag of each word, and (position, tag) for each off-best one.
Tagging = tuple[list[str], list[tuple[int, str]]]
CLEAR_LEAD, MAX_MARGIN = 4, 1000


class Tagger(Protocol):
    def tag(self, segment: Segment, words: list[WordType], margins: int = 1) -> Tagging: ...


class Scorer(Protocol):
    """A model at work."""

    tags: list[str]
    # One margin, in its scores.
    unit: int

    def run(
        self, words: list[WordType], glued: list[bool], margin: int
    ) -> tuple[list[int], list[tuple[int, int, int]]]:
        """The number of each word's best tag, and (position, tag, shortfall) for a few within the margin."""


def make_tagger(name: str, project: Project, grammar: Grammar, lexicon: Lexicon) -> Tagger:
    if name == "given":
        return GivenTagger(grammar)
    if name.startswith("spacy:"):
        return SpacyTagger(name.removeprefix("spacy:"), grammar)
    if name != "builtin":
        raise RhparseError(f"unknown tagger '{name}'. Use builtin, given or spacy:NAME_OR_PATH.")
    path = project.find(MODEL_FILE)
    if path is None:
        return LexiconTagger(grammar)
    if format_of(path) == FIRST_FORMAT:
        # It needs NumPy, which is slow to import.
        from rhparse.tags.first_format.scorer import PerceptronScorer

        return BuiltinTagger(PerceptronScorer(path, grammar, lexicon), grammar, lexicon)
    return BuiltinTagger(TaggerModel.read(path), grammar, lexicon)


def require_declared(tags: Iterable[str], grammar: Grammar, where: str) -> None:
    for tag in tags:
        if tag not in grammar.lexical.tags:
            advice = suggestion(tag, grammar.lexical.tags, "A project can declare it with 'tag'.")
            raise RhparseError(f"{where}: the grammar has no tag '{tag}'. {advice}")


class BuiltinTagger:
    def __init__(self, model: TaggerModel | Scorer, grammar: Grammar, lexicon: Lexicon) -> None:
        require_declared(model.tags, grammar, "the tagger's model")
        self._scorer = NetworkScorer(model, grammar, lexicon) if isinstance(model, TaggerModel) else model
        self._margin = round(min(grammar.tagger_margin, MAX_MARGIN) * self._scorer.unit)

    def tag(self, segment: Segment, words: list[WordType], margins: int = 1) -> Tagging:
        best, offers = self._scorer.run(words, segment.glued, margins * self._margin)
        tags = self._scorer.tags
        return [tags[tag] for tag in best], [(position, tags[tag]) for position, tag, _ in offers]

    def margins(self, segment: Segment, words: list[WordType]) -> list[float]:
        """How far each word's best tag leads its second, in margins, up to `CLEAR_LEAD`."""
        leads, unit = [float(CLEAR_LEAD)] * len(words), self._scorer.unit
        for position, _, shortfall in reversed(self._scorer.run(words, segment.glued, CLEAR_LEAD * unit)[1]):
            leads[position] = shortfall / unit
        return leads


class LexiconTagger:
    """Stands in where a project has no model yet: a word's first declared tag is best, the rest off-best."""

    def __init__(self, grammar: Grammar) -> None:
        self._tags = list(grammar.lexical.tags)
        if not self._tags:
            raise RhparseError("the grammar declares no tag. Add one: tag NAME of PART { }")

    def tag(self, segment: Segment, words: list[WordType], margins: int = 1) -> Tagging:
        choices = [[tag for tag in self._tags if tag in word.lemmas] or self._tags[:1] for word in words]
        offers = [(position, tag) for position, tags in enumerate(choices) for tag in tags[1:]]
        return [tags[0] for tags in choices], offers


class GivenTagger:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar

    def tag(self, segment: Segment, words: list[WordType], margins: int = 1) -> Tagging:
        if segment.tags is None or "_" in segment.tags:
            where = f"{segment.place}: " if segment.place else ""
            raise RhparseError(f"{where}--tagger given needs CoNLL-U input with a tag in every XPOS column")
        require_declared(segment.tags, self._grammar, segment.place)
        return segment.tags, []


class SpacyTagger:
    def __init__(self, name: str, grammar: Grammar) -> None:
        import spacy

        self._name = f"spacy:{name}"
        self._grammar = grammar
        # Nothing says that its components are safe in threads.
        self._lock = Lock()
        try:
            self._pipeline = spacy.load(name, exclude=["parser", "ner", "lemmatizer"])
        except (OSError, ValueError, ImportError) as error:
            raise RhparseError(f"cannot load the spaCy pipeline '{name}': {error}") from None

    def tag(self, segment: Segment, words: list[WordType], margins: int = 1) -> Tagging:
        from spacy.tokens import Doc

        spaces = [not glued for glued in segment.glued[1:]] + [False]
        with self._lock:
            doc = Doc(self._pipeline.vocab, words=[word.text for word in words], spaces=spaces)
            tags = [token.tag_ for token in self._pipeline(doc)]
        if len(tags) != len(words) or not all(tags):
            raise RhparseError(f"{self._name} must give each word one tag, and does not")
        # spaCy's English pipelines can give a word their tag for white space, which no grammar declares.
        tags = [tag if tag != "_SP" else next(iter(self._grammar.lexical.tags)) for tag in tags]
        require_declared(tags, self._grammar, self._name)
        return tags, []
