"""What a parse knows about each of its words, in names and small numbers."""

from collections.abc import Sequence
from math import exp

from attrs import define

from rhparse.core.encodings import position_of
from rhparse.core.paths import ParsePath
from rhparse.core.scene import Reading, Scene
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.symbols import GUESSED

# The margin of a word on which every rival agrees.
UNRIVALLED = 9
# The tagger's lead is counted in bands of half a training margin, up to this many.
LEAD_BANDS_PER_MARGIN, CLEAR_LEAD = 2, 8


@define
class WordEvidence:
    spelling: str
    lemma: str
    tag: str
    # Counts from 1.
    head: int
    # Without its subtype.
    relation: str
    is_guessed: bool
    # The tags that were on offer and not used, and whether the tagger's best is among them.
    other_tags: tuple[str, ...] = ()
    is_off_best: bool = False
    tag_lead: int = CLEAR_LEAD
    # The arc that attached its phrase: the parent's category, the function, and the phrase's category.
    arc: tuple[str, str, str] = ("", "", "")
    arc_score: int = 0
    # The chunk rule that attached it, if no network did.
    rule: str = ""
    is_relaxed: bool = False
    phrase_length: int = 1
    revision: str = ""
    # Of the best rival that attaches it otherwise: how far behind it is, and what it does with the word.
    margin: int = UNRIVALLED
    rival_head: int = 0
    rival_relation: str = ""
    # The share of the parses that attach it otherwise, each weighed by its score.
    dissent: float = 0.0


@define
class Evidence:
    words: list[WordEvidence]
    status: str
    ties: int


def of_words(readings: list[Reading], heads: list[int], relations: list[str]) -> list[WordEvidence]:
    return [
        WordEvidence(
            reading.spelling,
            reading.key,
            reading.tag,
            head,
            relation.partition(":")[0],
            bool(reading.facts[0] & GUESSED),
        )
        for reading, head, relation in zip(readings, heads, relations, strict=True)
    ]


def note_tags(words: Sequence[WordEvidence], scene: Scene) -> None:
    for position, word in enumerate(words):
        tags = [reading.tag for reading in scene.readings_at(position)]
        word.other_tags = tuple(tag for tag in tags if tag != word.tag)
        word.is_off_best = tags[0] != word.tag


def note_leads(words: Sequence[WordEvidence], leads: list[float]) -> None:
    for word, lead in zip(words, leads, strict=True):
        word.tag_lead = min(int(lead * LEAD_BANDS_PER_MARGIN), CLEAR_LEAD)


def note_arcs(words: Sequence[WordEvidence], root: ParsePath, grammar: Grammar) -> None:
    categories, functions = grammar.category_names, grammar.function_names
    words[position_of(root.content)].arc = ("", "", categories[root.category])
    agenda = [root]
    while agenda:
        parent = agenda.pop()
        for step in parent.steps():
            child = step.child()
            agenda.append(child)
            word = words[position_of(child.content)]
            if child.content != parent.content:
                word.arc = (categories[parent.category], functions[step.function], categories[child.category])
                word.arc_score = step.context_score
                word.rule = grammar.shallow.sources[parent.rule].name if parent.rule >= 0 else ""
                word.is_relaxed = bool(step.relaxed)
                word.phrase_length = child.end - child.start
            elif not word.arc[0] and parent.arcs > 1:
                # The root is known by the phrase that it heads.
                word.arc = ("", "", categories[parent.category])


def note_rivals(words: Sequence[WordEvidence], rivals: Sequence[tuple[int, list[int], list[str]]]) -> None:
    """Each rival is how far it is behind, its heads and its relations. The best come first."""
    weights = [exp(-max(0, behind)) for behind, _, _ in rivals]
    total = 1 + sum(weights)
    for weight, (behind, heads, relations) in zip(weights, rivals, strict=True):
        for word, head, relation in zip(words, heads, relations, strict=True):
            if head == word.head and relation.partition(":")[0] == word.relation:
                continue
            word.dissent += weight / total
            if not word.rival_relation:
                word.margin = max(0, min(behind, UNRIVALLED - 1))
                word.rival_head, word.rival_relation = head, relation.partition(":")[0]
