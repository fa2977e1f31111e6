"""Reads derivations as context-free rules, by name, so that a model outlasts edits to the grammar.

A phrase is binarised from the left. Each rule adds one child, or ends the phrase, and knows only the phrase's
symbol, whether its head has come, and the function of the child before.
"""

from collections.abc import Iterator
from typing import NamedTuple

from rhparse.core.encodings import HEAD, NO_FUNCTION
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.dsl.compiler import Grammar

MAX_GRANDPARENTS = 3
# The categories above a phrase, the nearest first.
Ancestors = tuple[str, ...]


class CfgRule(NamedTuple):
    symbol: str
    has_head: bool
    after: str
    # Both are empty in the rule that ends a phrase.
    child: str = ""
    function: str = ""

    @property
    def state(self) -> tuple[str, bool, str]:
        return self.symbol, self.has_head, self.after

    @property
    def next_state(self) -> tuple[str, bool, str]:
        return self.symbol, self.has_head or self.function == "HEAD", self.function

    @property
    def category(self) -> str:
        return category_of(self.symbol)


def category_of(symbol: str) -> str:
    return symbol.partition(":")[0]


def below(ancestors: Ancestors, category: str) -> Ancestors:
    return (category, *ancestors)[:MAX_GRANDPARENTS]


class RuleReader:
    """Reads the edges of the machine's scene. A symbol is a category and its subtype."""

    def __init__(self, grammar: Grammar, machine: Machine) -> None:
        self.grammar = grammar
        self.machine = machine
        self._symbols: dict[ParsePath, str] = {}
        self._rules: dict[ParsePath, list[CfgRule]] = {}

    def is_chunk(self, node: ParsePath) -> bool:
        return node.category < self.grammar.symbols.chunk_count

    def symbol(self, node: ParsePath) -> str:
        if node not in self._symbols:
            subtypes, category = self.grammar.mappings.subtypes, self.grammar.category_names[node.category]
            self.machine.focus(node, node, NO_FUNCTION)
            subtype = subtypes.labels[self.machine.run(subtypes.address)]
            has_subtype = subtype and node.category != self.grammar.root
            self._symbols[node] = f"{category}:{subtype}" if has_subtype else category
        return self._symbols[node]

    def own_rules(self, node: ParsePath) -> list[CfgRule]:
        """The rules of the depth-one tree at a node. A chunk has none."""
        if node not in self._rules:
            rules = self._rules[node] = []
            if not self.is_chunk(node):
                symbol, has_head, after = self.symbol(node), False, ""
                for step in node.steps():
                    function = self.grammar.function_names[step.function]
                    rules.append(CfgRule(symbol, has_head, after, self.symbol(step.child()), function))
                    has_head, after = has_head or step.function == HEAD, function
                rules.append(CfgRule(symbol, has_head, after))
        return self._rules[node]

    def phrases_in(self, node: ParsePath) -> list[ParsePath]:
        children = [] if self.is_chunk(node) else [step.child() for step in node.steps()]
        return [child for child in children if not self.is_chunk(child)]

    def all_rules(self, node: ParsePath, ancestors: Ancestors = ()) -> Iterator[tuple[CfgRule, Ancestors]]:
        yield from ((rule, ancestors) for rule in self.own_rules(node))
        for child in self.phrases_in(node):
            yield from self.all_rules(child, below(ancestors, self.grammar.category_names[node.category]))
