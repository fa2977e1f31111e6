"""What a sentence teaches the model of fragments: which edges make its best partial parse."""

from collections import Counter
from random import Random

from rhparse.build.log_linear import Event
from rhparse.core.encodings import HEAD, position_of
from rhparse.core.paths import ParsePath
from rhparse.overlay.dependencies import Converter
from rhparse.pipeline.constraints import Dependency
from rhparse.robust.chart import Chart, by_start
from rhparse.robust.edge_model import Feature, by_span, edge_features
from rhparse.robust.rules import RuleReader
from rhparse.robust.selection import cheapest_paths

# About the chance that gluing gives a fragment its right head and relation.
GLUED_RIGHTLY = 0.3
# Between paths that are equally right, the one with fewer fragments wins.
FRAGMENT_COST = 0.2


def fragment_events(
    chart: Chart, wanted: list[Dependency], share: float, random: Random
) -> list[Event[Feature]]:
    """For a share of the spans, the choice among their edges and no fragment at all."""
    spans, reader = by_span(chart), RuleReader(chart.grammar, chart.machine)
    edges = [edge for rivals in spans.values() for edge in rivals]
    converter = Converter(chart.grammar, chart.machine, chart.tools.preferences, None)
    costs = {edge: FRAGMENT_COST - _worth(edge, chart, converter, wanted) for edge in edges}
    (path,) = cheapest_paths(by_start(edges, chart.length), lambda edge: (costs[edge], 0), 1)
    chosen = {(edge.start, edge.end): edge for edge in path}
    events: list[Event[Feature]] = []
    for span, rivals in spans.items():
        if random.random() < share:
            features = {edge: Counter(edge_features(edge, reader)) for edge in rivals}
            if right := chosen.get(span):
                worse = [features[edge] for edge in rivals if costs[edge] > costs[right]]
                events.append((features[right], [{}, *worse]))
            else:
                events.append(({}, list(features.values())))
    return events


def _worth(edge: ParsePath, chart: Chart, converter: Converter, wanted: list[Dependency]) -> float:
    """How many of the wanted dependencies its words can be expected to get."""
    # A mapping may name any word of the sentence, so the root covers them all.
    root = ParsePath()
    root.follow(ParsePath().at(chart.grammar.root, edge.start), edge, HEAD, False)
    root.end = chart.length
    _, heads, relations = converter.convert(root)
    inside = sum(
        heads[word] + 1 == wanted[word].head != 0 and wanted[word].accepts(relations[word])
        for word in range(edge.start, edge.end)
    )
    is_headed_outside = not edge.start < wanted[position_of(edge.content)].head <= edge.end
    return inside + GLUED_RIGHTLY * is_headed_outside
