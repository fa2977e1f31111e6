"""Skipping a search for want of a character never loses a match."""

from random import Random

import pytest
import regex

from rhparse.dsl.needed_characters import needed_characters
from rhparse.dsl.regexes import GuardedPattern
from rhparse.dsl.syntax import Node, Report, Source

ATOMS = [
    *"abK1-,}]é\u212a.^$",
    r"\.",
    r"\d",
    r"\W",
    r"\b",
    r"\p{Lu}",
    r"\x2c",
    "[a-c]",
    "[^a]",
    r"[\].]",
    "[]a]",
]
RARE = [r"\1", "(?i)", "(?#a)", "[[:digit:]]", "{e<=1}", r"\K", "{"]
REPEATS = ["", "", "", "?", "*", "+", "{0}", "{0,2}", "{,2}", "{2}", "{01}", "+?", "*+"]
OPENINGS = ["(", "(?:", "(?=", "(?!", "(?<=", "(?<!"]


def random_pattern(random, depth=2):
    def part():
        if depth and random.random() < 0.3:
            return f"{random.choice(OPENINGS)}{random_pattern(random, depth - 1)})"
        return random.choice(RARE if random.random() < 0.03 else ATOMS)

    branches = [[part() + random.choice(REPEATS) for _ in range(random.randint(1, 3))] for _ in range(2)]
    return "|".join(map("".join, branches[: random.randint(1, 2)]))


@pytest.mark.parametrize("options", ["", "i"])
def test_a_studied_pattern_finds_what_it_did_before(options):
    random = Random(options)
    for _ in range(400):
        body, report = random_pattern(random), Report()
        pattern = GuardedPattern(Node("REGEX", f"/{body}/{options}", [], Source("", []), 1, 1), report)
        if report.problems:
            continue
        plain = regex.compile(body, regex.IGNORECASE if options else 0)
        # It is studied after its first hundred searches.
        for _ in range(300):
            text = "".join(random.choices("abckAK12-,.}] é", k=random.randint(0, 4)))
            assert pattern.is_found_in(text) == bool(plain.search(text)), (body, text)


@pytest.mark.parametrize(
    ("pattern", "set_counts"),
    [(r"^\d+(st|th)$", [2]), ("a?b|c*", [1, 0]), ("(?!a)(?=b)", [1]), (r"(a)\1", [0])],
)
def test_only_what_every_match_has_is_needed(pattern, set_counts):
    assert list(map(len, needed_characters(pattern, 0))) == set_counts
