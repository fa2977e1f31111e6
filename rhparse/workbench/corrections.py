"""Parses a sentence around what a user has corrected."""

from collections.abc import Iterable

from attrs import frozen

from rhparse.core.searches import ABOVE_ROOT
from rhparse.inputs.conllu import DEPREL, XPOS, ConlluSentence
from rhparse.inputs.segment import Segment
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import ANY_RELATION, Constraints, Dependency
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import RhparseError, suggestion

# As the page sends it: `word`, with `head` and perhaps `relation`, or with `tag`.
Correction = dict[str, int | str]


@frozen
class Corrected:
    """The newest correction of a word stands, and so does the newest of several that no tree could have."""

    # By word, the oldest first.
    links: dict[int, Dependency]
    tags: dict[int, str]

    def link(self, wanted: Dependency) -> None:
        self.links.pop(wanted.dependent, None)
        chain, above = [], wanted.head
        while above in self.links:
            chain.append(above)
            above = self.links[above].head
        if above == wanted.dependent:
            # The cycle is broken next to the word that has moved.
            del self.links[chain[-1]]
        if wanted.head == ABOVE_ROOT:
            for word in [word for word, other in self.links.items() if other.head == ABOVE_ROOT]:
                del self.links[word]
        self.links[wanted.dependent] = wanted


def gather(
    pipeline: Pipeline, segment: Segment, accepted: ConlluSentence | None, corrections: Iterable[Correction]
) -> Corrected:
    """The corrections, laid over the tree that was accepted before, or else over the sentence's pins."""
    corrected, tags = Corrected({}, {}), pipeline.grammar.lexical.tags
    if accepted:
        for word, (row, head) in enumerate(zip(accepted.rows, accepted.heads(), strict=True), 1):
            if head != word:
                corrected.link(Dependency(row[DEPREL], head, word))
            if row[XPOS] in tags:
                corrected.tags[word] = row[XPOS]
    elif pins := pipeline.pins.of(segment.words):
        pinned = pipeline.pins.constraints(pins, segment.words)
        for wanted in pinned.dependencies:
            corrected.link(wanted)
        corrected.tags.update({position + 1: tag for position, tag in pinned.tags.items()})
    for correction in corrections:
        word = _number(correction, "word", 1, segment)
        if "tag" not in correction:
            corrected.link(_dependency(correction, word, segment, pipeline))
        elif (tag := str(correction["tag"])) in tags:
            corrected.tags[word] = tag
        else:
            raise RhparseError(f"the grammar has no tag '{tag}'. {suggestion(tag, tags, '')}".strip())
    return corrected


def parse_around(pipeline: Pipeline, segment: Segment, corrected: Corrected) -> Analysis:
    """What the grammar cannot give is imposed on the dependencies."""
    if not (corrected.links or corrected.tags):
        return pipeline.analyse(segment)
    links = list(corrected.links.values())
    tags = {word - 1: tag for word, tag in corrected.tags.items()}
    analysis = pipeline.steer(segment, Constraints(links, tags, are_pins=True))
    if not analysis.has_tree:
        raise RhparseError("this sentence has no tree to correct. Start the workbench without --robust none.")
    # Imposing one can move another, so go round until they all stand.
    for _ in links:
        for wanted in links:
            if not analysis.meets(wanted):
                analysis.impose(wanted)
    for wanted in links:
        # A claim accepts subtypes, but a label that the user chose is meant as it is.
        if wanted.relation != ANY_RELATION:
            analysis.columns.relations[wanted.dependent - 1] = wanted.relation
    return analysis


def _dependency(correction: Correction, word: int, segment: Segment, pipeline: Pipeline) -> Dependency:
    head, relation = (
        _number(correction, "head", ABOVE_ROOT, segment),
        str(correction.get("relation", ANY_RELATION)),
    )
    known = pipeline.grammar.vocabulary.relations
    base, colon, subtype = relation.partition(":")
    if head == word:
        raise RhparseError("a word cannot depend on itself")
    if relation != ANY_RELATION and (base not in known or (colon and not subtype.isalpha())):
        raise RhparseError(f"there is no relation '{relation}'. {suggestion(relation, known, '')}".strip())
    if relation != ANY_RELATION and (base == "root") != (head == ABOVE_ROOT):
        raise RhparseError("the root, and no other word, has the relation 'root'. Give it a head first.")
    return Dependency(relation, head, word)


def _number(correction: Correction, key: str, least: int, segment: Segment) -> int:
    number = correction.get(key)
    if not isinstance(number, int) or not least <= number <= len(segment.words):
        raise RhparseError("the sentence has no such word")
    return number
