"""What is sought, and what is found of it in one sentence."""

from collections.abc import Sequence
from typing import Any

from attrs import asdict, frozen

from rhparse.core.searches import MISSING, Search
from rhparse.dsl.compiler import Grammar, compile_search
from rhparse.find.effects import check_rule, effects_of
from rhparse.find.given import gold_tokens, graph_of, with_lemmas
from rhparse.find.matches import Match
from rhparse.formats.json import token_record, token_records
from rhparse.inputs.segment import Segment
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.pipeline import Pipeline
from rhparse.pipeline.stages import Stages
from rhparse.support.errors import RhparseError
from rhparse.trees.matching import Found
from rhparse.trees.tree import Token

Record = dict[str, Any]
# The names of a match of a rule alone: the word on which it took effect, and that word's head.
RULE_NAMES = ["word", "head"]
MAX_KEPT_SEARCHES = 256


def search_for(pattern: str, grammar: Grammar) -> Search:
    if not isinstance(pattern, str):
        raise TypeError(f"a pattern is a str, not {type(pattern).__name__}")
    search = grammar.searches.get(pattern)
    if search is None:
        # Lark takes a while to import, and a program that only parses does not need it.
        from rhparse.dsl.reader import read_search

        if len(grammar.searches) >= MAX_KEPT_SEARCHES:
            grammar.searches.clear()
        search = grammar.searches[pattern] = compile_search(read_search("<pattern>", pattern), grammar)
    return search


def as_matches(search: Search, found: list[Found], tokens: Sequence[Token], glued: list[bool]) -> list[Match]:
    return [Match(tokens, glued, dict(zip(search.names, words, strict=True))) for words in found]


def in_stored_parse(pattern: str, tokens: Sequence[Token], segment: Segment, stages: Stages) -> list[Match]:
    search = search_for(pattern, stages.grammar)
    return as_matches(search, graph_of(tokens, segment, stages).find(search), tokens, segment.glued)


@frozen
class Hits:
    """The matches in one sentence."""

    records: list[Record]
    # The sentence's words, each with the space before it.
    words: list[str]


@frozen
class Query:
    """A pattern, a rule, or the matches of a pattern that hold a word on which the rule took effect."""

    pattern: str | None = None
    rule: str | None = None
    gold: bool = False
    # Each token as `parse` writes it, with its doubt, which takes time.
    whole_tokens: bool = True

    def __attrs_post_init__(self) -> None:
        if self.pattern is None and self.rule is None:
            raise RhparseError("give a pattern, such as 'nsubj(v, s), obj(v, o)', or --rule NAME")
        if self.gold and self.rule is not None:
            raise RhparseError("no rule takes effect in a given tree, so --rule does not go with --gold")

    def names(self, grammar: Grammar) -> list[str]:
        """Raises if the grammar cannot answer this query."""
        if self.rule is not None:
            check_rule(self.rule, grammar)
        return RULE_NAMES if self.pattern is None else search_for(self.pattern, grammar).names

    def __call__(self, pipeline: Pipeline, segment: Segment) -> Hits:
        records: list[Record] = []
        if self.gold:
            matches = self._in_gold(pipeline, segment)
            records += [_record(match, segment, None) for match in matches]
        else:
            best = pipeline.analyse(segment)
            for analysis in best.ranked():
                matches = self.in_parse(analysis)
                tokens = token_records(analysis) if matches and self.whole_tokens else None
                rank = {"rank": analysis.rank} if pipeline.options.n > 1 else {}
                records += [_record(match, segment, tokens) | rank for match in matches]
        pairs = zip(segment.words, segment.glued, strict=True) if records else ()
        return Hits(records, [word if glued else f" {word}" for word, glued in pairs])

    def in_parse(self, analysis: Analysis) -> list[Match]:
        effects = [] if self.rule is None else effects_of(self.rule, analysis)
        glued = analysis.segment.glued
        if self.pattern is None:
            heads = [head if head > 0 else MISSING for head in analysis.columns.heads]
            return [
                Match(
                    analysis.tokens,
                    glued,
                    dict(zip(RULE_NAMES, (effect.word, heads[effect.word - 1]), strict=True)),
                    {RULE_NAMES[0]: effect.span} if effect.span else None,
                )
                for effect in effects
            ]
        search = search_for(self.pattern, analysis.grammar)
        found = analysis.graph().find(search)
        if self.rule is not None:
            found = [words for words in found if any(effect.word in words for effect in effects)]
        return as_matches(search, found, analysis.tokens, glued) if found else []

    def _in_gold(self, pipeline: Pipeline, segment: Segment) -> list[Match]:
        search, tokens = search_for(self.pattern or "", pipeline.grammar), gold_tokens(segment)
        graph = graph_of(tokens, segment, pipeline.stages)
        found = graph.find(search)
        return as_matches(search, found, with_lemmas(tokens, graph), segment.glued) if found else []


def _record(match: Match, segment: Segment, tokens: list[Record] | None) -> Record:
    positions = {name: match.position(name) for name in match}
    return {
        "file": segment.file,
        "document": segment.document,
        "sentence": segment.sent_id,
        "text": segment.text,
        "words": {
            name: word and (tokens[word - 1] if tokens else token_record(match[name]))
            for name, word in positions.items()
        },
        "phrases": {name: word and asdict(match.phrase(name)) for name, word in positions.items()},
        "positions": positions,
    }
