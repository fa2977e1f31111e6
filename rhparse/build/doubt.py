"""Trains the model of doubt on the errors that the parser makes on a treebank."""

from collections.abc import Iterator
from pathlib import Path

from attrs import evolve

from rhparse.build.commands import target_of
from rhparse.build.log_linear import Choices
from rhparse.build.tagger import train_tagger
from rhparse.core.encodings import MAX_TOKENS
from rhparse.doubt.features import features_of
from rhparse.doubt.model import MODEL_FILE, DoubtModel
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.rivals import gather_evidence
from rhparse.project.folders import Project
from rhparse.support.errors import RhparseError
from rhparse.tags.taggers import BuiltinTagger
from rhparse.training.corpus import Item, for_each, read_corpus

VARIANCE, MIN_COUNT = 0.1, 8
TAGGER_EPOCHS = 8
# Sentences are dealt into folds in runs of at most this many, since neighbours share their rare words.
LONGEST_RUN = 200


def build_doubt(
    folder: Path | None, treebanks: list[tuple[str, str]], folds: int, jobs: int, output: Path | None
) -> Path:
    project = Project.open(folder)
    target = target_of(project, MODEL_FILE, output)
    pipeline = Pipeline(project, Options())
    items = [
        item
        for item in read_corpus(pipeline, treebanks, "conllu")
        if item.gold and len(item.gold) <= MAX_TOKENS
    ]
    if len(items) < folds:
        raise RhparseError(
            f"doubt is learned from CoNLL-U with heads and relations: at least {folds} sentences"
        )
    events: Choices[str] = Choices()
    for parser, unseen in _jackknifed(pipeline, items, folds):
        for words in for_each(_study, unseen, parser, jobs, "Parsing"):
            for features, is_wrong in words:
                sides = [dict.fromkeys(features, 1.0), {}]
                events.add(sides[not is_wrong], [sides[is_wrong]])
    DoubtModel(events.fit(VARIANCE, MIN_COUNT)).write(target)
    return target


def _jackknifed(pipeline: Pipeline, items: list[Item], folds: int) -> Iterator[tuple[Pipeline, list[Item]]]:
    """Each fold with a parser whose tagger was trained on the others. One fold has the project's tagger."""
    if folds == 1:
        yield pipeline, items
        return
    run = min(LONGEST_RUN, len(items) // folds)
    for fold in range(folds):
        seen = [item.segment for number, item in enumerate(items) if number // run % folds != fold]
        parser = Pipeline(pipeline.project, pipeline.options, pipeline.grammar, pipeline)
        model = train_tagger(parser.grammar, parser.lexicon, seen, epochs=TAGGER_EPOCHS)
        parser.stages = evolve(parser.stages, tagger=BuiltinTagger(model, parser.grammar, parser.lexicon))
        yield parser, [item for number, item in enumerate(items) if number // run % folds == fold]


def _study(pipeline: Pipeline, item: Item) -> list[tuple[list[str], bool]]:
    """Each word's features, and whether LAS counts it as wrong."""
    evidence = gather_evidence(pipeline.stages, item.segment)
    return [
        (sorted(features), word.head != gold.head or not gold.accepts(word.relation))
        for features, word, gold in zip(features_of(evidence), evidence.words, item.gold or (), strict=True)
    ]
