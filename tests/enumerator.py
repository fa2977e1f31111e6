"""Small random grammars, and a brute-force enumerator of their parses that shares no code with the engine.

Every condition is written twice: as rule text, and as a Python function of (path, ref).
"""

from dataclasses import dataclass, field, replace
from random import Random

TAGS = "abc"
# The word "x" is best as `a`, and off-best as `b`.
READINGS = {"a": [("a", 0)], "b": [("b", 0)], "c": [("c", 0)], "x": [("a", 0), ("b", -1)]}
# A run of the word "r" is one chunk, and each cut inside it is offered.
RUN = "r"
NETWORKS = ["K", "L", "M"]
FUNCTIONS = ["F", "G", "JOIN", "INNER"]
PREAMBLE = """
tag a of pa { }  tag b of pb { }  tag c of pc { }
form "a" "x" "r" as a  form "b" "x" as b  form "c" as c
word A = a  word B = b  word C = c
function F  function G  function JOIN conjunct  function INNER content
flag marked promoted  register held
layer runs { chunk A run { match "r"+ as G "r" as HEAD } }
layer cuts { offer cut inside_run { match "r" if next is "r" } }
subcategorised { L B }
root K
fragments { K L M }
"""


@dataclass(frozen=True)
class Node:
    category: str
    start: int
    end: int
    # (position, tag)
    head: tuple | None = None
    content: tuple | None = None
    held: tuple | None = None
    marked: bool = False
    score: int = 0
    children: tuple = ()

    def seen(self, function):
        return any(name == function for name, _ in self.children)

    def distance(self):
        own = sum(abs(child.head[0] - self.head[0]) for _, child in self.children)
        return own + sum(child.distance() for _, child in self.children)

    def shape(self):
        return (self.category, self.start, self.end, [(name, child.shape()) for name, child in self.children])


@dataclass
class Arc:
    label: str
    function: str
    target: str
    condition: tuple | None
    sets: str
    cut: bool


@dataclass
class RandomGrammar:
    # network -> state -> arcs
    networks: dict = field(default_factory=dict)
    # (block type, key) -> tests, each a list of (score, condition)
    blocks: dict = field(default_factory=dict)
    # What the test of a cut gives after a run's first word, and further on.
    verdicts: tuple = (0, 0)

    def text(self):
        clauses = "{} if head == first  {} otherwise".format(*self.verdicts)
        lines = [PREAMBLE, f"block OFFER inside_run {{ test of_cut {{ {clauses} }} }}"]
        for name, states in self.networks.items():
            lines.append(f"network {name} {{")
            for state, arcs in states.items():
                lines.append(f"{'final ' if state in ('after', 'later') else ''}{state}:")
                for arc in arcs:
                    when = f" if {arc.condition[0]}" if arc.condition else ""
                    sets = {"": "", "marked": " set marked", "held": " set held = ref"}[arc.sets]
                    lines.append(
                        f"{arc.label} as {arc.function} -> {arc.target}{when}{sets}{' cut' * arc.cut}"
                    )
            lines.append("}")
        for (kind, key), tests in self.blocks.items():
            for number, clauses in enumerate(tests):
                body = " ".join(f"{score} if {condition[0]}" for score, condition in clauses)
                lines.append(f"block {kind} {key} {{ test t_{kind}_{key}_{number} {{ {body} }} }}")
        return "\n".join(lines)


def tagged(word, tag):
    return word is not None and word[1] == tag


def random_condition(random, sees_length):
    tag, function = random.choice(TAGS), random.choice(FUNCTIONS)
    choices = [
        (f"head.{tag}", lambda path, ref: tagged(path.head, tag)),
        (f"ref.{tag}", lambda path, ref: tagged(ref.head, tag)),
        (f"ref.content.{tag}", lambda path, ref: tagged(ref.content, tag)),
        (f"held.{tag}", lambda path, ref: tagged(path.held, tag)),
        (f"seen {function}", lambda path, ref: path.seen(function)),
        ("marked", lambda path, ref: path.marked),
        ("parent is L", lambda path, ref: path.category == "L"),
    ]
    if sees_length:
        choices += [
            ("length > 1", lambda path, ref: ref.end - ref.start > 1),
            (f"ref has {function}", lambda path, ref: ref.seen(function)),
            (f"ref.held.{tag}", lambda path, ref: tagged(ref.held, tag)),
            ("ref.marked", lambda path, ref: ref.marked),
        ]
    text, holds = random.choice(choices)
    if random.random() < 0.3:
        return f"not {text}", lambda path, ref: not holds(path, ref)
    if random.random() < 0.3:
        other_text, other = random_condition(random, sees_length)
        return f"{text} and {other_text}", lambda path, ref: holds(path, ref) and other(path, ref)
    return text, holds


