"""Selection of a path, on charts that are built by hand."""

from itertools import product
from math import exp, log
from random import Random
from types import SimpleNamespace

import pytest

from rhparse.core.paths import ParsePath
from rhparse.robust import edge_model, fewest_chunks, longest_edge, model1, model2, shortest_path
from rhparse.robust.chart import by_start


def chart_of(words, phrases, totals=None):
    """Edges are given by name as (start, end). A tree is the names along its path."""
    names = {}
    for name, (start, end) in (words | phrases).items():
        edge = ParsePath().at(0, start)
        edge.end, edge.total = end, (totals or {}).get(name, 1)
        names[edge] = name
    length = max(edge.end for edge in names)
    return SimpleNamespace(
        names=names,
        length=length,
        edges=by_start(list(names), length),
        is_phrase=lambda edge: names[edge] in phrases,
        glue=lambda path: "".join(names[edge] for edge in path),
        spend=lambda steps: None,
        grammar=None,
        machine=None,
        tools=SimpleNamespace(models=SimpleNamespace(model=SimpleNamespace(fragments="scored by the test"))),
    )


WORDS = {"a": (0, 1), "b": (1, 2), "c": (2, 3), "d": (3, 4)}
# Figure 2 of Zhang, Kordoni and Fitzgerald (2007).
FIGURE_2 = {"e": (0, 2), "f": (0, 2), "g": (2, 4), "h": (0, 3)}


def test_shortest_paths_of_figure_2():
    ranked = shortest_path.parse(chart_of(WORDS, FIGURE_2), 20)
    # The lengths are 2 and 2, then 3, then 5 three times, then 8.
    assert [set(ranked[:2]), ranked[2], set(ranked[3:6]), ranked[6:]] == [
        {"eg", "fg"},
        "hd",
        {"abg", "ecd", "fcd"},
        ["abcd"],
    ]


def test_the_longest_edge_is_taken_though_its_path_is_not_the_shortest():
    assert longest_edge.parse(chart_of(WORDS, FIGURE_2), 1) == ["hd"]


def test_no_number_of_shorter_edges_outweighs_the_longest():
    words = {str(n): (n, n + 1) for n in range(8)}
    pairs = {name: (2 * n, 2 * n + 2) for n, name in enumerate("wxyz")}
    assert longest_edge.parse(chart_of(words, pairs | {"L": (1, 4)}), 1) == ["0Lyz"]


def test_fewest_chunks_counts_edges_before_it_weighs_them():
    chart = chart_of({"a": (0, 2), "b": (2, 4)}, {"x": (0, 1), "y": (1, 3), "z": (3, 4)})
    assert (fewest_chunks.parse(chart, 1), shortest_path.parse(chart, 1)) == (["ab"], ["xyz"])
    assert fewest_chunks.parse(chart_of(WORDS, FIGURE_2), 3)[2] == "hd"


@pytest.fixture
def scored(monkeypatch):
    def score(chart, scores):
        monkeypatch.setattr(edge_model.EdgeScorer, "score", lambda _, edge: scores[chart.names[edge]])
        return chart

    return score


def test_model_1_ignores_the_segmentation_and_model_2_does_not(scored):
    # P(e) = 3/5 and P(g) = 1/2, against P(h) = 3/4 and P(d) = 1/2.
    # But 2 x 5 of the 20 partial parses are cut as e and g are, and only one as h and d are.
    odds = dict.fromkeys("abcdfg", 0) | dict.fromkeys("eh", log(3))
    chart = scored(chart_of(WORDS, FIGURE_2, {"g": 5}), odds)
    assert model1.parse(chart, 1) == ["hd"]
    assert model2.parse(chart, 3) == ["eg", "fg", "abg"]


@pytest.mark.parametrize("model", [model1, model2])
def test_an_edge_without_rivals_is_not_certain(scored, model):
    odds = dict.fromkeys("abcd", 1) | {"x": -3, "y": 3}
    assert model.parse(scored(chart_of(WORDS, {"x": (0, 4), "y": (0, 2)}), odds), 1) == ["ycd"]


@pytest.mark.parametrize("seed", range(20))
def test_n_best_paths_match_enumeration(scored, seed):
    random = Random(seed)
    phrases = {name: tuple(sorted(random.sample(range(5), 2))) for name in "efghijk"}
    spans, scores = WORDS | phrases, {name: random.uniform(-2, 2) for name in "abcdefghijk"}
    chart = scored(chart_of(WORDS, phrases), scores)

    def probability(path):
        result = 1
        for name in path:
            rivals = sum(exp(scores[rival]) for rival in spans if spans[rival] == spans[name])
            result *= exp(scores[name]) / (1 + rivals)
        return result

    paths = [
        "".join(path)
        for size in range(1, 5)
        for path in product(spans, repeat=size)
        if [0, *(spans[name][1] for name in path)] == [*(spans[name][0] for name in path), 4]
    ]
    best = sorted(map(probability, paths), reverse=True)[:6]
    assert list(map(probability, model1.parse(chart, 6))) == pytest.approx(best)
