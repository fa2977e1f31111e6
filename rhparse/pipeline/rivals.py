"""Parses a sentence again, with its next best parses, to gather the evidence for doubt."""

from operator import eq

from attrs import evolve

from rhparse.doubt.evidence import Evidence, note_arcs, note_leads, note_rivals, note_tags, of_words
from rhparse.doubt.model import MODEL_FILE, read_model
from rhparse.inputs.segment import Segment
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.run import Run
from rhparse.pipeline.stages import Stages
from rhparse.tags.taggers import BuiltinTagger

# The same whatever `-n` is, so that doubt is too.
PARSES = 6


def estimate(stages: Stages, segment: Segment, tree: tuple[list[int], list[str]]) -> list[float]:
    """A project without a model gets the share of the rival parses that attach each word otherwise."""
    evidence, path = gather_evidence(stages, segment, tree), stages.project.find(MODEL_FILE)
    return read_model(path).doubts(evidence) if path else [word.dissent for word in evidence.words]


def gather_evidence(
    stages: Stages, segment: Segment, tree: tuple[list[int], list[str]] | None = None
) -> Evidence:
    """About the heads and relations of `tree`, or else about the best parse."""
    options = evolve(stages.options, n=PARSES, n_was_asked_for=False, keep_networks=False)
    stages = evolve(stages, options=options)
    piece = Run(stages, segment).finish()
    parses = Analysis(stages, segment, [piece]).ranked()
    heads, relations = tree or (parses[0].columns.heads, parses[0].columns.relations)

    def agreement(parse: Analysis) -> int:
        return sum(map(eq, parse.columns.heads, heads)) + sum(map(eq, parse.columns.relations, relations))

    # Pins can give a tree that is none of these. The nearest then stands in for it, and is a rival too.
    nearest = max(parses, key=agreement)
    rivals = [parse for parse in parses if parse is not nearest or agreement(parse) < 2 * len(heads)]
    words = of_words(nearest.columns.readings, heads, relations)
    for position, name in nearest.columns.set_by.items():
        words[position].revision = name
    note_tags(words, piece.scene)
    if isinstance(stages.tagger, BuiltinTagger):
        note_leads(words, stages.tagger.margins(segment, stages.lexicon.word_types(segment.forms)))
    note_arcs(words, nearest.roots[0], stages.grammar)
    note_rivals(
        words, [(nearest.score - each.score, each.columns.heads, each.columns.relations) for each in rivals]
    )
    return Evidence(words, nearest.status, nearest.ties)