def random_grammar(seed):
    random, grammar = Random(seed), RandomGrammar()

    def arcs(count, labels, functions, targets):
        return [
            Arc(
                random.choice(labels),
                random.choice(functions),
                random.choice(targets),
                random_condition(random, True) if random.random() < 0.25 else None,
                random.choice(["", "", "marked", "held"]),
                random.random() < 0.1,
            )
            for _ in range(count)
        ]

    words = list(TAGS.upper())
    for index, name in enumerate(NETWORKS):
        # Only later networks can come first, so there is no left recursion.
        leftmost, anything = words + NETWORKS[index + 1 :], words + NETWORKS
        grammar.networks[name] = {
            "start": arcs(3, leftmost, ["HEAD"], ["after", "later"])
            + arcs(1, leftmost, ["F", "G"], ["before"]),
            "before": arcs(2, anything, ["HEAD"], ["after"]) + arcs(1, words, ["F"], ["before"]),
            "after": arcs(3, anything, FUNCTIONS, ["after", "later"]),
            "later": arcs(2, anything, FUNCTIONS, ["after", "later"]),
        }
    keys = {"COORD": NETWORKS, "SUBCAT": [""], "FN": [*FUNCTIONS, "HEAD"], "TAG": words + NETWORKS}
    for kind in ["COORD", "SUBCAT", "FN1", "TAG1", "FN2", "TAG2"] * 2:
        clauses = [(random.choice([-1, 0, 1, 1]), random_condition(random, "2" in kind)) for _ in range(2)]
        grammar.blocks.setdefault((kind, random.choice(keys[kind.strip("12")])), []).append(clauses)
    grammar.verdicts = (random.choice([-1, 0, 1]), random.choice([-1, 0, 1]))
    return grammar


def contexted_score(grammar, path, arc, ref):
    keys = [("FN1", arc.function), ("FN2", arc.function), ("TAG1", arc.label), ("TAG2", arc.label)]
    if arc.function == "JOIN":
        keys.append(("COORD", path.category))
    if arc.label in ("L", "B") and arc.function != "HEAD":
        keys.append(("SUBCAT", ""))
    values = [
        next((score for score, (_, holds) in clauses if holds(path, ref)), 0)
        for key in keys
        for clauses in grammar.blocks.get(key, [])
    ]
    return -1 if -1 in values else max(values, default=0)


def extended(grammar, path, arc, ref):
    is_head, is_content = arc.function == "HEAD", arc.function == "INNER"
    return replace(
        path,
        end=ref.end,
        head=ref.head if is_head else path.head,
        content=ref.content if is_head or is_content else path.content,
        held=ref.head if arc.sets == "held" else path.held,
        marked=path.marked or arc.sets == "marked" or ((is_head or is_content) and ref.marked),
        score=path.score + ref.score + contexted_score(grammar, path, arc, ref),
        children=(*path.children, (arc.function, ref)),
    )


def parts_of_run(grammar, words, start):
    """The whole run and its left halves if it begins here, and otherwise the right half of a cut here."""
    first = start - next((n for n in range(start) if words[start - 1 - n] != RUN), start)
    end = next((n for n in range(start, len(words)) if words[n] != RUN), len(words))

    def verdict(cut):
        return grammar.verdicts[cut > first + 1]

    def chunk(stop, score):
        leaves = [Node("A", n, n + 1, (n, "a"), (n, "a")) for n in range(start, stop)]
        children = (*(("G", leaf) for leaf in leaves[:-1]), ("HEAD", leaves[-1])) if leaves[1:] else ()
        return replace(leaves[-1], start=start, score=score, children=children)

    if start > first:
        return [chunk(end, 0)] if verdict(start) >= 0 else []
    halves = [chunk(cut, verdict(cut) or -1) for cut in range(start + 1, end) if verdict(cut) >= 0]
    return [chunk(end, 0), *halves]


class TooAmbiguousError(Exception):
    pass


def constituents(grammar, words, category, start, fuel):
    """Every constituent of a category that begins at a position, with nothing pruned, merged or cached."""
    if next(fuel, None) is None:
        raise TooAmbiguousError
    if start == len(words):
        return []
    if category not in NETWORKS and words[start] == RUN:
        return parts_of_run(grammar, words, start) if category == "A" else []
    if category not in NETWORKS:
        return [
            Node(category, start, start + 1, (start, tag), (start, tag), score=score)
            for tag, score in READINGS[words[start]]
            if tag == category.lower()
        ]

    def walk(path, state):
        if state in ("after", "later"):
            yield path
        for arc in grammar.networks[category][state]:
            refs = constituents(grammar, words, arc.label, path.end, fuel)
            refs = [ref for ref in refs if not arc.condition or arc.condition[1](path, ref)]
            for ref in refs:
                yield from walk(extended(grammar, path, arc, ref), arc.target)
            if refs and arc.cut:
                return

    return list(walk(Node(category, start, start), "start"))


def all_parses(grammar, words):
    """The full parses, or None if there are too many paths to list quickly."""
    try:
        found = constituents(grammar, words, "K", 0, iter(range(3000)))
    except TooAmbiguousError:
        return None
    return [node for node in found if node.end == len(words)]
