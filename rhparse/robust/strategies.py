"""Finds the strategies that `--robust` names, and tries them in turn."""

from collections.abc import Callable
from functools import partial

from rhparse.core.paths import ParsePath
from rhparse.robust import (
    backbone,
    bridging,
    chunks,
    fewest_chunks,
    hybrid,
    longest_edge,
    model1,
    model2,
    pacman,
    pcfg,
    retag,
    retry,
    shortest_path,
    stitch,
)
from rhparse.robust.chart import Chart, OutOfSteps, Tools
from rhparse.robust.model import HOW_TO_BUILD, fingerprint
from rhparse.robust.robust_arcs import parse_with_arcs
from rhparse.robust.rules import MAX_GRANDPARENTS
from rhparse.support.errors import RhparseError, suggestion
from rhparse.support.files import log

# Gives up to n trees, the best first, or none if it cannot span the sentence.
Strategy = Callable[[Chart, int], list[ParsePath]]

NONE, LAST_RESORT = "none", "shortest-path"
RULE_BASED: dict[str, Strategy] = {
    # The chunks stand in for the tree inside the engine, and are never shown.
    NONE: chunks.parse,
    "chunks": chunks.parse,
    "retry": retry.parse,
    "longest-edge": longest_edge.parse,
    "fewest-chunks": fewest_chunks.parse,
    LAST_RESORT: shortest_path.parse,
    "bridging": bridging.parse,
    "pacman": pacman.parse,
    "retag": retag.parse,
    "stitch": stitch.parse,
}
TRAINED: dict[str, Strategy] = {
    "model1": model1.parse,
    "model2": model2.parse,
    "backbone": backbone.parse,
    "pcfg": pcfg.parse,
    "hybrid": hybrid.parse,
}
_WITH_GRANDPARENTS: dict[str, Strategy] = {
    f"{name}:{depth}": partial(parse, grandparents=depth)
    for name, parse in (("backbone", backbone.parse), ("pcfg", pcfg.parse), ("hybrid", hybrid.parse))
    for depth in range(MAX_GRANDPARENTS + 1)
}


class Cascade:
    """Strategies named with commas between them. The shortest path, which never fails, comes after them."""

    def __init__(self, names: str, tools: Tools) -> None:
        own = {name: partial(parse_with_arcs, strategy=name) for name in tools.grammar.outlooks if name}
        known: dict[str, Strategy] = {**own, **RULE_BASED, **TRAINED, **_WITH_GRANDPARENTS}
        self._strategies: dict[str, Strategy] = {}
        for name in [*map(str.strip, names.split(",")), LAST_RESORT]:
            if name not in known:
                listed = ", ".join(dict.fromkeys([*RULE_BASED, *TRAINED, *own]))
                advice = suggestion(name, known, f"Use one or more of: {listed}.")
                raise RhparseError(f"unknown robust strategy '{name}'. {advice}")
            if name.partition(":")[0] in TRAINED:
                _check_model(name, tools)
            self._strategies[name] = known[name]

    def parse(self, chart: Chart, n: int) -> tuple[str, list[ParsePath]]:
        """The first strategy that spans the sentence, and its trees. The best does not depend on n."""
        for name, strategy in self._strategies.items():
            if trees := _within_budget(strategy, chart, 1):
                ranked = _within_budget(strategy, chart, n) if n > 1 else []
                return name, trees + [tree for tree in ranked if not tree.is_like(trees[0])][: n - 1]
        raise AssertionError("the chunks always make a path")


def _check_model(name: str, tools: Tools) -> None:
    if tools.models.path is None:
        raise RhparseError(f"--robust {name} needs a model. {HOW_TO_BUILD}")
    if "fingerprint" not in tools.derived:
        tools.derived["fingerprint"] = fingerprint(tools.grammar)
        if tools.derived["fingerprint"] != tools.models.model.fingerprint:
            message = (
                "the model of --robust %s is stale: it works, but without the latest changes to the rules. %s"
            )
            log.warning(message, name, HOW_TO_BUILD)


def _within_budget(strategy: Strategy, chart: Chart, n: int) -> list[ParsePath]:
    chart.steps_left = chart.tools.max_steps
    try:
        return strategy(chart, n)
    except OutOfSteps:
        return []
