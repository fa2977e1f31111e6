"""What one sentence says about which arcs should score more or less, and which words lack what."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from attrs import Factory, define, frozen

from rhparse.core.encodings import HEAD, MAX_TOKENS, best_word, position_of
from rhparse.core.paths import ParsePath
from rhparse.core.scene import Reading
from rhparse.dsl.blocks import DEPENDENT, Test
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.examples import quoted
from rhparse.dsl.symbols import BUILT_IN_FEATURES
from rhparse.dsl.syntax import Node
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints, Dependency
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.arcs import ScoredArc, differing_arcs, scored_arcs
from rhparse.training.corpus import Item
from rhparse.training.suggestion.facts import Facts, depends_on_length

# One test moves one arc by a point, or by two if it turns +1 into -1.
WITHIN_REACH = 1
MAX_REPAIRS = 6
# What a rule risks by applying to a right arc that has no known rival.
BACKGROUND_RISK = 0.15


@frozen
class Instance:
    """An arc, and the dependencies to be won (or lost, if negative) by giving it `score`."""

    function: str
    score: int
    gain: float
    facts: list[str]
    # The test whose -1 stands in the way, if the score can only come as an exception to it.
    overruled: str = ""


@frozen
class Labelled:
    """A dependent that has its right head, with the relation that it has and the one that it should have."""

    function: str
    found: str
    wanted: str
    facts: list[str]


@define
class Observations:
    instances: list[Instance] = Factory(list)
    labels: list[Labelled] = Factory(list)
    # (lemma, the text of an entry, its gain)
    entries: list[tuple[str, str, float]] = Factory(list)
    # The best tag of each word, and the lemmas and words that occur.
    tags: list[str] = Factory(list)
    vocabulary: set[str] = Factory(set)
    correct: int = 0


def observe(pipeline: Pipeline, item: Item) -> Observations:
    best = pipeline.analyse(item.segment)
    found = Observations(correct=item.correct(best))
    if len(item.segment.words) > MAX_TOKENS:
        return found
    scene, grammar = best.pieces[0].scene, pipeline.grammar
    found.tags = [scene.reading(best_word(position)).tag for position in range(scene.length)]
    found.vocabulary = {
        text for each in filter(None, scene.readings) for text in (each.key, each.text.lower())
    }
    found.labels = list(_labels(best, best.roots[0], item.gold or [], _facts(pipeline)))
    if best.status != FULL:
        return found
    # By arc and proposed score: the arc, and the largest stake that any rival gives it.
    stakes: dict[tuple[tuple[int, ...], int], tuple[ScoredArc, float]] = {}
    for rival in _rivals(pipeline, item, best):
        gain = item.correct(rival) - found.correct
        if gain == 0 or best.score - rival.score > WITHIN_REACH:
            continue
        # At a point's distance a rule only makes a tie, which may go either way.
        weight = gain if rival.score == best.score else gain / 2
        for arcs, towards_rival in zip(differing_arcs(best, rival), (-1, 1), strict=True):
            for arc, score in product(arcs, (-1, 1)):
                # A rule that moves the arcs of both parses alike gains nothing, so the other way counts too.
                stake = weight if score == towards_rival else min(0, -weight)
                can_move = arc.step.context_score != score
                if can_move and abs(stake) > abs(stakes.get((arc.key, score), (arc, 0))[1]):
                    stakes[arc.key, score] = (arc, stake)
                if gain > 0 and score == towards_rival:
                    found.entries += [(lemma, text, weight) for lemma, text in _entries(arc, score, grammar)]
    for arc in scored_arcs(best):
        if arc.step.context_score >= 0:
            stakes.setdefault((arc.key, -1), (arc, -BACKGROUND_RISK))
    facts = _facts(pipeline)
    for (_, score), (arc, stake) in stakes.items():
        function = grammar.function_names[arc.step.function]
        described = facts.of(scene, arc.step.previous or arc.parent, arc.step.child())
        blocking = [test for test, value in arc.fired() if value < 0] if arc.step.context_score < 0 else []
        if len(blocking) == 1 and blocking[0].callback is None:
            sees_length = blocking[0].block_type in DEPENDENT
            described = [fact for fact in described if sees_length or not depends_on_length(fact)]
            # From -1 to +1 is two points, which wins outright.
            found.instances.append(Instance(function, score, 2 * stake, described, blocking[0].name))
        elif not blocking and not grammar.networks.arcs[arc.step.arc].spliced:
            found.instances.append(Instance(function, score, stake, described))
    found.entries = list({entry[:2]: entry for entry in sorted(found.entries)}.values())
    return found


@lru_cache(maxsize=1)
def _facts(pipeline: Pipeline) -> Facts:
    return Facts(pipeline.grammar)


def _labels(best: Analysis, node: ParsePath, gold: list[Dependency], facts: Facts) -> Iterator[Labelled]:
    grammar, columns = best.grammar, best.columns
    for step in node.steps():
        child = step.child()
        yield from _labels(best, child, gold, facts)
        position = position_of(child.content)
        is_plain = step.function != HEAD and child.content != node.content
        if is_plain and columns.heads[position] == gold[position].head == position_of(node.content) + 1:
            found, wanted = (
                label.partition(":")[0] for label in (columns.relations[position], gold[position].relation)
            )
            described = facts.of(best.pieces[0].scene, node, child)
            yield Labelled(grammar.function_names[step.function], found, wanted, described)


def _rivals(pipeline: Pipeline, item: Item, best: Analysis) -> Iterator[Analysis]:
    """The next best parses, and for each error the best parse without it."""
    yield from best.ranked()[1:]
    repaired: list[Analysis] = []
    for wanted in item.gold or ():
        if len(repaired) < MAX_REPAIRS and not any(parse.meets(wanted) for parse in (best, *repaired)):
            repaired.append(pipeline.steer(item.segment, Constraints([wanted])))
    yield from (parse for parse in repaired if parse.status == FULL)


def _entries(arc: ScoredArc, direction: int, grammar: Grammar) -> Iterator[tuple[str, str]]:
    """Each change to one word's entry that would move the arc's score in the wanted direction."""
    scene, symbols = arc.analysis.pieces[0].scene, grammar.symbols
    child, head = arc.step.child(), arc.step.previous.head if arc.step.previous else -1
    features = sorted({name for test in arc.tests for name in _names_in(test)} & _entry_features(grammar))
    for word in {head, child.head, child.content} - {-1}:
        reading = scene.reading(word)
        tag = grammar.lexical.tags[reading.tag]
        if tag.is_closed:
            continue
        facts, changes = int.from_bytes(reading.facts, "little"), []
        for name in features:
            bit = 1 << symbols.features[name]
            changes.append((f"-{name}" if facts & bit else name, facts ^ bit, reading.lists))
        for name, number in symbols.lists.items() if word == head else ():
            key, lists = scene.reading(child.head).key, list(reading.lists)
            written = f"{name}({'-' * (key in lists[number])}{quoted(key)})"
            lists[number] ^= {key}
            changes.append((written, facts, tuple(lists)))
        for written, new_facts, new_lists in changes:
            as_bytes = new_facts.to_bytes(len(reading.facts), "little")
            scene.readings[word] = Reading(
                reading.text, reading.tag, reading.lemma, as_bytes, new_lists, bytearray()
            )
            values = [value for _, value in arc.fired()]
            scene.readings[word] = reading
            if (min(values, default=0) - arc.step.context_score) * direction > 0:
                yield reading.key, f"entry {tag.parts[0]} {quoted(reading.key)} {{ {written} }}"


def _entry_features(grammar: Grammar) -> set[str]:
    """The features that are facts about a lemma, and do not follow from its tag."""
    from_tags = (1 << len(BUILT_IN_FEATURES)) - 1
    for tag in grammar.lexical.tags.values():
        from_tags |= tag.facts
    return {name for name, fact in grammar.symbols.features.items() if not from_tags >> fact & 1}


@lru_cache(maxsize=4096)
def _names_in(test: Test) -> frozenset[str]:
    def names(node: Node) -> Iterator[str]:
        yield node.text
        for child in node.children:
            yield from names(child)

    return frozenset(name for clause in test.node.all("clause") for name in names(clause))
