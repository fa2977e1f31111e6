"""Each command of the command line as a function. This module is public.

Each returns what the command prints with `--json`: a dictionary, whose type is a `TypedDict`.
`project` is a folder, or None for the built-in English.
The other keyword options are those of `rhparse.load`: tagger, prune, robust, preferences and max_steps.
"""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypedDict, Unpack, cast

from attrs import asdict

from rhparse.find.command import find_hits
from rhparse.find.query import Query
from rhparse.inputs.modes import DEFAULT_FIELD, DEFAULT_ID_FIELD, default_mode
from rhparse.inputs.sources import InputOptions, Source, refuse, sources_of
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.support.defaults import DEFAULT_CANDIDATES
from rhparse.support.errors import RhparseError
from rhparse.support.files import read_files, read_text
from rhparse.training import checking, comparison, evaluation, explanation, new_project, results, suites
from rhparse.training import review as reviewing
from rhparse.training.corpus import Item, read_items
from rhparse.training.suggestion import suggest as suggestion

__all__ = ["accept", "check", "diff", "evaluate", "explain", "find", "init", "review", "suggest"]

_Path = str | os.PathLike[str]
BUILTIN = "builtin"


class _Options(TypedDict, total=False):
    tagger: str
    prune: str
    robust: str
    preferences: bool
    max_steps: int


def init(folder: _Path, *, bare: bool = False) -> results.InitResult:
    """Start a project over the built-in English, or with `bare` from nothing."""
    return {"files": list(map(str, new_project.create_project(Path(folder), bare)))}


def check(*, project: _Path | None = None, **options: Unpack[_Options]) -> results.CheckResult:
    """Lint the grammar, and run its examples, suites and pins. All is well if `problems` is empty."""
    return cast(results.CheckResult, asdict(checking.check(Project.open(project), Options(**options))))


def evaluate(
    gold: Sequence[_Path],
    *,
    project: _Path | None = None,
    input: str | None = None,
    encoding: str | None = None,
    jobs: int = 1,
    **options: Unpack[_Options],
) -> results.EvaluateResult:
    """Score against CoNLL-U or Penn files. `input="text"` starts from their raw text."""
    files = read_files(gold, encoding)
    figures = evaluation.evaluate(_open(project, Options(**options)), files, input, jobs)
    return cast(results.EvaluateResult, figures)


def explain(
    text: str,
    *,
    want: Sequence[str] = (),
    project: _Path | None = None,
    input: str = "text",
    **options: Unpack[_Options],
) -> results.ExplainResult:
    """Why each sentence of a text came out as it did, and for one sentence why each wanted reading lost."""
    claims, pipeline = (
        explanation.read_claims(want),
        _open(project, Options(n=2, n_was_asked_for=False, **options)),
    )
    segments = (
        [explanation.one_sentence(pipeline, text, input)] if claims else list(pipeline.segments(text, input))
    )
    explained = [explanation.explain(pipeline, segment, claims) for segment in segments]
    sentences = cast(list[results.Explanation], explained)
    for sentence, segment in zip(sentences, segments, strict=True):
        if missing := [each for each in sentence["wants"] if each["stage"] != "met"]:
            repair = suggestion.narrowest_repair(pipeline, segment, claims, DEFAULT_CANDIDATES)
            for each in missing:
                each["repair"] = repair
    return {"sentences": sentences}


def find(
    pattern: str | None,
    files: Sequence[_Path] = (),
    *,
    text: str | None = None,
    rule: str | None = None,
    gold: bool = False,
    project: _Path | None = None,
    input: str | None = None,
    encoding: str | None = None,
    field: str = DEFAULT_FIELD,
    id_field: str = DEFAULT_ID_FIELD,
    jobs: int = 1,
    **options: Unpack[_Options],
) -> Iterator[dict[str, Any]]:
    """The matches of a dependency pattern, or the places where a rule took effect, as they are found."""
    query, pipeline = Query(pattern, rule, gold), _open(project, Options(**options))
    # A bad pattern or rule is reported now, and not at the first match.
    query.names(pipeline.grammar)
    reading = InputOptions(input or ("conllu" if gold else None), encoding, field, id_field)
    found = find_hits(pipeline, query, _sources(files, text), reading, jobs, refuse)
    return (record for hits in found for record in hits.records)


def review(
    files: Sequence[_Path],
    *,
    project: _Path | None = None,
    input: str | None = None,
    encoding: str | None = None,
    field: str = DEFAULT_FIELD,
    id_field: str = DEFAULT_ID_FIELD,
    jobs: int = 1,
    **options: Unpack[_Options],
) -> results.ReviewResult:
    """Sort sentences by their problems. With gold CoNLL-U, name the stage behind each wrong dependency."""
    sources, pipeline = _sources(files, None), _open(project, Options(**options))
    items = read_items(pipeline, sources, InputOptions(input, encoding, field, id_field))
    return cast(results.ReviewResult, reviewing.review(pipeline, items, jobs))


