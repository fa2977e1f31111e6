"""`rhparse eval`"""

import json
from typing import Annotated

from typer import Argument, Option

from rhparse.cli import options as shared
from rhparse.engine import DEFAULT_MAX_STEPS, DEFAULT_PRUNE, DEFAULT_ROBUST, Options
from rhparse.formats.network import columns
from rhparse.training.evaluation import evaluate, read_gold_files

TITLES = {
    "sentence_count": "Sentences",
    "word_count": "Words",
    "full_parses": "Full parses (%)",
    "limit_reached": "Limit reached (%)",
    "sentences": "Sentences F1",
    "tokens": "Tokens F1",
    "words": "Words F1",
    "labelled_f1": "Labelled bracket F1",
    "unlabelled_f1": "Unlabelled bracket F1",
    "exact_match": "Exact match (%)",
    "no_crossing": "No crossing (%)",
    **{name: name.upper() for name in ("upos", "xpos", "uas", "las")},
}


def eval_command(
    gold: Annotated[
        list[str], Argument(metavar="GOLD...", help="CoNLL-U or Penn files, or folders of them.")
    ],
    mode: Annotated[
        shared.InputMode | None, Option("--input", help="text or lines: start from raw text, not gold words.")
    ] = None,
    as_json: shared.Json = False,
    project: shared.ProjectFolder = None,
    tagger: shared.Tagger = "builtin",
    prune: shared.Prune = DEFAULT_PRUNE,
    robust: shared.Robust = DEFAULT_ROBUST,
    no_preferences: shared.NoPreferences = False,
    max_steps: shared.MaxSteps = DEFAULT_MAX_STEPS,
    encoding: shared.Encoding = None,
) -> None:
    """Score the parser against a treebank."""
    files = read_gold_files(gold, encoding)
    pipeline = shared.open_pipeline(project, Options(tagger, prune, robust, not no_preferences, max_steps))
    figures = evaluate(pipeline, files, mode)
    shared.emit(json.dumps(figures) + "\n" if as_json else _table(figures))


def _table(figures: dict[str, object]) -> str:
    rows: list[tuple[str, ...]] = [
        (TITLES.get(name, name.replace("_", " ").capitalize()), str(value))
        for name, value in figures.items()
        if name != "relations"
    ]
    relations = figures.get("relations")
    if not isinstance(relations, dict):
        return columns(rows, "")
    details = [(name, *map(str, values.values())) for name, values in relations.items()]
    return (
        f"{columns(rows, '')}\n{columns([('Relation', 'Gold', 'Precision', 'Recall', 'F1'), *details], '')}"
    )
