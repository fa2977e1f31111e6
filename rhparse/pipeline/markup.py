"""What is left of markup when a sentence is tagged: marks of emphasis, and inline code."""

from attrs import evolve

from rhparse.core.encodings import best_word
from rhparse.core.scene import Reading, Scene
from rhparse.inputs.segment import LITERAL, Segment
from rhparse.lexicon.lexicon import WordType
from rhparse.tags.taggers import Tagger, Tagging


def tag_past_emphasis(tagger: Tagger, segment: Segment, words: list[WordType], margins: int = 1) -> Tagging:
    """Each word gets the tags that it would have without the marks."""
    if not segment.emphasis or len(segment.emphasis) == len(words):
        return tagger.tag(segment, words, margins)
    tags = list(tagger.tag(segment, words, margins)[0])
    kept = sorted(set(range(len(words))).difference(segment.emphasis))
    glued = [segment.glued[n] and (n - 1 not in segment.emphasis or segment.glued[n - 1]) for n in kept]
    plain = evolve(segment, words=[segment.words[n] for n in kept], glued=glued, stand_ins=None)
    plain_tags, offers = tagger.tag(plain, [words[n] for n in kept], margins)
    for position, tag in zip(kept, plain_tags, strict=True):
        tags[position] = tag
    return tags, [(kept[position], tag) for position, tag in offers]


def name_literals(scene: Scene, segment: Segment) -> None:
    """Inline code keeps the one reading of the word that stood in for it, and is its own lemma."""
    for position, form in enumerate(segment.stand_ins or ()):
        if form == LITERAL:
            best, code = scene.reading(best_word(position)), segment.words[position]
            scene.keep_only_best(position)
            # The backticks keep rules from taking it for the word that it may spell.
            scene.replace(position, Reading(f"`{code}`", best.tag, code, best.facts, best.lists, bytearray()))
