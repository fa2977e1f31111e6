"""Compiles preference blocks, checks their types, and finds the tests that apply to an arc."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from attrs import Factory, frozen

from rhparse.core.encodings import HEAD, MEMORY_WORDS, WORD_BITS
from rhparse.core.machine import Machine
from rhparse.core.program import result
from rhparse.core.tables import NO_TESTS, Callback, Tests
from rhparse.dsl.conditions import Conditions
from rhparse.dsl.declarations import Declarations
from rhparse.dsl.subjects import Context, Reads, context
from rhparse.dsl.syntax import Node
from rhparse.support.errors import suggestion

INDEPENDENT = ("COORD", "SUBCAT", "FN1", "TAG1")
DEPENDENT = ("FN2", "TAG2")
ARC_BLOCK_TYPES = (*INDEPENDENT, *DEPENDENT)
# These score no arc, but an alternative in the lattice and a choice of relation.
OFFER, LABEL = "OFFER", "LABEL"
BLOCK_TYPES = (*ARC_BLOCK_TYPES, OFFER, LABEL)
# The result of a test that gives 0.
NEUTRAL = result(1)
ALL_MEMORY = sum(((1 << WORD_BITS) - 1) << 64 * word for word in range(MEMORY_WORDS))


def arc_context(description: str) -> Context:
    return context(description, "sentence", "landmarks", "locator", "head", "path", "chunk")


@frozen(eq=False)
class Test:
    name: str
    block_type: str
    node: Node
    reads: Reads
    # A test has a program, or is a Python function.
    address: int | None = None
    callback: Callback | None = None
    extensions: list[Node] = Factory(list)

    def value(self, machine: Machine) -> int:
        return self.callback(machine) if self.callback else machine.run(self.address or 0) - 1


@frozen
class ArcTests:
    tests: list[Test]
    independent: Tests
    dependent: Tests
    own_memory: int
    ref_memory: int


class Blocks:
    def __init__(self, declarations: Declarations, conditions: Conditions) -> None:
        self._conditions = conditions
        self._symbols = conditions.symbols
        self._report = conditions.report
        self._blocks: dict[tuple[str, int | str], list[Test]] = defaultdict(list)
        self._for_arcs: dict[tuple[int, int, int], ArcTests] = {}
        self._subcategorised = {
            category
            for node in declarations.all("subcategorised")
            for name in node.get("names").children
            for category in self._symbols.members(name)
        }
        self._offering = [rule.name for rule in declarations.all("rule") if rule.find("offered")]
        self._ever_declared = {rule.name for layer in declarations.all("layer") for rule in layer.all("rule")}
        keys = {block: self._keys(block) for block in declarations.all("block")}
        self._extensions = declarations.all("test_extension")
        names = [node.name for node in declarations.all("test")]
        for extension in self._extensions:
            if extension.name not in names:
                self._report.undefined(extension.label, "test", names, "'test NAME { }' in a block")
        for declared in declarations.by_priority("test"):
            self._add(self._compile(declared.node, declared.owner.name), keys[declared.owner])

    def add_python_test(self, name: str, block: Node, callback: Callback) -> None:
        if block.name in (OFFER, LABEL):
            self._report.error(
                block, f"a test of {block.name} cannot be in Python", "Write it in a rule file."
            )
        # Nothing is known of what it reads, so no path that it can see is merged with a different one.
        reads = Reads(ALL_MEMORY, ALL_MEMORY if block.name in DEPENDENT else 0)
        self._add(Test(name, block.name, block, reads, callback=callback), self._keys(block))

    def for_arc(self, parent: int, function: int, label: int) -> ArcTests:
        """The tests of the one block of each type that applies."""
        if (parent, function, label) not in self._for_arcs:
            subcategorised = label in self._subcategorised and function != HEAD
            conjoined = parent if function in self._symbols.conjunct_functions else -1
            keys = (conjoined, 0 if subcategorised else -1, function, label, function, label)
            settle = self._conditions.program.settle
            starts = {
                test: None if test.address is None else settle(test.address, parent, function, label)
                for key in zip(ARC_BLOCK_TYPES, keys, strict=True)
                for test in self._blocks.get(key, ())
            }
            starts = {test: start for test, start in starts.items() if start != NEUTRAL}
            tests = list(starts)
            own_memory = ref_memory = 0
            for test in tests:
                own_memory |= test.reads.own_memory
                ref_memory |= test.reads.ref_memory
            self._for_arcs[parent, function, label] = ArcTests(
                tests, table_of(starts, INDEPENDENT), table_of(starts, DEPENDENT), own_memory, ref_memory
            )
        return self._for_arcs[parent, function, label]

    def of_type(self, block_type: str) -> dict[int | str, list[Test]]:
        return {key: tests for (kind, key), tests in self._blocks.items() if kind == block_type}

    def _add(self, test: Test, keys: Iterable[int | str]) -> None:
        for key in keys:
            self._blocks[test.block_type, key].append(test)

    def _keys(self, block: Node) -> Iterable[int | str]:
        names = block.get("names").children
        if block.name not in BLOCK_TYPES:
            advice = suggestion(block.name, BLOCK_TYPES, f"The types are {', '.join(BLOCK_TYPES)}.")
            self._report.error(block.label, f"unknown block type '{block.name}'", advice)
            return set()
        if block.name == "SUBCAT":
            if names:
                self._report.error(names[0], "there is only one SUBCAT block", "Remove this name.")
            return {0}
        if block.name == OFFER:
            return self._offer_keys(block)
        by_function = block.name.startswith("FN") or block.name == LABEL
        if not names:
            wanted = "FUNCTION" if by_function else "CATEGORY"
            advice = f"Write: block {block.name} {wanted}."
            self._report.error(block.label, f"a {block.name} block is chosen by a {wanted.lower()}", advice)
        if by_function:
            return {self._symbols.function(name) for name in names}
        return {category for name in names for category in self._symbols.members(name)}

    def _offer_keys(self, block: Node) -> set[str]:
        """A rule that has been switched off offers nothing, and so its block does no harm."""
        names = block.get("names").children
        if not names:
            advice = "Write: block OFFER RULE, or block OFFER TAG."
            self._report.error(block.label, "an OFFER block is chosen by the rule or the tag offered", advice)
        known = [*self._offering, *self._symbols.tags]
        for name in names:
            if name.text not in known and name.text not in self._ever_declared:
                self._report.undefined(name, "offering rule or tag", known, "'offer chunk' or 'offer cut'")
        return {name.text for name in names}

    def _compile(self, node: Node, block_type: str) -> Test:
        where = arc_context("a preference test")
        if block_type == OFFER:
            where = context("a test of an offer", "sentence", "landmarks", "head", "chunk")
        elif block_type == LABEL:
            where = context("a test of a label", *where.sees, "relation")
        cases = []
        # An extension's clauses come first, the latest foremost, and so are exceptions to the test's own.
        parts = [
            *(extension for extension in reversed(self._extensions) if extension.name == node.name),
            node,
        ]
        for clause in (clause for part in parts for clause in part.all("clause")):
            score, when = clause.get("NUMBER"), clause.find("when")
            value = float(score.text)
            if value not in (-1, 0, 1):
                advice = "Use -1, 0 or +1. A preference has a direction but no strength."
                self._report.error(score, f"the score {score.text} is out of range", advice)
                value = 0
            cases.append((when.only if when else None, int(value) + 1))
        address = self._conditions.first_that_holds(cases, 1, where)
        if block_type in INDEPENDENT:
            better = {"FN1": "an FN2", "TAG1": "a TAG2"}.get(block_type, "an FN2 or TAG2")
            for place, fact in where.reads.length_dependent:
                message = f"'{fact}' depends on the reference's length, which a {block_type} block cannot see"
                self._report.error(place, message, f"Move test '{node.name}' to {better} block.")
        return Test(node.name, block_type, node, where.reads, address=address, extensions=parts[:-1])


def table_of(starts: dict[Test, int | None], block_types: tuple[str, ...]) -> Tests:
    chosen = [test for test in starts if test.block_type in block_types]
    if not chosen:
        return NO_TESTS
    addresses = [start for start in map(starts.get, chosen) if start is not None]
    callbacks = [test.callback for test in chosen if test.callback is not None]
    return Tests(addresses, callbacks) if callbacks else _shared_table(*addresses)


@lru_cache(maxsize=4096)
def _shared_table(*addresses: int) -> Tests:
    """Arcs with the same tests share a table, which keeps the search within the processor's cache."""
    return Tests(list(addresses), [])
