"""Suggests rules from gold trees or from wanted dependencies, and writes them into a project."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path

from attrs import asdict

from rhparse.dsl.examples import Claim
from rhparse.inputs.segment import Segment
from rhparse.pipeline.constraints import Constraints
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import RhparseError
from rhparse.support.files import write_new_files
from rhparse.support.progress import progress
from rhparse.training.arcs import Record
from rhparse.training.corpus import Item, for_each
from rhparse.training.diagnosis import STAGES, Diagnosis
from rhparse.training.explanation import constraints_of, dependencies
from rhparse.training.scores import percent
from rhparse.training.suggestion.candidates import Candidate, as_name
from rhparse.training.suggestion.mining import Miner
from rhparse.training.suggestion.observations import observe
from rhparse.training.suggestion.trial import Trial

# How many of the next best parses show what a rule would put at risk.
RIVALS = 6
# Every fourth run of ten sentences is held out. Neighbours share words, so single sentences would leak.
HELD_OUT_RUN, HELD_OUT_EVERY = 10, 4


def suggest_from_gold(pipeline: Pipeline, items: list[Item], limit: int, jobs: int) -> Record:
    if any(item.gold is None for item in items):
        raise RhparseError("suggestions need gold CoNLL-U with heads and relations, or -t TEXT with --want")
    held_out = {n for n in range(len(items)) if n // HELD_OUT_RUN % HELD_OUT_EVERY == HELD_OUT_EVERY - 1}
    min_support = max(3, round(len(items) ** 0.5 / 20))
    trial, candidates = _prepare(pipeline, items, held_out, min_support, jobs)
    before = list(trial.correct)
    rules = list(_accepted(trial, candidates[:limit], max(3, min_support)))
    las = {}
    for name, numbers in (("training", set(range(len(items))) - held_out), ("held_out", held_out)):
        if words := sum(len(items[n].segment.words) for n in numbers):
            las[name] = [
                percent(sum(counts[n] for n in numbers), words) for counts in (before, trial.correct)
            ]
    return {"rules": rules, "tried": len(candidates[:limit]), "las": las}


def suggest_from_wants(pipeline: Pipeline, segment: Segment, claims: list[Claim], limit: int) -> Record:
    """The grammar's examples and suites, as they parse now, stand in for gold trees."""
    constraints = constraints_of(claims, segment, pipeline)
    if not constraints.dependencies:
        raise RhparseError("give at least one --want that is a dependency, such as 'obl(sliced, knife)'")
    best = pipeline.analyse(segment)
    diagnosis = Diagnosis(pipeline, best, Constraints(constraints.dependencies))
    verdicts = [diagnosis.verdict(wanted) for wanted in constraints.dependencies]
    rival = next((verdict.rival for verdict in verdicts if verdict.rival), None)
    if rival is None:
        reasons = dict.fromkeys(f"{STAGES[verdict.stage]}. {verdict.reason}".strip() for verdict in verdicts)
        return {"rules": [], "tried": 0, "las": {}, "note": f"No rule is suggested: {' '.join(reasons)}"}
    segment.tags = [reading.tag for reading in rival.columns.readings]
    # The wanted dependencies count twice, so that no rule is accepted for mending something else.
    items = [Item(segment, dependencies(rival) + constraints.dependencies)]
    for example in pipeline.grammar.examples:
        for other in pipeline.segments(example.text, example.mode):
            analysis = pipeline.analyse(other)
            if analysis.status == FULL and other.words != segment.words:
                other.tags = [reading.tag for reading in analysis.columns.readings]
                items.append(Item(other, dependencies(analysis)))
    trial, candidates = _prepare(pipeline, items, set(), 1, 1)
    rules: list[Record] = []
    tried = 0
    while tried < len(candidates[:limit]) and trial.correct[0] < len(items[0].gold or ()):
        rules += _accepted(trial, [candidates[tried]], 1)
        tried += 1
    return {"rules": rules, "tried": tried, "las": {}}


def _prepare(
    pipeline: Pipeline, items: list[Item], held_out: set[int], min_support: int, jobs: int
) -> tuple[Trial, list[Candidate]]:
    miner, trial = Miner(pipeline.grammar, min_support), Trial(pipeline, items, held_out, jobs)
    for number, observations in enumerate(for_each(observe, items, pipeline, jobs, "Studying")):
        trial.add_sentence(observations.correct, observations.vocabulary)
        if number not in held_out:
            miner.add(number, items[number], observations)
    declarations = pipeline.grammar.declarations
    taken = {node.name for kind in ("test", "rule") for node in declarations.all(kind)}
    candidates = miner.candidates()
    for candidate in candidates:
        # A name that is in use would replace that rule.
        names = (as_name(candidate.name, str(n) if n > 1 else "") for n in count(1))
        candidate.name = next(name for name in names if name not in taken)
        taken.add(candidate.name)
    return trial, candidates


def _accepted(trial: Trial, candidates: list[Candidate], min_fixed: int) -> Iterator[Record]:
    with progress("Trying", len(candidates), " rules") as bar:
        for candidate in candidates:
            if effects := trial.attempt(candidate, min_fixed):
                yield {
                    "name": candidate.name,
                    "folder": candidate.folder,
                    "text": candidate.text,
                    "support": candidate.support,
                    **asdict(effects[0]),
                    "held_out": asdict(effects[1]),
                }
            bar.update()


def commented(rule: Record) -> str:
    held_out = rule["held_out"]
    return (
        f"# Support {rule['support']}. Sentences fixed {rule['fixed']}, broken {rule['broken']};"
        f" held out: fixed {held_out['fixed']}, broken {held_out['broken']}.\n{rule['text']}\n"
    )


def apply_rules(rules: list[Record], project: Path) -> list[Path]:
    folders = sorted({rule["folder"] for rule in rules})
    texts = {
        folder: "\n".join(commented(rule) for rule in rules if rule["folder"] == folder) for folder in folders
    }
    return write_suggestions(texts, project)


def write_suggestions(texts: dict[str, str], project: Path) -> list[Path]:
    """Each run writes files of its own, one for each folder, so nothing that exists is ever changed."""
    names = (f"suggested-{number}.rh" for number in count(1))
    name = next(name for name in names if not any(project.rglob(name)))
    heading = "# Suggested by `rhparse train suggest`. Edit or delete freely.\n\n"
    files = {
        project / folder / name: (heading + text).encode("utf-8", "replace") for folder, text in texts.items()
    }
    # The rules were verified together, so they stand or fall together.
    write_new_files(files)
    return list(files)