def accept(
    files: Sequence[_Path] = (),
    *,
    project: _Path | None,
    text: str | None = None,
    want: Sequence[str] = (),
    lacks: Sequence[str] = (),
    suite: str | None = None,
    known: bool = False,
    pin: bool = False,
    input: str | None = None,
    encoding: str | None = None,
    field: str = DEFAULT_FIELD,
    id_field: str = DEFAULT_ID_FIELD,
    **options: Unpack[_Options],
) -> results.AcceptResult:
    """Record sentences under the project's `corpora/`: as cases of a suite, or with `pin` as pins."""
    claims = explanation.read_claims(want) + explanation.read_claims(lacks, wanted=False)
    pipeline = _open(project, Options(**options))
    items = read_items(pipeline, _sources(files, text), InputOptions(input, encoding, field, id_field))
    recorded = suites.accept(pipeline, items, claims, suite or ("pins" if pin else "accepted"), known, pin)
    return cast(results.AcceptResult, recorded)


def diff(
    old: _Path | None,
    new: _Path | None,
    files: Sequence[_Path] = (),
    *,
    input: str | None = None,
    encoding: str | None = None,
    field: str = DEFAULT_FIELD,
    id_field: str = DEFAULT_ID_FIELD,
    jobs: int = 1,
    **options: Unpack[_Options],
) -> results.DiffResult:
    """Compare two projects or saved runs on their examples and suites, and on any files."""
    sides = [_side(side, Options(**options), encoding) for side in (old, new)]
    items: list[Item] = []
    if files:
        reader = next((side for side in sides if isinstance(side, Pipeline)), None) or _open(None, Options())
        items = read_items(reader, sources_of(files), InputOptions(input, encoding, field, id_field))
    return cast(results.DiffResult, comparison.compare(sides[0], sides[1], items, jobs))


def suggest(
    gold: Sequence[_Path] = (),
    *,
    project: _Path | None = None,
    text: str | None = None,
    want: Sequence[str] = (),
    terms: _Path | None = None,
    apply: bool = False,
    candidates: int = DEFAULT_CANDIDATES,
    input: str | None = None,
    encoding: str | None = None,
    field: str = DEFAULT_FIELD,
    id_field: str = DEFAULT_ID_FIELD,
    jobs: int = 1,
    **options: Unpack[_Options],
) -> results.SuggestResult:
    """Propose rules from gold CoNLL-U, from a list of terms, or from one sentence and what is wanted of it.

    With one sentence, `gold` names files, with or without gold trees, to check each offer against.
    """
    if apply and project is None:
        raise RhparseError("--apply needs --project; `rhparse init DIR` makes one")
    if bool(want) != (text is not None):
        raise RhparseError("-t and --want go together")
    if bool(gold or want) == (terms is not None):
        raise RhparseError("give gold files, or -t TEXT with --want, or --terms FILE")
    sources, claims = sources_of(gold) if gold else [], explanation.read_claims(want)
    pipeline = _open(project, Options(**options))
    if terms is not None:
        result = suggestion.suggest_from_terms(pipeline, str(terms), read_text(Path(terms), encoding))
    elif text is None:
        items = read_items(pipeline, sources, InputOptions(input or "conllu", encoding, field, id_field))
        result = suggestion.suggest_from_gold(pipeline, items, candidates, jobs)
    else:
        segment = explanation.one_sentence(pipeline, text, input or "text")
        # The mode is the sentence's. It is a file's too, unless the file's name gives one.
        modes = [input if default_mode(source.name) == "text" else None for source in sources]
        own = [
            item
            for source, mode in zip(sources, modes, strict=True)
            for item in read_items(pipeline, [source], InputOptions(mode, encoding, field, id_field))
        ]
        result = suggestion.suggest_from_wants(pipeline, segment, claims, candidates, own)
    written = suggestion.apply_rules(result["rules"], Path(project)) if apply and project else []
    return {**result, "files": list(map(str, written))}


def _open(project: _Path | None, options: Options) -> Pipeline:
    return Pipeline(Project.open(project), options)


def _sources(files: Sequence[_Path], text: str | None) -> list[Source]:
    if bool(files) == (text is not None):
        raise RhparseError("give either files or -t TEXT")
    return sources_of(files, text)


def _side(name: _Path | None, options: Options, encoding: str | None) -> comparison.Side:
    if name is None or name == BUILTIN:
        return _open(None, options)
    if Path(name).is_dir():
        return _open(name, options)
    return comparison.read_run(str(name), read_text(Path(name), encoding))
