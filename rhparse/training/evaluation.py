"""Parses a treebank's sentences and scores the result."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from statistics import mean, median
from time import perf_counter
from typing import Any

from attrs import evolve, frozen

from rhparse.formats import ptb
from rhparse.inputs.conllu import ConlluSentence, read_conllu, surface_tokens
from rhparse.inputs.penn import read_penn
from rhparse.inputs.segment import Segment, spaced
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.piece import FULL, LIMIT
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import RhparseError
from rhparse.training.bracket_scores import BracketScores
from rhparse.training.corpus import for_each
from rhparse.training.dependency_scores import DependencyScores, Row
from rhparse.training.scores import percent
from rhparse.trees.graph import GraphWord


def is_penn(text: str) -> bool:
    return text.lstrip().startswith("(")


def evaluate(
    pipeline: Pipeline, files: list[tuple[str, str]], mode: str | None = None, jobs: int = 1
) -> dict[str, Any]:
    """Score on gold words, or with mode `text` or `lines` on the gold files' raw text."""
    kinds = {is_penn(text) for _, text in files if text.strip()}
    if len(kinds) > 1:
        raise RhparseError("the gold files mix CoNLL-U with Penn trees; score each kind on its own")
    raw_mode = mode if mode in ("text", "lines") else None
    run = _Run(pipeline, jobs)
    if kinds == {True}:
        if raw_mode:
            raise RhparseError(f"Penn trees hold no raw text, so --input {mode} needs CoNLL-U gold")
        trees, brackets = [tree for name, text in files for tree in read_penn(text, name)], BracketScores()
        for tree, (parse,) in zip(
            trees, run.parse([tree.segment for tree in trees], None, True), strict=True
        ):
            brackets.compare(
                tree, next(read_penn(parse.brackets, "the parse"), None) or evolve(tree, brackets=[])
            )
        return run.figures() | brackets.figures()
    units: list[list[ConlluSentence]] = []
    for name, text in files:
        sentences = read_conllu(text, name)
        units += _paragraphs(sentences) if mode == "text" else ([sentence] for sentence in sentences)
    inputs = [_raw_text(unit) if raw_mode else unit[0].segment for unit in units]
    scores = DependencyScores()
    for unit, parses in zip(units, run.parse(inputs, raw_mode, False), strict=True):
        scores.add(unit, [(parse.segment, parse.rows) for parse in parses])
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


@frozen
class _Parse:
    segment: Segment
    status: str
    ties: int
    rows: list[Row]
    brackets: str


def rows_of(analysis: Analysis) -> list[Row]:
    columns = analysis.columns
    words = zip(
        columns.readings, analysis.labels, columns.heads, columns.relations, analysis.enhanced, strict=True
    )
    return [
        (GraphWord(reading.lemma, upos, head, relation, edges, feats), reading.tag)
        for reading, (upos, feats), head, relation, edges in words
    ]


def _parse(pipeline: Pipeline, source: Segment | str, mode: str, as_penn: bool) -> list[_Parse]:
    parses = []
    for segment in pipeline.segments(source, mode) if isinstance(source, str) else [source]:
        analysis = pipeline.analyse(segment)
        rows = rows_of(analysis)
        parses.append(
            _Parse(segment, analysis.status, analysis.ties, rows, ptb.render(analysis, 0) if as_penn else "")
        )
    return parses


class _Run:
    """Parses, and keeps the figures that need no gold."""

    def __init__(self, pipeline: Pipeline, jobs: int) -> None:
        self._pipeline = pipeline
        self._jobs = jobs
        self._statuses: Counter[str] = Counter()
        self._ties: list[int] = []
        self._words = 0
        self._seconds = 0.0

    def parse(self, sources: Sequence[Segment | str], mode: str | None, as_penn: bool) -> list[list[_Parse]]:
        task, started = partial(_parse, mode=mode or "", as_penn=as_penn), perf_counter()
        results = list(for_each(task, sources, self._pipeline, self._jobs, "Scoring"))
        self._seconds = perf_counter() - started
        for parse in (parse for parses in results for parse in parses):
            self._words += len(parse.rows)
            self._statuses[parse.status] += 1
            self._ties += [parse.ties] if parse.status == FULL else []
        return results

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
