"""What a run through the stages leaves behind."""

from attrs import define

from rhparse.core.paths import ParsePath
from rhparse.core.scene import Scene
from rhparse.overlay.guide import Guide

FULL, ROBUST, LIMIT, FAILED = "full", "robust", "limit", "failed"


@define
class Piece:
    """The derivations of a sentence, or of one stretch of a sentence that is too long."""

    offset: int
    scene: Scene
    # (rule number, position) for each word rule that applied.
    corrections: list[tuple[int, int]]
    chunks: list[ParsePath]
    off_best_chunks: list[ParsePath]
    # Every offer: the rule or tag, the word in question, the best chunk that it challenges, and its score.
    offers: list[tuple[str, int, ParsePath, int]]
    # The first two of those, for each off-best chunk that carries a change.
    origins: dict[ParsePath, tuple[str, int]]
    # The best derivation first.
    derivations: list[ParsePath]
    status: str
    ties: int
    steps: int
    networks: list[list[ParsePath] | None]
    # The robust strategy that gave the derivations.
    strategy: str
    # What steered the parse, if anything did.
    guide: Guide | None
    # By position from 0: the head that a pin gives a punctuation mark.
    pinned_marks: dict[int, int]
