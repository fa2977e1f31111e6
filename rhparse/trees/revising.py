"""Applies revisions to a sentence's dependencies, which stay a tree."""

from collections.abc import Callable, Iterable

from rhparse.core.searches import ABOVE_ROOT, MISSING
from rhparse.dsl.revisions import Change, Revision
from rhparse.trees.matching import Found, WordGraph

# Whether a word may be given this head and relation.
Permission = Callable[[int, int, str], bool]


def revise(
    graph: WordGraph, revisions: Iterable[Revision], permits: Permission | None = None
) -> dict[int, str]:
    """Give the graph its revised tree. Returns, for each word that changed, the last revision to change it.

    The lists that the graph had are left as they were.
    """
    set_by: dict[int, str] = {}
    for revision in revisions:
        matches = graph.find(revision.search)
        if not matches:
            continue
        # Where matches compete for a word, it attaches low.
        matches.sort(key=lambda found: _distance(revision, found))
        settled: set[int] = set()
        for found in matches:
            targets = {found[change.dependent - 1] for change in revision.changes} - {MISSING}
            if targets & settled or (settled and not graph.still_matches(revision.search, found)):
                continue
            heads, relations = graph.basic.heads[:], graph.basic.relations[:]
            if not all(_apply(change, (ABOVE_ROOT, *found), heads, relations) for change in revision.changes):
                continue
            changed = [
                word
                for word, (head, relation) in enumerate(zip(heads, relations, strict=True), 1)
                if head != graph.basic.heads[word - 1] or relation != graph.basic.relations[word - 1]
            ]
            if permits and not all(permits(word, heads[word - 1], relations[word - 1]) for word in changed):
                continue
            if _is_still_a_tree(heads, relations, changed):
                graph.set_tree(heads, relations)
                settled |= targets
                # A mark counts even if it stays, or else the rules for punctuation would move it.
                marks = [word for word in targets if relations[word - 1] == "punct"]
                set_by.update(dict.fromkeys(changed + marks, revision.name))
    return set_by


def _distance(revision: Revision, found: Found) -> int:
    words = (ABOVE_ROOT, *found)
    pairs = ((words[change.head], words[change.dependent]) for change in revision.changes)
    return sum(abs(head - dependent) for head, dependent in pairs if min(head, dependent) > ABOVE_ROOT)


def _apply(change: Change, words: tuple[int, ...], heads: list[int], relations: list[str]) -> bool:
    """False if the change cannot be made. One that names a missing optional word is left out."""
    head, dependent = words[change.head], words[change.dependent]
    if MISSING in (head, dependent):
        return True
    relation = change.relation or relations[dependent - 1]
    if change.is_swap:
        if heads[head - 1] != dependent:
            return False
        relation = change.relation or relations[head - 1]
        heads[head - 1], relations[head - 1] = heads[dependent - 1], relations[dependent - 1]
        for position in range(len(heads)):
            if heads[position] == dependent and change.taken and change.taken.accepts(relations[position]):
                heads[position] = head
    heads[dependent - 1], relations[dependent - 1] = head, relation
    return True


def _is_still_a_tree(heads: list[int], relations: list[str], changed: list[int]) -> bool:
    """Any new cycle passes through a changed word."""
    if heads.count(ABOVE_ROOT) != 1:
        return False
    for word in changed:
        if (heads[word - 1] == ABOVE_ROOT) != (relations[word - 1] == "root"):
            return False
        ancestor = word
        for _ in heads:
            ancestor = heads[ancestor - 1]
            if ancestor == ABOVE_ROOT:
                break
        else:
            return False
    return True
