"""The doubts of one parse, worked out when the first is asked for."""

from collections.abc import Collection
from itertools import pairwise

from attrs import define

from rhparse.inputs.segment import Segment
from rhparse.pipeline.origin import Origin

DECIMALS = 3


@define(eq=False)
class Doubts:
    """Tokens hold it, so it keeps no derivation alive, and can be pickled with them."""

    origin: Origin
    segment: Segment
    heads: list[int]
    relations: list[str]
    # Where each piece of the sentence starts.
    starts: list[int]
    # The numbers of the words that are attached as a pin says.
    pinned: Collection[int]
    values: list[float] | None = None

    def __getitem__(self, position: int) -> float:
        if self.values is None:
            doubts = [
                doubt for piece in pairwise([*self.starts, len(self.heads)]) for doubt in self._of(*piece)
            ]
            self.values = [
                0.0 if word in self.pinned else round(each, DECIMALS) for word, each in enumerate(doubts, 1)
            ]
        return self.values[position]

    def _of(self, start: int, end: int) -> list[float]:
        # It parses, and so needs the module that makes these objects.
        from rhparse.pipeline.rivals import estimate

        if min(self.heads) < 0:
            # Without a tree no word has its right head.
            return [1.0] * (end - start)
        segment = self.segment if len(self.starts) == 1 else self.segment.part(start, end)
        heads = [head - start if start < head <= end else 0 for head in self.heads[start:end]]
        return estimate(self.origin.stages, segment, (heads, self.relations[start:end]))
