"""The built-in tagger's model file: plain arrays, so loading it runs no code."""

import zlib
from array import array
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from rhparse.support.errors import RhparseError
from rhparse.support.files import atomic_write
from rhparse.tags.features import TEMPLATE_VERSION, passes
from rhparse.tags.perceptron import Perceptron

MODEL_FILE = "lexicon/tagger.npz"
# Scores are kept in this many parts of the margin that training asks for.
SCORE_UNIT = 200
FORMAT = 1
# Files of the first format may hold no number.
FIRST_FORMAT = 1


@frozen
class Weights:
    """Sparse rows, in the form that `Perceptron.set_model` describes."""

    keys: NDArray[np.int32]
    entries: NDArray[np.int32]

    @classmethod
    def of_dense(cls, keys: list[int], rows: NDArray[np.int32]) -> "Weights":
        used = np.flatnonzero(rows.any(axis=1))
        packed = np.where(rows[used] != 0, rows[used] * 256 + np.arange(rows.shape[1]), 0)
        ended = np.hstack([packed, np.zeros((len(used), 1), np.int32)])
        kept = ended != 0
        kept[:, -1] = True
        return cls(np.asarray(keys, np.int32)[used], ended[kept].astype(np.int32))

    def fit(self, tag_count: int) -> bool:
        """The compiled tagger trusts its arrays, so a file's are checked."""
        keys, entries = self.keys, self.entries
        if any(values.dtype != np.int32 or values.ndim != 1 for values in (keys, entries)):
            return False
        is_ended = len(entries) == 0 or entries[-1] == 0
        in_range = (keys >= 0).all() and (entries & 255 < tag_count).all()
        return bool(is_ended and in_range and (entries == 0).sum() == len(keys))

    def install(self, perceptron: Perceptron) -> None:
        starts = [0, *(np.flatnonzero(self.entries == 0) + 1).tolist()]
        perceptron.set_model(self.keys.tolist(), starts, array("i", self.entries.tobytes() + bytes(4)))


@frozen
class TaggerModel:
    tags: list[str]
    watched: list[bool]
    # The number of the one tag of each common word that has only one.
    sure_words: dict[str, int]
    backward: Weights
    forward: Weights

    def passes(self) -> tuple[Perceptron, Perceptron]:
        backward, forward = passes(self.watched)
        self.backward.install(backward)
        self.forward.install(forward)
        return backward, forward

    def write(self, path: Path) -> None:
        with atomic_write(path) as stream:
            np.savez_compressed(
                stream,
                format=np.array(FORMAT),
                version=np.array(TEMPLATE_VERSION),
                tags=np.array(self.tags),
                watched=np.array(self.watched),
                sure_words=np.array(list(self.sure_words), dtype=str),
                sure_tags=np.array(list(self.sure_words.values()), dtype=np.int32),
                backward_keys=self.backward.keys,
                backward_entries=self.backward.entries,
                forward_keys=self.forward.keys,
                forward_entries=self.forward.entries,
            )

    @classmethod
    def read(cls, path: Path) -> "TaggerModel":
        try:
            with np.load(path, allow_pickle=False) as file:
                number = int(file["format"]) if "format" in file else FIRST_FORMAT
                if number != FORMAT:
                    raise ValueError(f"it has format {number}, which this version of rhparse does not know")
                if int(file["version"]) != TEMPLATE_VERSION:
                    raise ValueError("it was built for other features")
                backward, forward = (
                    Weights(file[f"{name}_keys"], file[f"{name}_entries"]) for name in ("backward", "forward")
                )
                sure_words = dict(zip(file["sure_words"].tolist(), file["sure_tags"].tolist(), strict=True))
                model = cls(file["tags"].tolist(), file["watched"].tolist(), sure_words, backward, forward)
            count = len(model.tags)
            sure_tags_fit = all(tag in range(count) for tag in sure_words.values())
            if not (
                len(model.watched) == count > 0
                and sure_tags_fit
                and backward.fit(count)
                and forward.fit(count)
            ):
                raise ValueError("its weights do not fit its tags")
        except (OSError, ValueError, KeyError, TypeError, EOFError, BadZipFile, zlib.error) as error:
            raise RhparseError(f"cannot use {path}: {error}. Run `rhparse build tagger`.") from None
        return model
