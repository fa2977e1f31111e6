"""The revisions that give a sentence a wanted dependency, whatever the grammar makes of it."""

from collections.abc import Iterator

from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.columns import Columns
from rhparse.pipeline.constraints import ANY_RELATION, Dependency
from rhparse.training.suggestion import ladders
from rhparse.training.suggestion.facts import Fact, Kind, WordFacts
from rhparse.training.suggestion.ladders import Role
from rhparse.training.suggestion.repairs import Repair
from rhparse.training.suggestion.routes import ANY, HEAD, WORD, Route, order, within
from rhparse.training.suggestion.samples import base

UNSPECIFIED = "dep"
# In UD a word with one of these relations has next to no dependents, and a modifier no function words.
CHILDLESS = ("aux", "case", "cc", "cop", "det", "fixed", "flat", "mark", "punct")
MODIFIERS, OF_THE_WHOLE_PHRASE = ("amod", "compound", "nummod"), ("case", "det")
PHRASE_MARKERS = ("case", "mark")


def revisions_giving(parse: Analysis, wanted: Dependency, words: WordFacts, former_root: str) -> list[Repair]:
    """`former_root` is the relation for the present root, if another word is to take its place."""
    tree = parse.revised
    relation = UNSPECIFIED if wanted.relation == ANY_RELATION else wanted.relation
    above_head, above_word = _ancestors(tree, wanted.head), _ancestors(tree, wanted.dependent)
    if not wanted.head:
        path, relation = above_word, former_root
        route = Route(len(path) - 1, is_swap=True)
    elif wanted.dependent in above_head:
        path = above_head[: above_head.index(wanted.dependent) + 1]
        route = Route(len(path) - 1, is_swap=True)
    else:
        top = next(word for word in above_word if word in above_head)
        ups, downs = above_word.index(top), above_head.index(top)
        path, route = above_word[: ups + 1] + above_head[:downs][::-1], Route(ups, downs)
    if len(path) < 2:
        return []
    keeps_label = (
        route.names[-1] != HEAD and not route.is_swap and wanted.accepts(tree.relations[wanted.dependent - 1])
    )
    if keeps_label:
        relation = base(tree.relations[wanted.dependent - 1])
    taking = _taken_along(relation) if route.is_swap else ()
    return [
        Repair(reach, (route.revision(relation, facts, taking, keeps_label),))
        for reach, facts in _rungs(tree, route, path, words)
    ]


def _ancestors(tree: Columns, word: int) -> list[int]:
    """From the word itself up to the root."""
    path = []
    while word > 0:
        path.append(word)
        word = tree.heads[word - 1]
    return path


def _taken_along(relation: str) -> tuple[str, ...]:
    return (
        (ANY,) if base(relation) in CHILDLESS else OF_THE_WHOLE_PHRASE if base(relation) in MODIFIERS else ()
    )


def _rungs(tree: Columns, route: Route, path: list[int], words: WordFacts) -> Iterator[ladders.Rung]:
    at = dict(zip(route.names, path, strict=True))
    target = route.names[-1]
    fixed = [Fact(Kind.RELATION, (base(tree.relations[at[lower] - 1]),), lower) for _, lower in route.links]
    if not tree.heads[at[target] - 1] and route.is_swap:
        fixed.append(Fact(Kind.RELATION, (tree.relations[at[target] - 1],), target))
    markers = [
        Fact(Kind.FUNCTION_WORD, (reading.key,), WORD, relation)
        for reading, head, relation in zip(tree.readings, tree.heads, map(base, tree.relations), strict=True)
        if head == at[WORD] and relation in PHRASE_MARKERS
    ]
    fixed += [*markers[:1], order(*sorted((WORD, target), key=at.__getitem__))]
    distance = abs(at[WORD] - at[target])
    context = [within(distance, WORD, target)]
    for name in (WORD, target):
        context += ladders.spelt(ladders.neighbours(tree.readings, at[name] - 1, name))
    roles = (Role(name, tree.readings[at[name] - 1]) for name in (WORD, target))
    return ladders.between(words, next(roles), next(roles), fixed, context)
