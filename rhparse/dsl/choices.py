"""Compiles the choices that tests decide outside the networks: offers, bracketings and labels."""

from itertools import product

from attrs import frozen

from rhparse.core.encodings import HEAD
from rhparse.core.tables import NO_TESTS, Tests
from rhparse.dsl.blocks import LABEL, OFFER, Blocks, Test, table_of
from rhparse.dsl.declarations import Declarations
from rhparse.dsl.symbols import Symbols
from rhparse.dsl.syntax import Report


@frozen
class Bracketing:
    """In chunks of these categories, the modifiers with these functions before the head can be regrouped."""

    categories: frozenset[int]
    functions: frozenset[int]
    group_category: int
    # By the chunk's category, and a modifier's function and category.
    tests: dict[tuple[int, int, int], Tests]


@frozen
class ChoiceTests:
    bracketing: Bracketing | None
    # By the name of the rule that makes an offer, or the tag that is offered.
    offers: dict[str, Tests]
    # By function.
    labels: dict[int, Tests]
    # To name the tests behind a choice.
    blocks: Blocks


def compile_choices(
    declarations: Declarations, symbols: Symbols, blocks: Blocks, report: Report
) -> ChoiceTests:
    return ChoiceTests(
        _bracketing(declarations, symbols, blocks, report),
        {str(key): _table(tests) for key, tests in blocks.of_type(OFFER).items()},
        {int(key): _table(tests) for key, tests in blocks.of_type(LABEL).items()},
        blocks,
    )


def _table(tests: list[Test]) -> Tests:
    return table_of({test: test.address for test in tests}, (OFFER, LABEL))


def _bracketing(
    declarations: Declarations, symbols: Symbols, blocks: Blocks, report: Report
) -> Bracketing | None:
    if not declarations.all("brackets"):
        return None
    node = declarations.all("brackets")[-1]
    functions = set()
    for name in node.get("names").children:
        function = symbols.function(name)
        if name.text in symbols.functions and (function == HEAD or function in symbols.content_functions):
            report.error(
                name, f"{name.text} gives a chunk its head, and so cannot be regrouped", "Remove it."
            )
        functions.add(function)
    *categories, group = (symbols.members(name) for name in node.all("NAME"))
    for name, members in zip(node.all("NAME"), (*categories, group), strict=True):
        if any(member >= symbols.chunk_count for member in members):
            report.error(name, f"'{name.text}' is built by a network", "Name a chunk category.")
    chunks = frozenset(member for members in categories for member in members)
    keys = product(chunks, functions, range(symbols.chunk_count))
    tests = {key: table for key in keys if (table := blocks.for_arc(*key).independent) is not NO_TESTS}
    return Bracketing(chunks, frozenset(functions), group[0], tests) if group else None
