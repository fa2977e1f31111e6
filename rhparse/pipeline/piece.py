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
    # For each of those that carries a change: the rule or tag offered, and the word in question.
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
