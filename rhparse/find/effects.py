"""Finds where a preference test, a shallow rule or a revision took effect in a parse."""

from collections.abc import Iterator
from itertools import chain

from attrs import frozen

from rhparse.core.encodings import position_of
from rhparse.core.paths import ParsePath
from rhparse.dsl.compiler import Grammar
from rhparse.pipeline import choices
from rhparse.pipeline.analysis import Analysis
from rhparse.support.errors import RhparseError, suggestion
from rhparse.training.arcs import scored_arcs


@frozen
class Effect:
    # Words count from 1.
    word: int
    # The phrase that was built or scored, if there is one.
    span: range | None = None


def check_rule(name: str, grammar: Grammar) -> None:
    known = {
        *(test.name for source in grammar.networks.arc_sources for test in source.tests),
        *(node.name for node in [*grammar.declarations.all("test"), *grammar.shallow.sources]),
        *(revision.name for revision in grammar.revisions),
    }
    if name not in known:
        raise RhparseError(
            f"no test, shallow rule or revision is called '{name}'. {suggestion(name, known, '')}".strip()
        )


def effects_of(name: str, analysis: Analysis) -> list[Effect]:
    effects = {*_of_revision(name, analysis), *_of_shallow_rule(name, analysis), *_of_test(name, analysis)}
    return sorted(effects, key=lambda effect: (effect.word, len(effect.span or ())))


def _of_revision(name: str, analysis: Analysis) -> Iterator[Effect]:
    """Also where a later revision changed the word again."""
    for count, revision in enumerate(analysis.revisions, 1):
        if revision.name == name:
            set_by = analysis.revise(analysis.derived, analysis.revisions[:count]).set_by
            yield from (Effect(position + 1) for position in set_by if set_by[position] == name)


def _of_shallow_rule(name: str, analysis: Analysis) -> Iterator[Effect]:
    """A chunk, or an offered tag or cut, counts only if the parse uses it."""
    for number, node in enumerate(analysis.grammar.shallow.sources):
        if node.name != name:
            continue
        is_offer, retag = bool(node.find("offered")), node.find("retag")
        for piece, root in zip(analysis.pieces, analysis.roots, strict=True):
            for rule, position in piece.corrections:
                tag = analysis.columns.readings[piece.offset + position].tag
                if rule == number and (not is_offer or (retag and retag.name == tag)):
                    yield Effect(piece.offset + position + 1)
            agenda = [root]
            while agenda:
                phrase = agenda.pop()
                agenda += [step.child() for step in phrase.steps()]
                if phrase.rule == number:
                    yield _on(phrase, piece.offset)
                elif not node.find("chunk") and piece.origins.get(phrase, ("",))[0] == name:
                    yield Effect(piece.offset + position_of(piece.origins[phrase][1]) + 1)


def _of_test(name: str, analysis: Analysis) -> Iterator[Effect]:
    """Where its value is the score of an arc or an option: a +1 that a -1 overrules has no effect."""
    for piece in analysis.pieces:
        alone = (
            analysis if len(analysis.pieces) == 1 else Analysis(analysis.stages, analysis.segment, [piece])
        )
        for arc in scored_arcs(alone):
            score = arc.step.context_score
            if score and any(test.name == name and value == score for test, value in arc.fired()):
                yield _on(arc.step.child(), piece.offset)
        by_word = [*choices.labels(alone).values(), *choices.bracketings(alone).values()]
        for option in chain(choices.offers(alone), *by_word):
            if any(test.name == name and value == option.score for test, value in option.fired):
                yield Effect(piece.offset + option.position + 1)


def _on(phrase: ParsePath, offset: int) -> Effect:
    first = offset + 1
    return Effect(first + position_of(phrase.content), range(first + phrase.start, first + phrase.end))
