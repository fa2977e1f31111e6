"""Finds the examples and cases of the grammar that a rule would break."""

from collections.abc import Sequence
from functools import cached_property

from rhparse.dsl.examples import Example
from rhparse.inputs.segment import Segment
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.examples import check_example, is_own
from rhparse.training.suggestion.index import Index
from rhparse.training.suggestion.proposals import REVISION, Proposal


class Examples:
    """As in `rhparse check`, a project's revisions have no bearing on the built-in examples."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._parses: dict[int, Analysis] = {}
        self._passes: dict[int, bool] = {}

    @cached_property
    def _sentences(self) -> list[tuple[Example, Segment, bool]]:
        pipeline = self._pipeline
        return [
            (example, segment, is_own(example.node, pipeline.project))
            for example in pipeline.grammar.examples
            for segment in pipeline.segments(example.text, example.mode)
        ]

    @cached_property
    def _index(self) -> Index:
        return Index(self._pipeline, [segment for _, segment, _ in self._sentences])

    def broken_by(self, proposals: Sequence[Proposal], variant: Pipeline) -> Example | None:
        for proposal in proposals:
            for number in self._index.with_words_of(proposal):
                example, _, is_users = self._sentences[number]
                is_touched = (is_users or proposal.kind != REVISION) and self._may_apply(proposal, number)
                if is_touched and any(check_example(example, variant)) and self._passed(number):
                    return example
        return None

    def _may_apply(self, proposal: Proposal, number: int) -> bool:
        if number not in self._parses:
            self._parses[number] = self._pipeline.analyse(self._sentences[number][1])
        return self._index.may_apply(proposal, self._parses[number])

    def _passed(self, number: int) -> bool:
        if number not in self._passes:
            self._passes[number] = not any(check_example(self._sentences[number][0], self._pipeline))
        return self._passes[number]
