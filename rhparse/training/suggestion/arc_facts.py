"""The facts that hold of an arc, from which suggested tests and labels are made."""

from rhparse.core.encodings import HEAD, best_word, position_of
from rhparse.core.paths import ParsePath
from rhparse.core.scene import Scene
from rhparse.dsl.compiler import Grammar
from rhparse.training.suggestion.facts import Fact, WordFacts, lemma_of, other, spelling_of, tag_of

LONG_PHRASE = 6
DISTANCES = (1, 4, 9)


def category_of(grammar: Grammar, ref: ParsePath) -> Fact:
    name = grammar.category_names[ref.category]
    return other(f"category is {name}")


def parent_of(grammar: Grammar, path: ParsePath) -> Fact:
    name = grammar.category_names[path.category]
    return other(f"parent is {name}")


def arc_facts(
    grammar: Grammar, words: WordFacts, scene: Scene, path: ParsePath, ref: ParsePath
) -> list[Fact]:
    facts = [category_of(grammar, ref), parent_of(grammar, path)]
    for subject, word in (("head", path.head), ("ref", ref.head), ("ref.content", ref.content)):
        if word >= 0 and (subject != "ref.content" or word != ref.head):
            facts += [fact.about(subject) for fact in words.of(scene.reading(word))]
    for subject, position in (("previous", ref.start - 1), ("first", ref.start), ("next", ref.end)):
        if not 0 <= position < scene.length:
            facts.append(other(f"not {subject} exists"))
        elif position != position_of(ref.head):
            reading = scene.reading(best_word(position))
            marks = [] if reading.key.isalnum() else [spelling_of(reading)]
            facts += [fact.about(subject) for fact in (tag_of(reading), *words.parts(reading), *marks)]
    for name, number in grammar.symbols.functions.items():
        if number != HEAD and path.load(number, 1):
            facts.append(other(f"seen {name}"))
        if number != HEAD and ref.load(number, 1):
            facts.append(other(f"ref has {name}"))
    if ref.end - ref.start == 1:
        facts.append(other("length < 2"))
    elif ref.end - ref.start > LONG_PHRASE:
        facts.append(other(f"length > {LONG_PHRASE}"))
    return facts + (_from_the_head(grammar, scene, path, ref) if path.head >= 0 else [])


def _from_the_head(grammar: Grammar, scene: Scene, path: ParsePath, ref: ParsePath) -> list[Fact]:
    distance = ref.start - position_of(path.head)
    facts = [other(f"distance(head, first) > {bound}") for bound in DISTANCES if distance > bound]
    if distance == 1:
        facts.append(other("head.next == first"))
    elif distance < 0:
        facts.append(other("ref precedes head"))
    (lemma,) = lemma_of(scene.reading(ref.head)).values
    for name, members in zip(grammar.symbols.lists, scene.reading(path.head).lists, strict=True):
        if lemma in members:
            facts.append(other(f"ref in head.{name}"))
    return facts
