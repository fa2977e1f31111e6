"""Compiles the declarations of all rule files into one grammar."""

from collections.abc import Callable, Sequence

from attrs import Factory, evolve, frozen

from rhparse.core.outlooks import Outlooks
from rhparse.core.program import Program
from rhparse.core.searches import Search
from rhparse.core.tables import Callback
from rhparse.dsl.blocks import Blocks
from rhparse.dsl.checks import check_networks
from rhparse.dsl.choices import ChoiceTests, compile_choices
from rhparse.dsl.conditions import Conditions
from rhparse.dsl.declarations import Declarations
from rhparse.dsl.dependency_patterns import UNIVERSAL_RELATIONS, PatternCompiler, in_search
from rhparse.dsl.derivations import Derivations, compile_derivations
from rhparse.dsl.examples import Example, read_example, read_examples
from rhparse.dsl.lexical import LexicalRules, compile_lexical_rules
from rhparse.dsl.liveness import first_chunks, mark_live_memory
from rhparse.dsl.locator_rules import LocatorRules, compile_locator_rules
from rhparse.dsl.mappings import Mappings, compile_mappings
from rhparse.dsl.networks import NetworkCompiler, Networks
from rhparse.dsl.pattern_conditions import Vocabulary
from rhparse.dsl.revisions import Revision, compile_revision, made_relations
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
    # In the order in which they run.
    revisions: list[Revision]
    patterns: dict[str, Search]
    vocabulary: Vocabulary
    choices: ChoiceTests
    category_names: list[str]
    function_names: dict[int, str]
    examples: list[Example]
    pins: list[Example]
    declarations: Declarations
    warnings: list[Problem]
    # The patterns that have been searched for, by their text.
    searches: dict[str, Search] = Factory(dict)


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
    tokens = compile_token_rules(declarations, report)
    mappings = compile_mappings(declarations, conditions)
    vocabulary = _vocabulary(declarations, symbols, mappings, tokens)
    patterns = {
        name: PatternCompiler(vocabulary, in_search(), report).compile(
            node.get("search"), f"pattern '{name}'"
        )
        for name, node in vocabulary.patterns.items()
    }
    grammar = Grammar(
        symbols=symbols,
        program=conditions.program,
        tokens=tokens,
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
        mappings=mappings,
        revisions=[compile_revision(node, vocabulary, report) for node in declarations.all("revision")],
        patterns=patterns,
        vocabulary=vocabulary,
        choices=compile_choices(declarations, symbols, blocks, report),
        category_names=list(symbols.categories),
        function_names={number: name for name, number in symbols.functions.items()},
        examples=[example for owner in declarations.with_examples() for example in read_examples(owner)],
        pins=[read_example(node, node) for node in declarations.all("pin")],
        declarations=declarations,
        warnings=report.problems,
    )
    report.raise_errors()
    return grammar


def compile_revisions(nodes: list[Node], grammar: Grammar) -> list[Revision]:
    """Further revisions, for sentences that the grammar has parsed already. The grammar is not changed."""
    report = Report()
    nodes = [node for node in nodes if node.kind == "revision"]
    made = {relation.partition(":")[0] for relation in made_relations(nodes)}
    vocabulary = evolve(grammar.vocabulary, relations=grammar.vocabulary.relations | made)
    revisions = [compile_revision(node, vocabulary, report) for node in nodes]
    report.raise_errors()
    return revisions


def compile_search(node: Node, grammar: Grammar) -> Search:
    """A `search` node, which is a pattern on its own."""
    report = Report()
    search = PatternCompiler(grammar.vocabulary, in_search(), report).compile(node, "the pattern")
    report.raise_errors()
    return search


def _vocabulary(
    declarations: Declarations, symbols: Symbols, mappings: Mappings, tokens: TokenRules
) -> Vocabulary:
    own = [*mappings.relation_names, *made_relations(declarations.all("revision"))]
    relations = UNIVERSAL_RELATIONS | {relation.partition(":")[0] for relation in own}
    patterns = {node.name: node for node in declarations.all("named_pattern")}
    return Vocabulary(symbols, relations, tokens.normalise, patterns)


def _check_named_conditions(conditions: Conditions) -> None:
    """They are compiled where they are used, so one that is not used yet would hide its faults."""
    sees = ("sentence", "landmarks", "locator", "head", "path", "chunk", "relation", "tree_facts")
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
