"""Reads a model of format 1."""

from array import array
from pathlib import Path

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from rhparse.tags.first_format.perceptron import SHORT_ROW, Table
from rhparse.tags.model import MAX_TAGS, reading

# Of the templates, which the file does not hold.
CHECKSUM = 2083044662


@frozen
class Weights:
    """Sparse rows. Each key has a run of entries that ends in 0: a weight times `MAX_TAGS`, plus a tag."""

    keys: NDArray[np.int32]
    entries: NDArray[np.int32]

    def fit(self, tag_count: int) -> bool:
        """The compiled tagger trusts its arrays, so a file's are checked."""
        keys, entries = self.keys, self.entries
        if any(values.dtype != np.int32 or values.ndim != 1 for values in (keys, entries)):
            return False
        is_ended = len(entries) == 0 or entries[-1] == 0
        in_range = (keys >= 0).all() and (entries & (MAX_TAGS - 1) < tag_count).all()
        is_small = np.abs(entries // MAX_TAGS).max(initial=0) <= np.iinfo(np.int16).max
        return bool(is_ended and in_range and is_small and (entries == 0).sum() == len(keys))

    def table(self, tag_count: int) -> Table:
        lengths = np.diff(np.flatnonzero(self.entries == 0), prepend=-1) - 1
        table = Table(len(self.keys), int((lengths > SHORT_ROW).sum()), tag_count)
        if len(self.keys):
            table.fill(array("i", self.keys.tobytes()), array("i", self.entries.tobytes()))
        return table


@frozen
class PerceptronModel:
    tags: list[str]
    watched: list[bool]
    # The number of the one tag of each common word that has only one.
    sure_words: dict[str, int]
    backward: Weights
    forward: Weights

    @classmethod
    def read(cls, path: Path) -> "PerceptronModel":
        with reading(path), np.load(path, allow_pickle=False) as file:
            if int(file["version"]) != CHECKSUM:
                raise ValueError("it was built for other features")
            backward, forward = (
                Weights(file[f"{name}_keys"], file[f"{name}_entries"]) for name in ("backward", "forward")
            )
            sure_words = dict(zip(file["sure_words"].tolist(), file["sure_tags"].tolist(), strict=True))
            tags, watched = file["tags"].tolist(), file["watched"].tolist()
            count = len(tags)
            lists_fit = 0 < count == len(watched) <= MAX_TAGS and set(sure_words.values()) <= set(
                range(count)
            )
            if not (lists_fit and backward.fit(count) and forward.fit(count)):
                raise ValueError("its weights do not fit its tags")
        return cls(tags, watched, sure_words, backward, forward)
