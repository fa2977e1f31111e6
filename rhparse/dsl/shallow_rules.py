"""Compiles word categories, sentence boundaries and the layers of shallow rules."""

from attrs import frozen

from rhparse.core.program import NO
from rhparse.core.sieve import Sieve
from rhparse.core.tables import Layer, Mask, PatternRule
from rhparse.dsl.conditions import Conditions
from rhparse.dsl.declarations import Declarations
from rhparse.dsl.patterns import Pattern
from rhparse.dsl.subjects import context
from rhparse.dsl.syntax import Node

# What a sentence rule decides.
JOIN, BREAK, ATTACH = range(3)


@frozen
class ShallowRules:
    # Programs. The first gives a word's category; the others say yes or no of a word.
    word_category: int
    ends_sentence: int
    is_clitic: int
    word_layers: list[Layer]
    chunk_layers: list[Layer]
    # By rule number.
    sources: list[Node]
    sieve: Sieve


def compile_shallow_rules(declarations: Declarations, conditions: Conditions) -> ShallowRules:
    symbols = conditions.symbols
    words = [declared.node for declared in declarations.by_priority("word")]
    word_category = conditions.first_that_holds(
        [(node.children[-1], symbols.categories[node.name]) for node in words],
        0,
        conditions.word_context("a word category", "sentence"),
    )
    conditions.program.answer_by_kind(word_category)
    boundaries = [declared.node for declared in declarations.by_priority("boundary")]
    ends_sentence = conditions.first_that_holds(
        [
            (
                node.get("when").only,
                BREAK if node.find("breaks") else ATTACH if node.find("attaches") else JOIN,
            )
            for node in boundaries
        ],
        JOIN,
        context("a sentence boundary", "sentence", "landmarks"),
    )
    clitics = declarations.single("clitics")
    is_clitic = (
        conditions.optional(clitics, conditions.word_context("'clitics'", "sentence", "landmarks"))
        if clitics
        else NO
    )

    sources: list[Node] = []
    word_layers: list[Layer] = []
    chunk_layers: list[Layer] = []
    members = declarations.by_priority("rule")
    for name, repeats in _layer_order(declarations, conditions).items():
        nodes = [declared.node for declared in members if declared.owner.name == name]
        by_category: list[list[PatternRule]] = [[] for _ in range(symbols.chunk_count)]
        rules, first_words = [], []
        for node in nodes:
            if bool(node.find("chunk")) != bool(nodes[0].find("chunk")):
                message = f"layer '{name}' mixes chunk rules with word rules"
                conditions.report.error(node.label, message, "Move this rule to a layer of its own kind.")
            rule, pattern = _compile_rule(node, len(sources), conditions)
            sources.append(node)
            rules.append(rule)
            first_words += pattern.first_words()
            for category in pattern.first_categories():
                if category < symbols.chunk_count:
                    by_category[category].append(rule)
        if nodes:
            layers = chunk_layers if nodes[0].find("chunk") else word_layers
            layers.append(Layer(name, repeats, rules, by_category, conditions.set_fact("word", first_words)))
    sieve = Sieve(conditions.program, word_layers + chunk_layers, {})
    return ShallowRules(word_category, ends_sentence, is_clitic, word_layers, chunk_layers, sources, sieve)


def _layer_order(declarations: Declarations, conditions: Conditions) -> dict[str, bool]:
    """Whether each layer repeats, in the order in which they run."""
    order: list[str] = []
    for node in declarations.all("layer"):
        before = node.find("before")
        if before and before.name not in order:
            conditions.report.undefined(before.label, "earlier layer", order, "'layer NAME { }'")
        elif node.name not in order:
            order.insert(order.index(before.name) if before else len(order), node.name)
    repeating = {node.name for node in declarations.all("layer") if node.find("repeats")}
    return {name: name in repeating for name in order}


def _compile_rule(node: Node, number: int, conditions: Conditions) -> tuple[PatternRule, Pattern]:
    symbols, report = conditions.symbols, conditions.report
    where = context("a shallow rule", "sentence", "landmarks", "head", "chunk")
    pattern = Pattern(node.get("pattern"), conditions, where)
    if pattern.head_counts() != {1}:
        advice = "Mark one element of each alternative 'as HEAD', without ?, * or +."
        report.error(node.get("pattern"), "every match must have exactly one head", advice)
    rule = PatternRule(number, node.name, pattern.steps, pattern.start)
    rule.condition = conditions.optional(node.find("when"), where)
    rule.offered = bool(node.find("offered"))
    rule.settings = conditions.settings(node, where)
    action = node.get("chunk", "retag", "mark", "cut")
    if action.kind == "chunk":
        rule.category = symbols.categories.get(action.name, -1)
        promoted = (field.bits for field in symbols.fields.values() if field.promoted)
        rule.inherited = Mask(sum(promoted))
        for item in pattern.unlabelled():
            report.error(item, "this part of the chunk has no function", "Add 'as FUNCTION'.")
    elif rule.settings:
        report.error(node.get("settings"), "only a chunk has flags and registers", "Use 'mark FEATURE'.")
    elif action.kind == "retag":
        symbols.check_tag(action.label)
        # The lexicon takes a lemma after a tab.
        rule.tag = "\t".join([action.name, *(lemma.only.text for lemma in action.all("lemma_of"))])
    elif action.kind == "cut":
        rule.cuts = True
    elif rule.offered:
        report.error(node, "a feature cannot be offered", "Remove 'offer'.")
    else:
        rule.facts = symbols.feature_mask([action.label])
    return rule, pattern
