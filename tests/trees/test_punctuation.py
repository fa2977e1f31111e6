"""Marks on finished trees."""

from random import Random

import pytest
from support import analyse, dependencies

from rhparse.core.scene import Reading
from rhparse.trees.punctuation import Punctuator

MARKS = ["(", ")", '"', ",", "."]


def attached(words, heads, relations):
    readings = [Reading(word, word, word, b"", (), bytearray()) for word in words]
    Punctuator(heads, relations, frozenset({"."})).attach(readings, {"(": ")", '"': '"'}, set(), {})
    return heads


def random_tree(random, crossing):
    words = random.choices(["w", "w", "w", "w", *MARKS], k=random.randint(2, 14))
    words[random.randrange(len(words))] = "w"
    heads = dict.fromkeys(range(len(words)))

    def build(positions, head):
        while positions:
            size = len(positions) if head < 0 else random.randint(1, len(positions))
            unit, positions = positions[:size], positions[size:]
            at = random.randrange(size)
            heads[unit[at]] = head
            build(unit[:at], unit[at])
            build(unit[at + 1 :], unit[at])

    positions = [n for n, word in enumerate(words) if word == "w"]
    build(random.sample(positions, len(positions)) if crossing else positions, -1)
    relations = [random.choice(["conj", "nmod"]) if word == "w" else "punct" for word in words]
    return words, [random.choice(positions) if head is None else head for head in heads.values()], relations


def is_below(heads, word, above):
    while word >= 0 and word != above:
        word = heads[word]
    return word == above


def gap(heads, word):
    """The words under an arc that its head does not dominate."""
    low, high = sorted((word, heads[word]))
    return [n for n in range(low + 1, high) if not is_below(heads, n, heads[word])] if low >= 0 else []


@pytest.mark.parametrize("crossing", [False, True])
def test_no_mark_crosses_an_arc_or_makes_one_cross(crossing):
    random = Random(0)
    for _ in range(3000):
        words, before, relations = random_tree(random, crossing)
        heads = attached(words, before[:], relations)
        for n, word in enumerate(words):
            if word == "w":
                assert heads[n] == before[n]
                # A mark may lie in a gap only with the word that it hangs from.
                inside = gap(heads, n)
                assert all(heads[mark] in inside for mark in inside if words[mark] != "w"), (words, heads)
            else:
                assert words[heads[n]] == "w"
                assert not gap(heads, n), (words, heads)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("We packed tents, maps and stoves.", {"punct(maps, ,)", "punct(packed, .)"}),
        ("When it rained, we left.", {"punct(rained, ,)"}),
        ("The old bridge (a ruin of stone) fell.", {"punct(ruin, ()", "punct(ruin, ))"}),
    ],
)
def test_marks_follow_the_rules_of_ud(pipeline, text, wanted):
    assert wanted <= dependencies(analyse(pipeline, text, "text"))


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("She studied law . [ 4 ]", "punct(studied, .)"),
        ("We loved it ! :)", "punct(loved, !)"),
        ("She left ( it was late . ) and slept", "punct(late, .)"),
    ],
)
def test_a_stop_ends_what_stands_before_it(pipeline, text, wanted):
    assert wanted in dependencies(analyse(pipeline, text, "tokens"))


def test_a_pinned_mark_stays_where_it_is_pinned(toy):
    rules = 'tag s of stop { }  form "." as s  word S0 = stop  function END  relation END { "punct" }'
    rules += " extend network S { object: S0 as END -> end }  punctuation { }"
    assert "punct(v, .)" in dependencies(analyse(toy(rules), "n v d N ."))
    pinned = analyse(toy(rules + ' pin tokens "n v d N ." has punct(N, .)'), "n v d N .")
    assert ("punct(N, .)" in dependencies(pinned), pinned.status) == (True, "full")
