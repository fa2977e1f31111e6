"""Compares the robust strategies on failed, spoken and damaged sentences.

    python benchmarks/robustness.py EWT_DEV.conllu GUM_DEV.conllu

Coverage is the share of sentences that the grammar or the strategy itself spans. The others get the shortest
path, and all are scored. Time is that of the robust stage, for each sentence that needs it.
"""

import argparse
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from random import Random
from time import process_time

from damage import KINDS, Damaged

from rhparse.inputs.conllu import ConlluSentence, read_conllu
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.robust.strategies import NONE, RULE_BASED, TRAINED
from rhparse.support.defaults import DEFAULT_ROBUST
from rhparse.support.garbage import rare_collections
from rhparse.training.dependency_scores import DependencyScores
from rhparse.training.evaluation import rows_of

SEED = 1
MIN_WORDS = 5


def parse(pipeline: Pipeline, sentence: ConlluSentence) -> Analysis:
    with rare_collections():
        return pipeline.analyse(sentence.segment)


def timing(function: Callable[..., object], seconds: list[float]) -> Callable[..., object]:
    def timed(*arguments: object) -> object:
        started = process_time()
        result = function(*arguments)
        seconds.append(process_time() - started)
        return result

    return timed


def table(title: str, sentences: list[ConlluSentence], pipeline: Pipeline, strategies: list[str]) -> None:
    usual = [parse(pipeline, sentence) for sentence in sentences]
    failed = [sentence for sentence, analysis in zip(sentences, usual, strict=True) if analysis.strategy]
    rows = [None if analysis.strategy else rows_of(analysis) for analysis in usual]
    print(f"\n{title}: {len(sentences)} sentences, {len(failed)} with no full parse\n")
    print("| strategy | coverage | UAS | LAS | EDM F1 | ms |\n|---|---|---|---|---|---|")
    for strategy in strategies:
        scores, seconds, covered = DependencyScores(), [], len(sentences) - len(failed)
        parser = pipeline.using(strategy)
        # A model is read when it is first used.
        for sentence in failed[:1]:
            parse(parser, sentence)
        stage = parser.stages.robust_stage
        stage.parse = timing(stage.parse, seconds)
        for sentence, known in zip(sentences, rows, strict=True):
            if known is None:
                analysis = parse(parser, sentence)
                covered += analysis.strategy in strategy.split(",")
            scores.add([sentence], [(sentence.segment, known or rows_of(analysis))])
        figures = scores.figures()
        cells = [100 * covered / len(sentences), *(figures.get(name, 0) for name in ("uas", "las", "edm"))]
        cells.append(1000 * sum(seconds) / max(1, len(seconds)))
        print(f"| `{strategy}` |", " | ".join(f"{cell:.1f}" for cell in cells), "|", flush=True)


def read_back(damaged: Damaged) -> ConlluSentence:
    return next(read_conllu(damaged.conllu, "damaged"))


def cost_table(pairs: list[tuple[str, ConlluSentence, Damaged]], pipeline: Pipeline) -> None:
    """What each kind of damage costs the words that were there before, under the default strategy."""
    counts: Counter[tuple[str, str]] = Counter()
    for kind, sound, damaged in pairs:
        gold, before = sound.heads(), parse(pipeline, sound).columns.heads
        after = parse(pipeline, read_back(damaged)).columns.heads
        origins = [-1, *damaged.origins]
        for head, origin in zip(after, damaged.origins, strict=True):
            if origin is not None:
                counts[kind, "words"] += 1
                counts[kind, "before"] += before[origin] == gold[origin]
                counts[kind, "after"] += origins[head] == gold[origin] - 1
    print("\n| damage | UAS of the other words | before | cost |\n|---|---|---|---|")
    for kind in KINDS:
        before_uas, after_uas = (
            100 * counts[kind, when] / counts[kind, "words"] for when in ("before", "after")
        )
        print(f"| {kind} | {after_uas:.1f} | {before_uas:.1f} | {before_uas - after_uas:.1f} |")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("files", nargs="+", type=Path, help="CoNLL-U with enhanced dependencies")
    options.add_argument("--project", type=Path)
    options.add_argument("--strategy", action="append", help="repeatable; every strategy by default")
    options.add_argument("--damaged", type=int, default=1000, help="sentences in table (c)")
    arguments = options.parse_args()
    strategies = arguments.strategy or list(dict.fromkeys([*RULE_BASED, *TRAINED, DEFAULT_ROBUST]))
    strategies = [name for name in strategies if name != NONE]
    pipeline = Pipeline(Project.open(arguments.project), Options())
    sentences = [
        each for file in arguments.files for each in read_conllu(file.read_text(encoding="utf-8"), file.name)
    ]
    failed = [sentence for sentence in sentences if parse(pipeline, sentence).strategy]
    table("(a) No full parse", failed, pipeline, strategies)
    if spoken := [sentence for sentence in sentences if "conversation" in (sentence.segment.sent_id or "")]:
        table("(b) Conversations", spoken, pipeline, strategies)
    random = Random(SEED)
    sound = [each for each in sentences if sum(word.isalpha() for word in each.segment.words) >= MIN_WORDS]
    pairs = [
        (kind, sentence, damaged)
        for kind, damage in KINDS.items()
        for sentence in sound
        if (damaged := damage(sentence.rows, sound, random))
    ]
    sample = random.sample(pairs, min(len(pairs), arguments.damaged))
    table("(c) Damaged", [read_back(damaged) for _, _, damaged in sample], pipeline, strategies)
    cost_table(pairs, pipeline)


if __name__ == "__main__":
    main()
