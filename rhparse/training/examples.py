"""Runs the examples that stand beside rules and in suites."""

from collections.abc import Iterator

from rhparse.dsl.examples import Claim, Example
from rhparse.engine import FULL
from rhparse.errors import Problem, RhparseError, suggestion
from rhparse.parser import Pipeline
from rhparse.sentence import Analysis
from rhparse.trees.tree import Tree

# What `example` calls a whole sentence, and the head of its root.
SENTENCE, ROOT = "sentence", "ROOT"


def check_example(example: Example, pipeline: Pipeline) -> Iterator[Problem]:
    def failure(claim: Claim | None, message: str, advice: str) -> Problem:
        return Problem((claim or example).node.place, f"example of '{example.owner}' {message}", advice)

    analyses = [pipeline.analyse(segment) for segment in pipeline.segments(example.text, "text")]
    see = "See the parse with `rhparse parse -t`."
    # An example that shows only what is absent may be of something that the grammar rejects.
    needs_parse = not example.claims or any(
        claim.wanted and claim.label != SENTENCE for claim in example.claims
    )
    if not analyses or (needs_parse and any(analysis.status != FULL for analysis in analyses)):
        yield failure(None, "has no full parse", see)
        return
    for claim in example.claims:
        try:
            if holds(claim, analyses) != claim.wanted:
                yield failure(
                    claim, f"{'lacks' if claim.wanted else 'has'} {claim}", _found(claim, analyses) or see
                )
        except RhparseError as error:
            yield failure(claim, f"cannot be checked: {error}", "Correct the claim.")


def holds(claim: Claim, analyses: list[Analysis]) -> bool:
    if len(claim.arguments) == 1:
        return _has_phrase(claim.label, claim.arguments[0], analyses)
    heads, dependents = (set(_positions(word, analyses)) for word in claim.arguments)
    return any(
        head in heads and dependent in dependents and relation_matches(claim.label, relation)
        for head, dependent, relation in _dependencies(analyses)
    )


def relation_matches(wanted: str, relation: str) -> bool:
    """`obl` stands for its subtypes too, and `_` for any relation."""
    return wanted in (relation, relation.partition(":")[0], "_")


def _dependencies(analyses: list[Analysis]) -> Iterator[tuple[int, int, str]]:
    offset = 0
    for analysis in analyses:
        for position, token in enumerate(analysis.tokens, 1):
            yield token.head and offset + token.head, offset + position, token.deprel
        offset += len(analysis.tokens)


def _positions(name: str, analyses: list[Analysis]) -> list[int]:
    return word_positions(name, [word for analysis in analyses for word in analysis.segment.words])


def word_positions(name: str, words: list[str]) -> list[int]:
    """The positions, from 1, that `word` or `word@3` can mean."""
    text, _, place = name.rpartition("@")
    if text and place.isascii() and place.isdigit() and name not in words:
        if words[int(place[:9]) - 1 : int(place[:9])] != [text]:
            actual = ", ".join(f"{text}@{n}" for n, word in enumerate(words, 1) if word == text)
            raise RhparseError(f"word {place} is not '{text}'" + (f"; there is {actual}" if actual else ""))
        return [int(place)]
    positions = [n for n, word in enumerate(words, 1) if word == name]
    if not positions and name != ROOT:
        raise RhparseError(f"the sentence has no word '{name}'. {suggestion(name, words, '')}".strip(" ."))
    return positions or [0]


def _has_phrase(label: str, text: str, analyses: list[Analysis]) -> bool:
    symbols = analyses[0].engine.grammar.symbols
    known = [SENTENCE, *symbols.categories, *symbols.tags, *symbols.functions]
    wanted = "".join(text.split())
    if label not in known:
        raise RhparseError(
            f"'{label}' is no category, function or tag. {suggestion(label, known, '')}".strip(" .")
        )
    if wanted not in "".join(word for analysis in analyses for word in analysis.segment.words):
        raise RhparseError(f"the example does not contain '{text}'")
    return any(
        label in (node.category, node.function or SENTENCE, node.token and node.token.xpos)
        and "".join(analysis.segment.words[node.start : node.end]) == wanted
        for analysis in analyses
        for node in _nodes(analysis.tree)
    )


def _nodes(tree: Tree) -> Iterator[Tree]:
    yield tree
    for child in tree.children:
        yield from _nodes(child)


def _found(claim: Claim, analyses: list[Analysis]) -> str:
    if len(claim.arguments) == 1 or not claim.wanted:
        return ""
    words = [ROOT, *(word for analysis in analyses for word in analysis.segment.words)]
    dependents = _positions(claim.arguments[1], analyses)
    found = [
        f"{rel}({words[head]}, {words[n]})" for head, n, rel in _dependencies(analyses) if n in dependents
    ]
    return f"The parse has {', '.join(found)}."
