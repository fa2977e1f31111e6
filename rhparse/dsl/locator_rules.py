"""Compiles the locator's landmarks and its two kinds of coordination rule."""

from attrs import frozen

from rhparse.core.program import NO
from rhparse.core.tables import PatternRule
from rhparse.dsl.conditions import Conditions
from rhparse.dsl.declarations import Declarations
from rhparse.dsl.patterns import Pattern
from rhparse.dsl.subjects import context


@frozen
class LocatorRules:
    ends_span: int
    # (fact bit, the condition at the word that ends the span)
    allowances: list[tuple[int, int]]
    # (fact bit, the run that bars it, the exception at each position of the run)
    bars: list[tuple[int, PatternRule, int]]


def compile_locator_rules(declarations: Declarations, conditions: Conditions) -> LocatorRules:
    symbols = conditions.symbols
    for _, node in symbols.landmarks.values():
        where = conditions.word_context("a landmark", "sentence")
        until = node.find("until")
        sought = node.children[-2 if until else -1]
        program = conditions.program
        programs = conditions.compile(sought, where), conditions.optional(until, where) if until else NO
        direction, of_heads = -1 if node.find("left") else 1, bool(node.find("heads"))
        program.landmarks.extend((direction, of_heads, *programs))
        program.answer_by_kind(*programs)
    where = context("a locator rule", "sentence", "landmarks", "locator", "chunk")
    spans = declarations.single("spans")
    allowances = []
    for node in declarations.all("allow"):
        if spans is None:
            conditions.report.error(node, "nothing says where spans end", "Declare 'spans end at ...'.")
        allowances.append((1 << symbols.here[node.name], conditions.optional(node.get("when"), where)))
    bars = []
    for node in declarations.all("bar"):
        pattern = Pattern(node.get("pattern"), conditions, where)
        if pattern.matches_nothing():
            advice = "Give it an element without ? or *."
            conditions.report.error(node.get("pattern"), "this pattern can match nothing", advice)
        unless = node.find("unless")
        run = PatternRule(-1, node.name, pattern.steps, pattern.start)
        bars.append((1 << symbols.here[node.name], run, conditions.optional(unless, where) if unless else NO))
    ends_span = conditions.optional(spans, where.about(conditions.subjects.ref)) if spans else NO
    return LocatorRules(ends_span, allowances, bars)
