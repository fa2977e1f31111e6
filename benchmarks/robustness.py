"""Compares the robust strategies on failed, spoken and damaged sentences, in the tables of docs/robust.md.

    python benchmarks/robustness.py EWT_DEV.conllu GUM_DEV.conllu

Cover is the share of sentences that the grammar or the strategy itself spans. The others get the shortest
path, and all are scored. Time is the robust stage's CPU time, for each sentence that needs it.
"""

import argparse
from collections import Counter
from collections.abc import Callable
from copy import deepcopy
from functools import partial
from pathlib import Path
from random import Random
from time import process_time

from attrs import Factory, define
from damage import KINDS, Damaged

from rhparse.inputs.conllu import ConlluSentence, read_conllu
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.workers import in_order
from rhparse.project.folders import Project
from rhparse.robust.strategies import NONE, RULE_BASED, TRAINED
from rhparse.support.defaults import DEFAULT_ROBUST
from rhparse.support.garbage import rare_collections
from rhparse.training.corpus import for_each
from rhparse.training.dependency_scores import DependencyScores
from rhparse.training.evaluation import rows_of

SEED = 1
MIN_WORDS = 5
# The title of each set, and the scores that it shows.
SETS = {
    "(a) no full parse": ("uas", "las", "edm"),
    "(b) conversations": ("las", "edm"),
    "(c) damaged": ("las", "edm"),
}


@define
class SentenceSet:
    size: int
    # No strategy changes a full parse, so those are scored once.
    full: DependencyScores = Factory(DependencyScores)
    failed: list[ConlluSentence] = Factory(list)


def parse(pipeline: Pipeline, sentence: ConlluSentence) -> Analysis:
    with rare_collections():
        return pipeline.analyse(sentence.segment)


def has_no_full_parse(pipeline: Pipeline, sentence: ConlluSentence) -> bool:
    return bool(parse(pipeline, sentence).strategy)


def sort_out(pipeline: Pipeline, sentences: list[ConlluSentence]) -> SentenceSet:
    result = SentenceSet(len(sentences))
    for sentence in sentences:
        analysis = parse(pipeline, sentence)
        if analysis.strategy:
            result.failed.append(sentence)
        else:
            result.full.add([sentence], [(sentence.segment, rows_of(analysis))])
    return result


def timing(function: Callable[..., object], seconds: list[float]) -> Callable[..., object]:
    def timed(*arguments: object) -> object:
        started = process_time()
        result = function(*arguments)
        seconds.append(process_time() - started)
        return result

    return timed


def strategy_row(sets: dict[str, SentenceSet], pipeline: Pipeline, strategy: str) -> str:
    parser, seconds, cells = pipeline.using(strategy), [], []
    stage = parser.stages.robust_stage
    stage.parse = timing(stage.parse, seconds)
    for title, sentences in sets.items():
        # A strategy prepares its tables when it is first used.
        for sentence in sentences.failed[:1]:
            parse(parser, sentence)
        seconds.clear()
        scores, covered = deepcopy(sentences.full), sentences.size - len(sentences.failed)
        for sentence in sentences.failed:
            analysis = parse(parser, sentence)
            covered += analysis.strategy in strategy.split(",")
            scores.add([sentence], [(sentence.segment, rows_of(analysis))])
        figures = scores.figures()
        cells += [100 * covered / sentences.size, *(figures.get(name, 0) for name in SETS[title])]
        cells.append(1000 * sum(seconds) / max(1, len(seconds)))
    return f"| `{strategy}` | {' | '.join(f'{cell:.1f}' for cell in cells)} |"


def print_comparison(
    sets: dict[str, SentenceSet], pipeline: Pipeline, strategies: list[str], jobs: int
) -> None:
    print("| set | sentences | with no full parse |\n|---|---|---|")
    for title, sentences in sets.items():
        print(f"| {title} | {sentences.size:,} | {len(sentences.failed):,} |")
    headings = ["strategy"]
    for title in sets:
        headings += [f"{title.split()[0]} cover", *map(str.upper, SETS[title]), "ms"]
    print(f"\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in in_order(partial(strategy_row, sets), strategies, pipeline, jobs):
        print(row, flush=True)


def read_back(damaged: Damaged) -> ConlluSentence:
    return next(read_conllu(damaged.conllu, "damaged"))


def losses(pipeline: Pipeline, case: tuple[ConlluSentence, dict[str, Damaged]]) -> Counter[tuple[str, str]]:
    """For each fault: the words that were there before it, and how many fewer of them get their heads."""
    sound, faults = case
    gold, before = sound.heads(), parse(pipeline, sound).columns.heads
    counts: Counter[tuple[str, str]] = Counter()
    for kind, damaged in faults.items():
        after, origins = parse(pipeline, read_back(damaged)).columns.heads, [-1, *damaged.origins]
        for head, origin in zip(after, damaged.origins, strict=True):
            if origin is not None:
                counts[kind, "words"] += 1
                counts[kind, "lost"] += (before[origin] == gold[origin]) - (origins[head] == gold[origin] - 1)
    return counts


def print_costs(
    cases: list[tuple[ConlluSentence, dict[str, Damaged]]], pipeline: Pipeline, jobs: int
) -> None:
    counts: Counter[tuple[str, str]] = Counter()
    for each in for_each(losses, cases, pipeline, jobs, "Faults"):
        counts.update(each)
    print("\n| fault | UAS lost |\n|---|---|")
    for kind in KINDS:
        print(f"| {kind} | {100 * counts[kind, 'lost'] / max(1, counts[kind, 'words']):.1f} |")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("files", nargs="+", type=Path, help="CoNLL-U with enhanced dependencies")
    options.add_argument("--project", type=Path)
    options.add_argument("--strategy", action="append", help="repeatable; every strategy by default")
    options.add_argument(
        "--damaged", type=int, default=1000, help="sentences in set (c); 0 for no faults at all"
    )
    options.add_argument("--jobs", type=int, default=2)
    arguments = options.parse_args()
    strategies = arguments.strategy or [
        DEFAULT_ROBUST,
        *(name for name in RULE_BASED | TRAINED if name != NONE),
    ]
    pipeline, jobs = Pipeline(Project.open(arguments.project), Options()), arguments.jobs
    sentences = [
        each for file in arguments.files for each in read_conllu(file.read_text(encoding="utf-8"), file.name)
    ]
    verdicts = for_each(has_no_full_parse, sentences, pipeline.using(NONE), jobs, "Parsing")
    failed = [sentence for sentence, has_failed in zip(sentences, verdicts, strict=True) if has_failed]
    spoken = [sentence for sentence in sentences if "conversation" in (sentence.segment.sent_id or "")]
    random = Random(SEED)
    sound = [each for each in sentences if sum(word.isalpha() for word in each.segment.words) >= MIN_WORDS]
    cases = [
        (
            sentence,
            {
                kind: fault
                for kind, damage in KINDS.items()
                if (fault := damage(sentence.rows, sound, random))
            },
        )
        for sentence in (sound if arguments.damaged else ())
    ]
    faults = [fault for _, each in cases for fault in each.values()]
    damaged = list(map(read_back, random.sample(faults, min(len(faults), arguments.damaged))))
    chosen = {title: each for title, each in zip(SETS, (failed, spoken, damaged), strict=True) if each}
    sets = dict(zip(chosen, in_order(sort_out, chosen.values(), pipeline, jobs), strict=True))
    print_comparison(sets, pipeline, strategies, jobs)
    if cases:
        print_costs(cases, pipeline, jobs)


if __name__ == "__main__":
    main()
