"""Random patterns and revisions on random trees, against code that is too plain to be wrong."""

from itertools import permutations
from random import Random

import pytest
from support import TOY, pipeline_for, write_project

from rhparse.dsl.compiler import compile_revisions
from rhparse.dsl.reader import read_rules
from rhparse.find.given import graph_of
from rhparse.find.query import search_for
from rhparse.trees.revising import revise
from rhparse.trees.tree import Token

RELATIONS = ["obj", "obl", "obl:agent", "det"]
NAMES = "abcd"
# Each with the same in Python, of two words' numbers and the tokens by number.
CONDITIONS = {
    "{}.noun": lambda x, y, t: t[x].xpos == "n",
    'not {} is "o"': lambda x, y, t: t[x].text != "o",
    "{} precedes {}": lambda x, y, t: x < y,
    "distance({}, {}) > 1": lambda x, y, t: abs(x - y) > 1,
    '({}.relation is "obl" or {}.verb)': lambda x, y, t: t[x].deprel == "obl" or t[y].xpos == "v",
    "{}.next.noun": lambda x, y, t: x + 1 in t and t[x + 1].xpos == "n",
    "{}.head == {}": lambda x, y, t: t[x].head == y,
    "{} has obl": lambda x, y, t: any(z.head == x and z.deprel.startswith("obl") for z in t.values()),
}


@pytest.fixture(scope="module")
def toy_pipeline(tmp_path_factory):
    return pipeline_for(write_project(tmp_path_factory.mktemp("toy"), TOY, bare=True))


def random_tree(random, pipeline):
    """Its arcs may cross, and a word may have a second, enhanced head."""
    words = random.choices("novdp", k=random.randint(1, 7))
    order = random.sample(range(1, len(words) + 1), len(words))
    heads = {word: random.choice(order[:n]) if n else 0 for n, word in enumerate(order)}
    tokens = []
    for number, word in enumerate(words, 1):
        relation = random.choice(RELATIONS) if heads[number] else "root"
        others = [f"|{other}:{random.choice(RELATIONS)}" for other in order if other != number]
        deps = f"{heads[number]}:{relation}" + random.choice(["", *others])
        tokens.append(Token(word, 0, 0, word, "X", word.replace("o", "n"), "", heads[number], relation, deps))
    (segment,) = pipeline.segments(" ".join(words), "tokens")
    return tokens, graph_of(tokens, segment, pipeline.stages)


def random_pattern(random, may_be_enhanced):
    """Its text, its names, its links as (prefix, enhanced, labels, head, dependent), and its conditions."""

    def link(prefix, head, dependent):
        labels = random.choice([["_"], ["_"], ["obl"], ["obl:agent"], ["obj", "det"], ["obl", "obl:agent"]])
        return prefix, may_be_enhanced and random.random() < 0.2, labels, head, dependent

    links = [link("", *random.sample(NAMES, 2))]
    links += [link("", *random.sample(NAMES + "_", 2)) for _ in range(random.randint(0, 2))]
    names = list(
        dict.fromkeys(name for *_, head, dependent in links for name in (head, dependent) if name != "_")
    )
    if random.random() < 0.4:
        links.append(link("not ", *random.sample([random.choice(names), random.choice("_x")], 2)))
    if random.random() < 0.4:
        links.append(link("optional ", *random.sample([random.choice(names), "m"], 2)))
    conditions = [
        (random.choice(list(CONDITIONS)), *random.sample(names, 2)) for _ in range(random.randint(0, 2))
    ]
    text = ", ".join(f"{p}{'enhanced ' * e}{'|'.join(labels)}({h}, {d})" for p, e, labels, h, d in links)
    text += " if " * bool(conditions) + " and ".join(form.format(x, y) for form, x, y in conditions)
    return text, names, links, conditions


def nested_loop(tokens, names, links, conditions):
    by_number = dict(enumerate(tokens, 1))

    def has(link, words):
        _, is_enhanced, labels, *ends = link
        for number, token in by_number.items():
            edges = token.deps.split("|") if is_enhanced else [f"{token.head}:{token.deprel}"]
            for head, _, relation in (edge.partition(":") for edge in edges):
                fits = [
                    end == "_" or (word == words[end] if end in words else word not in (0, *words.values()))
                    for end, word in zip(ends, (int(head), number), strict=True)
                ]
                if all(fits) and {"_", relation, relation.partition(":")[0]} & set(labels):
                    return True
        return False

    found = []
    for numbers in permutations(by_number, len(names)):
        words = dict(zip(names, numbers, strict=True))
        if not all(has(link, words) for link in links if not link[0]):
            continue
        if not all(CONDITIONS[form](words[x], words[y], by_number) for form, x, y in conditions):
            continue
        matches = [words]
        for link in (link for link in links if link[0] == "optional "):
            extended = [words | {"m": other} for other in by_number if other not in numbers]
            matches = [match for match in extended if has(link, match)] or [words | {"m": -1}]
        absent = [link for link in links if link[0] == "not "]
        found += [tuple(match.values()) for match in matches if not any(has(link, match) for link in absent)]
    return sorted(found)


def test_find_equals_a_nested_loop(toy_pipeline):
    random = Random(1)
    trees = [random_tree(random, toy_pipeline) for _ in range(60)]
    with_matches = 0
    for _ in range(300):
        text, *pattern = random_pattern(random, may_be_enhanced=True)
        search = search_for(text, toy_pipeline.grammar)
        for tokens, graph in random.sample(trees, 6):
            expected = nested_loop(tokens, *pattern)
            assert graph.find(search) == expected, (text, tokens)
            with_matches += bool(expected)
    assert with_matches > 200


def random_revision(random, number):
    text, names, links, _ = random_pattern(random, may_be_enhanced=False)
    names += ["m"] * any(link[0] == "optional " for link in links)
    actions = []
    for _ in range(random.randint(1, 3)):
        head, dependent = random.sample(names, 2)
        label = random.choice([*RELATIONS, "_"])
        swap = f"swap {label}({head}, {dependent})"
        make = f"make {label}({head}, {dependent})"
        actions.append(random.choice([make, make, swap, f"{swap} taking obl", f"make root(ROOT, {head})"]))
    return f"revise r{number} {{ match {text} {' '.join(actions)} }}\n"


def test_any_list_of_revisions_leaves_a_tree(toy_pipeline):
    random = Random(2)
    text = "".join(random_revision(random, number) for number in range(300))
    revisions = compile_revisions(read_rules("random", text), toy_pipeline.grammar)
    changed = 0
    for _ in range(1000):
        tokens, graph = random_tree(random, toy_pipeline)
        set_by = revise(graph, random.sample(revisions, 12))
        heads, relations = graph.basic.heads, graph.basic.relations
        assert [head == 0 for head in heads] == [relation == "root" for relation in relations]
        assert heads.count(0) == 1
        reached = [0]
        for word in reached:
            reached += [number for number, head in enumerate(heads, 1) if head == word]
        assert len(reached) == len(tokens) + 1
        for number, token in enumerate(tokens, 1):
            assert number in set_by or (token.head, token.deprel) == (
                heads[number - 1],
                relations[number - 1],
            )
        changed += bool(set_by)
    assert changed > 300
