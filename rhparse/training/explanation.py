"""Everything that went into one parse, as plain data."""

from collections.abc import Sequence

from attrs import evolve

from rhparse.core.encodings import MAX_TOKENS
from rhparse.core.paths import ParsePath
from rhparse.dsl.examples import Claim, read_example
from rhparse.dsl.reader import read_rules
from rhparse.formats.chunks import describe
from rhparse.inputs.segment import Segment
from rhparse.overlay.control import Overlay
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import GrammarError, RhparseError
from rhparse.training.arcs import Record, differing_arcs, scored_arcs, where
from rhparse.training.arcs import dependencies as dependencies
from rhparse.training.diagnosis import diagnose
from rhparse.training.wanted import Readings


def read_claims(texts: Sequence[str], wanted: bool = True) -> list[Claim]:
    claims = []
    for text in texts:
        try:
            (pin,) = read_rules("--want", f'pin "" has {text}')
        except (GrammarError, ValueError):
            raise RhparseError(
                f"cannot read {text!r}. Write it like 'obl(sliced, knife)' or 'VB[\"Water\"]'."
            ) from None
        claims += [evolve(claim, wanted=wanted) for claim in read_example(pin, pin).claims]
    return claims


def one_sentence(pipeline: Pipeline, text: str, mode: str) -> Segment:
    segments = list(pipeline.segments(text, mode))
    if len(segments) != 1:
        raise RhparseError(f"this needs exactly one sentence, and the text has {len(segments)}; see --input")
    return segments[0]


def constraints_of(claims: list[Claim], segment: Segment, pipeline: Pipeline) -> Constraints:
    constraints = Constraints()
    for claim in claims:
        constraints.add(claim, segment.words, pipeline.grammar)
    return constraints


def explain(pipeline: Pipeline, segment: Segment, claims: list[Claim]) -> Record:
    if len(segment.words) > MAX_TOKENS:
        raise RhparseError(f"a sentence of more than {MAX_TOKENS} tokens cannot be explained")
    constraints = constraints_of(claims, segment, pipeline)
    # Wanted tags are taken as given, so that one can ask what would happen with them.
    best = (
        pipeline.steer(segment, Constraints(tags=constraints.tags))
        if constraints.tags
        else pipeline.analyse(segment)
    )
    wants, rival, readings = [], None, Readings(pipeline, best, constraints)
    for wanted in constraints.dependencies:
        verdict = diagnose(pipeline, best, constraints, wanted, readings)
        wants.append({"want": wanted.written(segment.words), **verdict.record(), "repair": ""})
        rival = rival or verdict.rival
    if not claims and best.status == FULL:
        rival = next(iter(best.ranked()[1:]), None)
    piece = best.pieces[0]
    return {
        "text": segment.text,
        "status": best.status,
        "score": best.score,
        "ties": best.ties,
        "pins": [where(pin.node) for pin in pipeline.pins.of(segment.words)],
        "tokens": [_token(best, position) for position in range(len(segment.words))],
        "chunks": [
            _chunk(best, chunk, chunk in piece.chunks) for chunk in piece.chunks + piece.off_best_chunks
        ],
        "locator": _locator(best),
        "arcs": [arc.record() for arc in scored_arcs(best)],
        "dependencies": [dependency.written(segment.words) for dependency in dependencies(best)],
        "failure": None if best.status == FULL or best.imposed else _failure(best),
        "wants": wants,
        "comparison": rival and _comparison(best, rival),
    }


def _token(analysis: Analysis, position: int) -> Record:
    grammar, piece = analysis.grammar, analysis.pieces[0]
    readings = []
    for reading in piece.scene.readings_at(position):
        lists = {
            name: sorted(words)
            for name, words in zip(grammar.symbols.lists, reading.lists, strict=True)
            if words
        }
        readings.append(
            {
                "tag": reading.tag,
                "lemma": reading.lemma,
                "used": reading is analysis.columns.readings[position],
                "features": grammar.symbols.features_of(reading),
                "lists": lists,
            }
        )
    rules = [grammar.shallow.sources[rule] for rule, at in piece.corrections if at == position]
    revisions = (each for each in grammar.revisions if each.name == analysis.columns.set_by.get(position))
    return {
        "text": analysis.segment.words[position],
        "head": analysis.columns.heads[position],
        "readings": readings,
        "rules": [{"name": node.name, **where(node)} for node in rules],
        "revision": next(({"name": each.name, **where(each.node)} for each in revisions), None),
    }


def _chunk(analysis: Analysis, chunk: ParsePath, is_best: bool) -> Record:
    node = analysis.grammar.shallow.sources[chunk.rule] if chunk.rule >= 0 else None
    return {
        "chunk": describe(analysis, analysis.pieces[0], chunk),
        "start": chunk.start,
        "end": chunk.end,
        "best": is_best,
        "score": chunk.score,
        "rule": node and {"name": node.name, **where(node)},
    }


def _locator(analysis: Analysis) -> Record:
    symbols, machine, scene = (
        analysis.grammar.symbols,
        analysis.machine(),
        analysis.pieces[0].scene,
    )
    return {
        "facts": {
            name: [n + 1 for n in range(scene.length) if scene.here[n] >> bit & 1]
            for name, bit in symbols.here.items()
        },
        # For each word, the number of the word that the landmark picks out, or 0.
        "landmarks": {
            name: [machine.nearest(number, n) + 1 for n in range(scene.length)]
            for name, (number, _) in symbols.landmarks.items()
        },
    }


def _failure(analysis: Analysis) -> Record:
    """How far any path got, and what could have carried it on."""
    grammar, options, piece = analysis.grammar, analysis.stages.options, analysis.pieces[0]
    lattice = piece.chunks + piece.off_best_chunks
    overlay = Overlay(
        grammar.outlooks[""],
        analysis.machine(),
        lattice,
        options.prune,
        options.preferences,
        1,
        options.max_steps,
    )
    trail = overlay.trail = {0: {grammar.networks.entries[grammar.root]}}
    overlay.full_parses()
    reached = max(trail)
    expected: dict[str, list[str]] = {}
    for state in (grammar.networks.states[number] for number in sorted(trail[reached])):
        labels = expected.setdefault(f"{grammar.category_names[state.category]} at {state.name}", [])
        labels += dict.fromkeys(grammar.category_names[arc.label] for arc in state.arcs)
    return {
        "reached": reached,
        "found": [
            describe(analysis, piece, chunk)
            for chunk in piece.chunks + piece.off_best_chunks
            if chunk.start == reached
        ],
        "expected": {state: labels for state, labels in expected.items() if labels},
    }


def _comparison(best: Analysis, rival: Analysis) -> Record:
    words = best.segment.words
    return {
        name: {
            "score": parse.score,
            "distance": parse.roots[0].distance,
            "arcs": [arc.record() for arc in arcs],
            "dependencies": [
                each.written(words) for each in dependencies(parse) if each not in dependencies(other)
            ],
        }
        for name, parse, other, arcs in zip(
            ("best", "rival"), (best, rival), (rival, best), differing_arcs(best, rival), strict=True
        )
    }
