"""Words that agree in the facts which some conditions ask about get the same answers, and so share them."""

from typing import Any

import cython

from rhparse.core.encodings import UNKNOWN_CATEGORY
from rhparse.core.openings import Openings


@cython.no_gc
@cython.cclass
class WordKind:
    """What has been worked out from `facts` alone, for all the readings that have them."""

    def __init__(self, facts: bytes, landmark_count: int) -> None:
        self.facts = facts
        self.category = UNKNOWN_CATEGORY
        # What such a word is to each landmark.
        self.landmarks = bytearray(landmark_count)
        # By the category of the word or chunk that it heads.
        self.openings: list[Openings | None] = []
        # The labeller's answers, by the word's place in a tree.
        self.labels: dict[object, Any] | None = None


def masked(facts: bytes, mask: bytes) -> bytes:
    """The facts that are in the mask, at its length."""
    kept = bytearray(len(mask))
    for index in range(min(len(facts), len(mask))):
        kept[index] = facts[index] & mask[index]
    return bytes(kept)


def as_mask(facts: int) -> bytes:
    return facts.to_bytes(facts.bit_length() // 8 + 1, "little")
