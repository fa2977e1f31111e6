"""A sentence's next best parses, and the few decisions that separate them."""

from rhparse.pictures.sentence import draw_sentence
from rhparse.pipeline.analysis import Analysis
from rhparse.training.arcs import Record, where
from rhparse.training.explanation import dependencies

MAX_DECISIONS = 6


def distinct_parses(best: Analysis) -> list[Analysis]:
    """The best of each set of parses that have the same dependencies."""
    parses: dict[object, Analysis] = {}
    for parse in best.ranked():
        parses.setdefault(tuple(dependencies(parse)), parse)
    return list(parses.values())


def described(parse: Analysis, best: Analysis) -> Record:
    usual = dependencies(best)
    differences = [each.written(best.segment.words) for each in dependencies(parse) if each not in usual]
    return {"score": parse.score, "differences": differences, "picture": draw_sentence(parse)}


def revised(parse: Analysis) -> list[Record]:
    """Each dependency that a revision set, and that revision."""
    nodes, found = {revision.name: revision.node for revision in parse.revisions}, dependencies(parse)
    return [
        {"dependency": found[position].written(parse.segment.words), "name": name, **where(nodes[name])}
        for position, name in sorted(parse.columns.set_by.items())
    ]


def decisions(parses: list[Analysis]) -> list[Record]:
    """For a word on which the parses disagree, its attachments. Of words that split them alike, only one."""
    words, tokens = parses[0].segment.words, parses[0].tokens
    by_word = list(zip(*map(dependencies, parses), strict=True))
    found: dict[tuple[int, ...], Record] = {}
    # Where a punctuation mark hangs is seldom the point, and a phrase's head speaks for its other words.
    for options in sorted(by_word, key=lambda options: _rank(tokens[options[0].dependent - 1].upos)):
        choices = list(dict.fromkeys(options))
        if len(choices) > 1:
            decision = {
                "word": options[0].dependent,
                "choices": [
                    {"want": each.written(words), "head": each.head, "relation": each.relation}
                    for each in choices
                ],
            }
            found.setdefault(tuple(map(choices.index, options)), decision)
    # Those that set the best parse against its nearest rivals come first.
    return [found[split] for split in sorted(found, key=lambda split: split.index(1))][:MAX_DECISIONS]


def _rank(upos: str) -> int:
    return 0 if upos in ("NOUN", "PROPN", "VERB") else 2 if upos == "PUNCT" else 1
