"""Finds the facts about single words whose absence, or presence, made a test score an arc wrongly."""

from collections.abc import Iterator
from functools import lru_cache

from rhparse.core.encodings import NO_WORD
from rhparse.core.scene import Reading
from rhparse.dsl.blocks import Test
from rhparse.training.arcs import ScoredArc
from rhparse.training.suggestion.facts import WordFacts
from rhparse.training.suggestion.proposals import Entry, below


def entries_moving(arc: ScoredArc, direction: int, words: WordFacts) -> Iterator[Entry]:
    """Each change to one word's entry that would move the arc's score up (+1) or down (-1)."""
    grammar, scene = arc.analysis.grammar, arc.analysis.pieces[0].scene
    child, head = arc.step.child(), arc.step.previous.head if arc.step.previous else NO_WORD
    features = sorted({name for test in arc.tests for name in _names_in(test)} & words.lexical)
    for word in sorted({head, child.head, child.content} - {NO_WORD}):
        reading = scene.reading(word)
        tag = grammar.lexical.tags[reading.tag]
        if tag.is_closed:
            continue
        facts, changes = int.from_bytes(reading.facts, "little"), []
        for name in features:
            bit = 1 << grammar.symbols.features[name]
            changes.append((name, "", bool(facts & bit), facts ^ bit, reading.lists))
        for name, number in grammar.symbols.lists.items() if word == head != child.head else ():
            item, lists = scene.reading(child.head).key, list(reading.lists)
            lists[number] ^= {item}
            changes.append((name, item, item in reading.lists[number], facts, tuple(lists)))
        for name, item, is_removal, new_facts, new_lists in changes:
            as_bytes = new_facts.to_bytes(len(reading.facts), "little")
            scene.readings[word] = Reading(
                reading.text, reading.tag, reading.lemma, as_bytes, new_lists, bytearray()
            )
            values = [value for _, value in arc.fired()]
            scene.readings[word] = reading
            if (min(values, default=0) - arc.step.context_score) * direction > 0:
                yield Entry(tag.parts[0], (reading.key,), name, item, is_removal)


@lru_cache(maxsize=4096)
def _names_in(test: Test) -> frozenset[str]:
    return frozenset(node.text for clause in test.node.all("clause") for node in below(clause))
