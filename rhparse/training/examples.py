"""Runs the examples that stand beside rules and in suites."""

from collections.abc import Iterator
from pathlib import Path

from attrs import evolve

from rhparse.dsl.examples import SENTENCE, Claim, Example
from rhparse.dsl.syntax import Node
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import ROOT, Constraints, Dependency, word_positions
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import DATA_FOLDERS, Project, builtin_folder
from rhparse.support.errors import Problem, RhparseError, suggestion


def is_own(node: Node, project: Project) -> bool:
    """Whether it stands in the user's folder."""
    builtin = builtin_folder()
    return project.own_folder is not None and not any(
        Path(node.source.name).is_relative_to(builtin / folder) for folder in DATA_FOLDERS
    )


def without_own_revisions(pipeline: Pipeline) -> Pipeline:
    """For the built-in examples, which know nothing of the conventions that a project's revisions follow."""
    grammar, project = pipeline.grammar, pipeline.project
    built_in = [revision for revision in grammar.revisions if not is_own(revision.node, project)]
    if len(built_in) == len(grammar.revisions):
        return pipeline
    return Pipeline(project, pipeline.options, evolve(grammar, revisions=built_in), pipeline)


def check_pin(pin: Example, pipeline: Pipeline) -> Iterator[Problem]:
    for segment in pipeline.segments(pin.text, pin.mode):
        constraints, claims = Constraints(are_pins=True), []
        for claim in pin.claims:
            try:
                constraints.add(claim, segment.words, pipeline.grammar)
            except RhparseError as error:
                yield Problem(claim.node.place, f"this pin cannot be used: {error}", "Correct it.")
            else:
                claims += [claim] * (len(claim.arguments) == 2)
        analysis = pipeline.steer(segment, constraints)
        # Where the grammar has no parse at all, it does not contradict the pin.
        if pin.is_known_failure or analysis.status != FULL:
            continue
        for claim, wanted in zip(claims, constraints.dependencies, strict=True):
            if not analysis.meets(wanted):
                advice = (
                    "It is imposed on the dependencies alone. `rhparse explain --want` says what bars it,"
                    " and 'known' before 'has' says that this is meant."
                )
                yield Problem(claim.node.place, f"the grammar cannot meet the pin {claim}", advice)


def check_example(example: Example, pipeline: Pipeline) -> Iterator[Problem]:
    def failure(claim: Claim | None, message: str, advice: str) -> Problem:
        return Problem((claim or example).node.place, f"example of '{example.owner}' {message}", advice)

    see = "`rhparse explain` shows why."
    try:
        parser = pipeline.using(example.strategy)
        analyses = [parser.analyse(segment) for segment in parser.segments(example.text, example.mode)]
    except RhparseError as error:
        if not example.strategy:
            raise
        yield failure(None, f"cannot be checked: {error}", "Correct it.")
        return
    if example.strategy and any(analysis.strategy != example.strategy for analysis in analyses):
        yield failure(None, f"does not get its tree from {example.strategy}", see)
        return
    if not analyses or (example.needs_full_parse and any(analysis.status != FULL for analysis in analyses)):
        yield failure(None, "has no full parse", see)
        return
    search = pipeline.grammar.patterns.get(example.pattern)
    if search and not any(analysis.graph().find(search) for analysis in analyses):
        yield failure(None, "has no match", "`rhparse parse --format conllu` shows its dependencies.")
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
        head in heads
        and dependent in dependents
        and Dependency(claim.label, head, dependent).accepts(relation)
        for head, dependent, relation in _dependencies(analyses)
    )


def _dependencies(analyses: list[Analysis]) -> Iterator[tuple[int, int, str]]:
    offset = 0
    for analysis in analyses:
        for position, token in enumerate(analysis.tokens, 1):
            yield max(0, token.head) and offset + token.head, offset + position, token.deprel
        offset += len(analysis.tokens)


def _positions(name: str, analyses: list[Analysis]) -> list[int]:
    return word_positions(name, [word for analysis in analyses for word in analysis.segment.words])


def _has_phrase(label: str, text: str, analyses: list[Analysis]) -> bool:
    symbols = analyses[0].grammar.symbols
    known = [SENTENCE, *symbols.categories, *symbols.tags, *symbols.functions]
    wanted = "".join(text.split())
    if label not in known:
        raise RhparseError(
            f"'{label}' is no category, function or tag. {suggestion(label, known, '')}".strip(" .")
        )
    if label in symbols.tags and "@" in text:
        tags = [token.xpos for analysis in analyses for token in analysis.tokens]
        return any(tags[position - 1] == label for position in _positions(text, analyses))
    if wanted not in "".join(word for analysis in analyses for word in analysis.segment.words):
        raise RhparseError(f"the example does not contain '{text}'")
    return any(
        label in (node.category, node.function or SENTENCE, node.token and node.token.xpos)
        and "".join(analysis.segment.words[node.start : node.end]) == wanted
        for analysis in analyses
        for node in (analysis.tree.walk() if analysis.tree else ())
    )


def _found(claim: Claim, analyses: list[Analysis]) -> str:
    if len(claim.arguments) == 1 or not claim.wanted:
        return ""
    words = [ROOT, *(word for analysis in analyses for word in analysis.segment.words)]
    dependents = _positions(claim.arguments[1], analyses)
    found = [
        f"{rel}({words[head]}, {words[n]})" for head, n, rel in _dependencies(analyses) if n in dependents
    ]
    return f"The parse has {', '.join(found)}."
