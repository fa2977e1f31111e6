"""What the strategies with context-free rules share: a model's rules, and a forest over some edges."""

from collections import Counter
from collections.abc import Callable, Iterable
from math import log

from rhparse.core.paths import ParsePath
from rhparse.dsl.compiler import Grammar
from rhparse.overlay.pruning import best_first
from rhparse.robust.chart import Chart
from rhparse.robust.forest import Cfg, Cky, ForestNode
from rhparse.robust.model import RuleTable
from rhparse.robust.rules import Ancestors, CfgRule, RuleReader, category_of
from rhparse.robust.unpacking import Ancestry, Derivation, Unpacker


def log_probabilities(counts: RuleTable, grandparents: int) -> RuleTable:
    """Maximum likelihood, with no smoothing."""
    rules: Counter[tuple[CfgRule, Ancestors]] = Counter()
    states: Counter[object] = Counter()
    for (rule, ancestors), count in counts.items():
        rules[rule, ancestors[:grandparents]] += int(count)
        states[rule.state, ancestors[:grandparents]] += int(count)
    return {(rule, above): log(count / states[rule.state, above]) for (rule, above), count in rules.items()}


def cfg_of(counts: RuleTable, grammar: Grammar, min_count: int) -> Cfg:
    totals: Counter[CfgRule] = Counter()
    for (rule, _), count in counts.items():
        totals[rule] += int(count)
    return Cfg(rule for rule, count in totals.most_common() if count >= min_count and _fits(rule, grammar))


def _fits(rule: CfgRule, grammar: Grammar) -> bool:
    """The model may be older than the grammar. Whatever it holds, a phrase gets exactly one head."""
    symbols = grammar.symbols
    if symbols.categories.get(rule.category, -1) < symbols.chunk_count or (rule.has_head and not rule.after):
        return False
    if not rule.child:
        return rule.has_head
    is_known = category_of(rule.child) in symbols.categories and rule.function in symbols.functions
    return is_known and not (rule.has_head and rule.function == "HEAD")


def build_forest(chart: Chart, cfg: Cfg, edges: Iterable[ParsePath], reader: RuleReader) -> ForestNode | None:
    """Where the model cannot tell edges apart, the one that the preferences favour comes first."""
    leaves: dict[tuple[int, int], dict[str, list[ParsePath]]] = {}
    for edge in edges:
        leaves.setdefault((edge.start, edge.end), {}).setdefault(reader.symbol(edge), []).append(edge)
    for cell in leaves.values():
        cell.update({symbol: best_first(rivals) for symbol, rivals in cell.items() if len(rivals) > 1})
    cky = Cky(cfg, chart.steps_left)
    root = cky.parse(leaves, chart.length, chart.grammar.category_names[chart.grammar.root])
    chart.spend(cky.steps)
    return root


def unpack(
    chart: Chart,
    root: ForestNode,
    top: Ancestry,
    weigh_leaf: Callable[[ParsePath, Ancestors], float],
    n: int,
) -> list[Derivation | ParsePath]:
    unpacker = Unpacker(weigh_leaf, chart.steps_left)
    try:
        return [derivation for _, derivation in unpacker.n_best(root, top, n)]
    finally:
        chart.spend(unpacker.steps)
