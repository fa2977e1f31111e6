"""Parses a treebank's sentences and scores the result."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import mean, median
from time import perf_counter

from rhparse.engine import FULL, LIMIT
from rhparse.errors import RhparseError
from rhparse.files import read_text
from rhparse.inputs.conllu import ConlluSentence, read_conllu, surface_tokens
from rhparse.inputs.penn import read_penn
from rhparse.inputs.segment import Segment, spaced
from rhparse.parser import Pipeline
from rhparse.sentence import Analysis
from rhparse.training.bracket_scores import BracketScores
from rhparse.training.dependency_scores import DependencyScores
from rhparse.training.scores import percent


def read_gold_files(paths: Iterable[str], encoding: str | None) -> list[tuple[str, str]]:
    """The name and text of each file, and of each file in a folder."""
    names: list[str] = []
    for path in paths:
        inside = sorted(str(file) for file in Path(path).glob("[!.]*") if file.is_file())
        names += inside or [path]
    return [(name, read_text(name, encoding)) for name in names]


def is_penn(text: str) -> bool:
    return text.lstrip().startswith("(")


def evaluate(pipeline: Pipeline, files: list[tuple[str, str]], mode: str | None = None) -> dict[str, object]:
    """Score on gold words, or with mode `text` or `lines` on the gold files' raw text."""
    kinds = {is_penn(text) for _, text in files if text.strip()}
    if len(kinds) > 1:
        raise RhparseError("the gold files mix CoNLL-U with Penn trees; score each kind on its own")
    raw = mode in ("text", "lines")
    run = _Run(pipeline)
    if kinds == {True}:
        if raw:
            raise RhparseError(f"Penn trees hold no raw text, so --input {mode} needs CoNLL-U gold")
        brackets = BracketScores()
        for name, text in files:
            for tree in read_penn(text, name):
                brackets.add(tree, run.parse([tree.segment])[0])
        return run.figures() | brackets.figures()
    scores = DependencyScores()
    for name, text in files:
        sentences = read_conllu(text, name)
        for unit in _paragraphs(sentences) if mode == "text" else ([sentence] for sentence in sentences):
            segments = pipeline.segments(_raw_text(unit), mode) if raw and mode else [unit[0].segment]
            scores.add(unit, run.parse(segments))
    return run.figures() | scores.figures()


def _paragraphs(sentences: Iterable[ConlluSentence]) -> Iterator[list[ConlluSentence]]:
    paragraph: list[ConlluSentence] = []
    for sentence in sentences:
        if paragraph and sentence.segment.markers:
            yield paragraph
            paragraph = []
        paragraph.append(sentence)
    if paragraph:
        yield paragraph


def _raw_text(sentences: list[ConlluSentence]) -> str:
    segments = (sentence.segment for sentence in sentences)
    return "".join(
        spaced(*surface_tokens(segment)) + " " * (not segment.glued_to_next) for segment in segments
    )


class _Run:
    """Parses, and keeps the figures that need no gold."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._statuses: Counter[str] = Counter()
        self._ties: list[int] = []
        self._words = 0
        self._seconds = 0.0

    def parse(self, segments: Iterable[Segment]) -> list[Analysis]:
        started = perf_counter()
        analyses = [self._pipeline.analyse(segment) for segment in segments]
        self._words += sum(len(analysis.labels) for analysis in analyses)
        self._seconds += perf_counter() - started
        self._statuses.update(analysis.status for analysis in analyses)
        self._ties += [analysis.ties for analysis in analyses if analysis.status == FULL]
        return analyses

    def figures(self) -> dict[str, object]:
        if not self._words:
            raise RhparseError("the gold files hold no sentence")
        return {
            "sentence_count": self._statuses.total(),
            "word_count": self._words,
            "full_parses": percent(self._statuses[FULL], self._statuses.total()),
            "limit_reached": percent(self._statuses[LIMIT], self._statuses.total()),
            "mean_ties": round(mean(self._ties or [0]), 2),
            "median_ties": median(self._ties or [0]),
            "words_per_second": round(self._words / self._seconds),
        }
