"""Compiles the declarations of all rule files into one grammar."""

from collections.abc import Callable, Sequence

from attrs import frozen

from rhparse.core.outlooks import Outlooks
from rhparse.core.program import Program
from rhparse.core.tables import Callback
from rhparse.dsl.blocks import Blocks
from rhparse.dsl.checks import check_networks
from rhparse.dsl.conditions import Conditions
from rhparse.dsl.declarations import Declarations
from rhparse.dsl.derivations import Derivations, compile_derivations
from rhparse.dsl.examples import Example, read_example, read_examples
from rhparse.dsl.lexical import LexicalRules, compile_lexical_rules
from rhparse.dsl.liveness import first_chunks, mark_live_memory
from rhparse.dsl.locator_rules import LocatorRules, compile_locator_rules
from rhparse.dsl.mappings import Mappings, compile_mappings
from rhparse.dsl.networks import NetworkCompiler, Networks
from rhparse.dsl.shallow_rules import ShallowRules, compile_shallow_rules
from rhparse.dsl.subjects import context
from rhparse.dsl.symbols import Symbols
from rhparse.dsl.syntax import Node, Report
from rhparse.dsl.token_rules import TokenRules, compile_token_rules
from rhparse.support.errors import Problem, RhparseError


@frozen
class PythonTest:
    name: str
    # A `block` node without tests, placed at the function.
    block: Node
    bind: Callable[[Symbols], Callback]


@frozen
class Grammar:
    symbols: Symbols
    program: Program
    tokens: TokenRules
    lexical: LexicalRules
    derivations: Derivations
    tagger_margin: float
    # The features of the tags whose last occurrence the tagger remembers.
    tagger_watches: int
    shallow: ShallowRules
    locator: LocatorRules
    networks: Networks
    # For an ordinary parse, under "", and for each robust strategy that has arcs.
    outlooks: dict[str, Outlooks]
    root: int
    # The rank of each category that can be a fragment. The lowest rank heads the sentence.
    fragments: dict[int, int]
    mappings: Mappings
    category_names: list[str]
    function_names: dict[int, str]
    examples: list[Example]
    pins: list[Example]
    declarations: Declarations
    warnings: list[Problem]


def compile_grammar(levels: list[list[Node]], python_tests: Sequence[PythonTest] = ()) -> Grammar:
    """Compile levels of declarations, each laid over the one before. Raises with every problem found."""
    report = Report()
    declarations = Declarations(levels, report)
    symbols = Symbols(declarations, report)
    conditions = Conditions(symbols, report)
    _check_named_conditions(conditions)
    blocks = Blocks(declarations, conditions)
    for test in python_tests:
        blocks.add_python_test(test.name, test.block, test.bind(symbols))
    networks = NetworkCompiler(conditions, blocks).compile(declarations)
    mark_live_memory(networks)
    root = _root(declarations, symbols, report)
    fragments = _fragments(declarations, symbols)
    check_networks(networks, [root, *fragments], symbols, report)
    tagger = declarations.single("tagger")
    grammar = Grammar(
        symbols=symbols,
        program=conditions.program,
        tokens=compile_token_rules(declarations, report),
        lexical=compile_lexical_rules(declarations, conditions),
        derivations=compile_derivations(declarations, symbols, report),
        tagger_margin=float(tagger.only.text) if tagger else 0.0,
        tagger_watches=symbols.feature_mask(tagger.all("NAME") if tagger else []),
        shallow=compile_shallow_rules(declarations, conditions),
        locator=compile_locator_rules(declarations, conditions),
        networks=networks,
        outlooks={
            strategy: Outlooks(
                networks.states,
                networks.entries,
                root,
                first_chunks(networks, len(symbols.categories), symbols.chunk_count, strategy),
                strategy,
            )
            for strategy in sorted({"", *(arc.strategy for arc in networks.arcs)})
        },
        root=root,
        fragments=fragments,
        mappings=compile_mappings(declarations, conditions),
        category_names=list(symbols.categories),
        function_names={number: name for name, number in symbols.functions.items()},
        examples=[example for owner in declarations.with_examples() for example in read_examples(owner)],
        pins=[read_example(node, node) for node in declarations.all("pin")],
        declarations=declarations,
        warnings=report.problems,
    )
    report.raise_errors()
    return grammar


def _check_named_conditions(conditions: Conditions) -> None:
    """They are compiled where they are used, so one that is not used yet would hide its faults."""
    sees = ("sentence", "landmarks", "locator", "head", "path", "chunk", "relation")
    for node in conditions.symbols.macros.values():
        where = conditions.word_context("", *sees) if node.kind == "class" else context("", *sees)
        conditions.compile(node.children[-1], where)


def _root(declarations: Declarations, symbols: Symbols, report: Report) -> int:
    node = declarations.single("root")
    if node is None:
        report.raise_errors()
        raise RhparseError("the grammar has no root. Name the network that spans a sentence: 'root NAME'.")
    if symbols.categories.get(node.name, -1) < symbols.chunk_count:
        networks = list(symbols.categories)[symbols.chunk_count :]
        report.undefined(node.label, "network", networks, "'network NAME { }'")
    return symbols.categories.get(node.name, 0)


def _fragments(declarations: Declarations, symbols: Symbols) -> dict[int, int]:
    node = declarations.single("fragments")
    ranks: dict[int, int] = {}
    for rank, alternatives in enumerate(node.children if node else []):
        for name in alternatives.children:
            for category in symbols.members(name):
                ranks.setdefault(category, rank)
    return ranks
