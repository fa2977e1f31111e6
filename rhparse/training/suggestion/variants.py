"""Makes parsers that have some proposals in force, without compiling the grammar for each."""

from array import array
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from attrs import evolve

from rhparse.core.program import INSTRUCTION_SIZE, Op
from rhparse.dsl.compiler import Grammar, compile_grammar, compile_revisions
from rhparse.dsl.lexical import LexicalRules, Properties
from rhparse.dsl.reader import read_rules
from rhparse.dsl.revisions import Revision
from rhparse.dsl.syntax import Node
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import DATA_FOLDERS
from rhparse.support.errors import GrammarError
from rhparse.support.garbage import rare_collections
from rhparse.training.suggestion.proposals import ENTRY, REVISION, Entry, Proposal
from rhparse.training.suggestion.writing import AFTER_SUGGESTED, place_of

SOURCE = "<suggested>"
# The columns of an instruction that a switch is found and thrown by.
OPERATION, FACT, ON_YES, ON_NO = 0, 2, 4, 5


class Variants:
    """Proposals are compiled many at a time, each behind a *switch*: a condition that no word meets.

    A variant is a copy of the program in which some switches go on as if they had been met. Entries and
    revisions need no compiling of the grammar at all.
    """

    def __init__(self, pipeline: Pipeline) -> None:
        self.pipeline = pipeline
        self._levels, self._python_tests = pipeline.project.read()
        if pipeline.project.own_folder is None:
            self._levels.append([])
        self._grammar = pipeline.grammar
        self._switches: dict[Proposal, list[int]] = {}
        self._revisions: dict[Proposal, Revision] = {}

    def prepare(self, proposals: Sequence[Proposal]) -> None:
        """Only these can then be put in force. Among rules of one layer or test, their order holds."""
        switched = list(dict.fromkeys(each for each in proposals if each.kind not in (ENTRY, REVISION)))
        if list(filter(set(switched).__contains__, self._switches)) == switched:
            return
        # No word of a text is spelt like these.
        names = [f"switch {number} of rhparse" for number in range(len(switched))]
        texts = [
            evolve(proposal, name=f"switched_{number}").text(switch=name)
            for number, (proposal, name) in enumerate(zip(switched, names, strict=True))
        ]
        try:
            self._grammar = self._compiled(self._levels[-1] + read_rules(SOURCE, "\n".join(texts)))
        except GrammarError as error:
            # A rule made from the words of a text is not always one that the language can express.
            ends = list(accumulate(text.count("\n") + 1 for text in texts))
            lines = [each.place.line for each in error.problems if each.place.file == SOURCE]
            if not (faulty := {bisect_left(ends, line) for line in lines} & set(range(len(texts)))):
                raise
            self.prepare([each for number, each in enumerate(switched) if number not in faulty])
            return
        code = np.asarray(self._grammar.program.code).reshape(-1, INSTRUCTION_SIZE)
        facts = np.where(code[:, OPERATION] == Op.HAS, code[:, FACT], -1)
        word_sets = self._grammar.symbols.word_sets
        self._switches = {
            proposal: (
                np.flatnonzero(facts == word_sets["word", frozenset([name])]) * INSTRUCTION_SIZE
            ).tolist()
            for proposal, name in zip(switched, names, strict=True)
        }

    def can_hold(self, proposal: Proposal) -> bool:
        """Whether it has compiled."""
        if proposal.kind != REVISION:
            return proposal.kind == ENTRY or proposal in self._switches
        try:
            return bool(self.revisions([proposal]))
        except GrammarError:
            return False

    def having(self, proposals: Sequence[Proposal]) -> Pipeline:
        grammar = self._grammar
        code = array("i", grammar.program.code)
        for proposal in proposals:
            for address in self._switches[proposal] if proposal.kind not in (ENTRY, REVISION) else ():
                code[address + ON_NO] = code[address + ON_YES]
        return self._running(
            evolve(
                grammar,
                program=evolve(grammar.program, code=code),
                lexical=_with_entries(grammar, [each.entry for each in proposals if each.entry]),
                revisions=[*grammar.revisions, *self.revisions(proposals)],
            )
        )

    def revisions(self, proposals: Sequence[Proposal]) -> list[Revision]:
        for proposal in proposals:
            if proposal.kind == REVISION and proposal not in self._revisions:
                nodes = read_rules(SOURCE, proposal.text())
                (self._revisions[proposal],) = compile_revisions(nodes, self.pipeline.grammar)
        return [self._revisions[proposal] for proposal in proposals if proposal.kind == REVISION]

    def as_written(self, text: str, folder: str = DATA_FOLDERS[-1]) -> Pipeline:
        """The project with this text added, where a suggested file in that folder would be read."""
        own = self._levels[-1]
        place = (DATA_FOLDERS.index(folder), AFTER_SUGGESTED)
        count = sum(place_of(node, self.pipeline.project) < place for node in own)
        return self._running(self._compiled([*own[:count], *read_rules(SOURCE, text), *own[count:]]))

    def _compiled(self, own: list[Node]) -> Grammar:
        with rare_collections():
            return compile_grammar([*self._levels[:-1], own], self._python_tests)

    def _running(self, grammar: Grammar) -> Pipeline:
        return Pipeline(self.pipeline.project, evolve(self.pipeline.options, n=1), grammar, self.pipeline)


def _with_entries(grammar: Grammar, changes: list[Entry]) -> LexicalRules:
    symbols, entries = grammar.symbols, dict(grammar.lexical.entries)
    for change in changes:
        properties = Properties(0, 0, {})
        if change.item:
            item, nothing = frozenset([change.item]), frozenset[str]()
            sides = (nothing, item) if change.is_removal else (item, nothing)
            properties = Properties(0, 0, {symbols.lists[change.name]: sides})
        elif change.name:
            bit = 1 << symbols.features[change.name]
            properties = Properties(0, bit, {}) if change.is_removal else Properties(bit, 0, {})
        for lemma in change.lemmas:
            by_part = entries.get(lemma, {})
            entries[lemma] = by_part | {change.part: [*by_part.get(change.part, ()), properties]}
    return evolve(grammar.lexical, entries=entries)


def revised(parse: Analysis, revisions: Sequence[Revision]) -> Analysis:
    """The parse after further revisions: the same object if they change nothing."""
    columns = parse.revise(parse.revised, revisions)
    if columns is parse.revised:
        return parse
    after = parse.with_revisions([*parse.revisions, *revisions])
    # What a pin imposes has made it run all its revisions already.
    if not parse.imposed:
        after.revised = columns
    return after
