# cython: boundscheck=True, wraparound=True
"""CKY over context-free rules, giving a forest that is packed by span and symbol."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from rhparse.core.paths import ParsePath
from rhparse.robust.rules import CfgRule


class ForestNode:
    """A phrase, or the first children of one, with every way to build it. A leaf has edges instead."""

    def __init__(self, start: int, edges: list[ParsePath] | None) -> None:
        self.start = start
        self.edges = edges
        self.ways: list[Way] = []
        # The best score in each context, filled while unpacking.
        self.best: dict[object, float] = {}


class Way:
    """A rule, the children before it, and the child that it adds."""

    def __init__(self, rule: int, left: ForestNode | None, right: ForestNode | None) -> None:
        self.rule = rule
        self.left = left
        self.right = right


class CfgState:
    """What can follow the first children of a phrase."""

    def __init__(self, symbol: str) -> None:
        self.symbol = symbol
        self.end_rule = -1
        # (child symbol, rule number, next state)
        self.moves: list[tuple[str, int, CfgState]] = []


class Cfg:
    """`rules` come commonest first. Of unary rules that make a cycle, the rarest is left out."""

    def __init__(self, rules: Iterable[CfgRule]) -> None:
        self.rules = list(rules)
        states = {key: CfgState(key[0]) for rule in self.rules for key in (rule.state, rule.next_state)}
        for number, rule in enumerate(self.rules):
            if not rule.child:
                states[rule.state].end_rule = number
        # By child symbol: (rule number, next state) for each phrase that it can begin.
        self.beginnings: dict[str, list[tuple[int, CfgState]]] = {}
        self.first_children: dict[str, set[str]] = {}
        unary: dict[str, set[str]] = {}
        for number, rule in enumerate(self.rules):
            following = states[rule.next_state]
            if rule.child and rule.after:
                states[rule.state].moves.append((rule.child, number, following))
            elif rule.child and (following.end_rule < 0 or add_if_acyclic(unary, rule.symbol, rule.child)):
                self.beginnings.setdefault(rule.child, []).append((number, following))
                self.first_children.setdefault(rule.symbol, set()).add(rule.child)

    def predicted(self, symbols: Iterable[str]) -> set[str]:
        """These symbols, and all that can begin them."""
        found = set(symbols)
        agenda = list(found)
        while agenda:
            new = self.first_children.get(agenda.pop(), set()) - found
            found |= new
            agenda += new
        return found


def add_if_acyclic(graph: dict[str, set[str]], parent: str, child: str) -> bool:
    graph.setdefault(parent, set()).add(child)
    try:
        TopologicalSorter(graph).prepare()
    except CycleError:
        graph[parent].remove(child)
        return False
    return True


class Cky:
    """Fills the cells from left to right, so that only phrases which some parse could use are begun."""

    def __init__(self, cfg: Cfg, max_steps: int) -> None:
        self.cfg = cfg
        self.steps = 0
        self.max_steps = max_steps
        # By position: the unfinished phrases that end there, under each symbol that they could take next.
        self.waiting: list[dict[str, list[tuple[int, CfgState, list[ForestNode]]]]] = []
        self.predicted: list[set[str]] = []
        # By start, for the end that is being worked on.
        self.unfinished: list[dict[CfgState, ForestNode]] = []

    def parse(
        self, leaves: dict[tuple[int, int], dict[str, list[ParsePath]]], length: int, root: str
    ) -> ForestNode | None:
        """The root's node over the whole input. No rule builds again a span and symbol that has leaves."""
        self.waiting, self.predicted = [{}], [self.cfg.predicted([root])]
        phrases: dict[str, ForestNode] = {}
        for end in range(1, length + 1):
            self.unfinished = [{} for _ in range(end)]
            for start in range(end - 1, -1, -1):
                if self.steps > self.max_steps:
                    return None
                given = leaves.get((start, end), {})
                phrases = self.fill(
                    start, {symbol: ForestNode(start, edges) for symbol, edges in given.items()}
                )
            self.wait()
        return phrases.get(root)

    def fill(self, start: int, phrases: dict[str, ForestNode]) -> dict[str, ForestNode]:
        """Finish one cell, and add its phrases to the unfinished ones that end where it starts."""
        cell = self.unfinished[start]
        predicted = self.predicted[start]
        agenda = list(phrases)
        for state, node in cell.items():
            self.finish(state, node, phrases, agenda)
        while agenda:
            symbol = agenda.pop()
            phrase = phrases[symbol]
            for rule, state in self.cfg.beginnings.get(symbol, ()):
                if state.symbol in predicted:
                    if state not in cell:
                        cell[state] = ForestNode(start, None)
                        self.finish(state, cell[state], phrases, agenda)
                    self.add(cell[state], rule, None, phrase)
            for rule, state, lefts in self.waiting[start].get(symbol, ()):
                for left in lefts:
                    longer = self.unfinished[left.start]
                    if state not in longer:
                        longer[state] = ForestNode(left.start, None)
                    self.add(longer[state], rule, left, phrase)
        return phrases

    def finish(
        self, state: CfgState, node: ForestNode, phrases: dict[str, ForestNode], agenda: list[str]
    ) -> None:
        if state.end_rule >= 0:
            if state.symbol not in phrases:
                phrases[state.symbol] = ForestNode(node.start, None)
                agenda.append(state.symbol)
            phrase = phrases[state.symbol]
            if phrase.edges is None:
                self.add(phrase, state.end_rule, node, None)

    def add(self, node: ForestNode, rule: int, left: ForestNode | None, right: ForestNode | None) -> None:
        self.steps += 1
        node.ways.append(Way(rule, left, right))

    def wait(self) -> None:
        by_state: dict[CfgState, list[ForestNode]] = {}
        for cell in self.unfinished:
            for state, node in cell.items():
                by_state.setdefault(state, []).append(node)
        waiting: dict[str, list[tuple[int, CfgState, list[ForestNode]]]] = {}
        for state, nodes in by_state.items():
            for symbol, rule, following in state.moves:
                waiting.setdefault(symbol, []).append((rule, following, nodes))
        self.waiting.append(waiting)
        self.predicted.append(self.cfg.predicted(waiting))
