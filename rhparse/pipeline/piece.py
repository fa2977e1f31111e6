"""What a run through the stages leaves behind."""

from rhparse.core.paths import ParsePath
from rhparse.core.scene import Scene
from rhparse.overlay.guide import Guide

FULL, ROBUST, LIMIT, FAILED = "full", "robust", "limit", "failed"


class Piece:
    """The derivations of a sentence, or of one stretch of a sentence that is too long."""

    def __init__(
        self,
        offset: int,
        scene: Scene,
        corrections: list[tuple[int, int]],
        chunks: list[ParsePath],
        off_best_chunks: list[ParsePath],
        offers: list[tuple[str, int, ParsePath, int]],
        origins: dict[ParsePath, tuple[str, int]],
    ) -> None:
        """It begins with what the shallow parser found, and the search fills in the rest."""
        self.offset = offset
        self.scene = scene
        # (rule number, position) for each word rule that applied.
        self.corrections = corrections
        self.chunks = chunks
        self.off_best_chunks = off_best_chunks
        # Every offer: the rule or tag, the word in question, the best chunk that it challenges, its score.
        self.offers = offers
        # The first two of those, for each off-best chunk that carries a change.
        self.origins = origins
        # The best derivation first.
        self.derivations: list[ParsePath] = []
        self.status = FULL
        self.ties = 0
        self.steps = 0
        self.networks: list[list[ParsePath] | None] = []
        # The robust strategy that gave the derivations.
        self.strategy = ""
        # What steered the parse, if anything did.
        self.guide: Guide | None = None
        # By position from 0: the head that a pin gives a punctuation mark.
        self.pinned_marks: dict[int, int] = {}
