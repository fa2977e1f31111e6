"""Reads Universal Dependencies off a derivation, by the grammar's `relation` mappings."""

from rhparse.core.encodings import HEAD, READING_BITS
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.core.scene import Reading
from rhparse.core.tables import Tests
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.mappings import TO_ABOVE, TO_HEAD, TO_NEXT


class Converter:
    """Each child depends on its parent's content head, unless its mapping says where."""

    def __init__(
        self, grammar: Grammar, machine: Machine, preferences: bool, wanted: list[frozenset[str]] | None
    ) -> None:
        """`wanted` gives the relations that will do for each token, in a guided parse."""
        self.label_tests = grammar.choices.labels if preferences else {}
        self.relation_numbers = grammar.symbols.relations
        self.wanted = wanted
        self.machine = machine
        self.content_functions = grammar.symbols.content_functions
        self.choices = grammar.mappings.relation_outcomes
        self.words: list[int] = []
        self.heads: list[int] = []
        self.relations: list[str] = []
        # On request: the parent, the child, the function and the labels on offer, by the child's position.
        self.offers: dict[int, tuple[ParsePath, ParsePath, int, tuple[str, ...]]] | None = None
        # Moves to a head outside the constituent, which wait until the whole tree can be checked for cycles.
        self.postponed: list[tuple[int, int]] = []

    def convert(self, root: ParsePath) -> tuple[list[int], list[int], list[str]]:
        """For each token of the machine's scene: its word id, its head's position (or -1), its relation."""
        self.clear(root.end)
        self.visit(root)
        for dependent, head in self.postponed:
            head = self.heads[self.heads[dependent]] if head == TO_ABOVE else head
            if head >= 0:
                self.reattach(dependent, head)
        return self.words, self.heads, self.relations

    def columns(self, root: ParsePath, offset: int) -> tuple[list[Reading], list[int], list[str]]:
        """The same with readings, and with heads that count from 1 after `offset` earlier tokens."""
        self.convert(root)
        readings = [self.machine.scene.reading(word) for word in self.words]
        return readings, [head + 1 + offset for head in self.heads], self.relations

    def clear(self, length: int) -> None:
        self.words = [0] * length
        self.heads = [-1] * length
        self.relations = ["root"] * length
        self.postponed = []

    def visit(self, node: ParsePath) -> None:
        while node.arcs == 1:
            node = node.child()
        if node.arcs == 0:
            self.words[node.start] = node.head
            return
        steps = node.steps()
        for step in steps:
            self.visit(step.child())
        self.attach(node, steps, True)

    def attach(self, node: ParsePath, steps: list[ParsePath], is_whole: bool) -> None:
        """Give the immediate children their heads and relations. `is_whole`: all below have theirs."""
        # A head that has given up the content takes the relation of the function that took it.
        usurper = 0
        for step in steps:
            if step.function in self.content_functions:
                usurper = step.function
        moved: list[tuple[int, int]] | None = None
        for index in range(len(steps)):
            step = steps[index]
            child = step.child()
            if child.content == node.content:
                self.relations[child.content >> READING_BITS] = "root"
                continue
            function = step.function or usurper
            self.machine.focus(node, child, function)
            address, outcomes = self.choices[function]
            relation, target, others = outcomes[self.machine.run(address)]
            if self.offers is not None:
                self.offers[child.content >> READING_BITS] = (node, child, function, (relation, *others))
            if others:
                relation = self.choose(relation, others, function, child.content >> READING_BITS)
            self.heads[child.content >> READING_BITS] = node.content >> READING_BITS
            self.relations[child.content >> READING_BITS] = relation
            if target != TO_HEAD:
                moved = moved or []
                moved.append((index, target))
        if moved is not None:
            for index, target in moved:
                self.move(node, steps, index, target, moved, is_whole)

    def choose(self, usual: str, others: tuple[str, ...], function: int, position: int) -> str:
        """Of the labels on offer, one that is wanted, or else the first of those that the tests like best."""
        if self.wanted is not None and self.wanted[position]:
            acceptable = [label for label in (usual, *others) if label in self.wanted[position]]
            if acceptable:
                usual, others = acceptable[0], tuple(acceptable[1:])
        tests = self.label_tests.get(function)
        if tests is None:
            return usual
        highest = self.score(tests, usual)
        for label in others:
            score = self.score(tests, label)
            if score > highest:
                usual, highest = label, score
        return usual

    def score(self, tests: Tests, label: str) -> int:
        self.machine.relation = self.relation_numbers.get(label, -1)
        return tests.score(self.machine)

    def move(
        self,
        node: ParsePath,
        steps: list[ParsePath],
        index: int,
        target: int,
        moved: list[tuple[int, int]],
        is_whole: bool,
    ) -> None:
        step = steps[index]
        child = step.child()
        if target == TO_ABOVE:
            self.postponed += [(child.content >> READING_BITS, TO_ABOVE)] * is_whole
            return
        if target >= 0:
            self.machine.focus(node, child, step.function)
            head = self.machine.word(target) >> READING_BITS
        else:
            # A sibling that leans on the next one itself is passed over.
            while target == TO_NEXT and (index + 1, TO_NEXT) in moved:
                index += 1
            head = self.sibling(node, steps, index, 1 if target == TO_NEXT else -1)
        dependent = child.content >> READING_BITS
        if head < 0 or head == dependent:
            return
        if not is_whole:
            self.heads[dependent] = head
        elif node.start <= head < node.end:
            self.reattach(dependent, head)
        else:
            self.postponed.append((dependent, head))

    def reattach(self, dependent: int, head: int) -> None:
        """Unless that would make a cycle."""
        ancestor = head
        while ancestor >= 0:
            if ancestor == dependent:
                return
            ancestor = self.heads[ancestor]
        self.heads[dependent] = head

    def sibling(self, node: ParsePath, steps: list[ParsePath], index: int, direction: int) -> int:
        """The nearest sibling on one side that can have dependents in UD, or -1."""
        index += direction
        while 0 <= index < len(steps):
            step = steps[index]
            position = step.child().content >> READING_BITS
            if step.function == HEAD:
                return node.content >> READING_BITS
            if self.relations[position] not in ("punct", "cc", "case", "mark"):
                return position
            index += direction
        return -1
