"""The built-in tagger's model file: plain arrays, so loading it runs no code."""

import zlib
from array import array
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from rhparse.errors import RhparseError
from rhparse.files import atomic_write
from rhparse.shallow.perceptron import Perceptron
from rhparse.shallow.tagger_features import TEMPLATE_VERSION, passes

MODEL_FILE = "lexicon/tagger.npz"
# Scores are kept in this many parts of the margin that training asks for.
SCORE_UNIT = 200


@frozen
class Weights:
    keys: NDArray[np.int64]
    rows: NDArray[np.int16]

    def install(self, perceptron: Perceptron) -> None:
        weights = array("i", self.rows.astype(np.intc).tobytes())
        weights.append(0)
        perceptron.set_model(array("q", self.keys.astype(np.longlong).tobytes()), weights)


@frozen
class TaggerModel:
    tags: list[str]
    watched: list[bool]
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
                version=np.array(TEMPLATE_VERSION),
                tags=np.array(self.tags),
                watched=np.array(self.watched),
                backward_keys=self.backward.keys,
                backward_rows=self.backward.rows,
                forward_keys=self.forward.keys,
                forward_rows=self.forward.rows,
            )

    @classmethod
    def read(cls, path: Path) -> "TaggerModel":
        try:
            with np.load(path, allow_pickle=False) as file:
                if int(file["version"]) != TEMPLATE_VERSION:
                    raise ValueError("it was built for other features")
                backward, forward = (
                    Weights(file[f"{name}_keys"], file[f"{name}_rows"]) for name in ("backward", "forward")
                )
                model = cls(file["tags"].tolist(), file["watched"].tolist(), backward, forward)
            for weights in (backward, forward):
                if weights.rows.shape != (len(weights.keys), len(model.tags)):
                    raise ValueError("its weights do not fit its tags")
            if len(model.watched) != len(model.tags):
                raise ValueError("its tags are incomplete")
        except (OSError, ValueError, KeyError, TypeError, EOFError, BadZipFile, zlib.error) as error:
            raise RhparseError(f"cannot use {path}: {error}. Run `rhparse build tagger`.") from None
        return model
