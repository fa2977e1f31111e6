"""The built-in tagger's model file: a NumPy archive of integers, so loading it runs no code."""

import json
import zlib
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from attrs import frozen

from rhparse.support.errors import RhparseError
from rhparse.support.files import atomic_write
from rhparse.tags.archive import has_array, read_array
from rhparse.tags.network import CONTEXTS, GATES

MODEL_FILE = "lexicon/tagger.npz"
MAX_TAGS = 256
# A file of the first format may hold no number.
FIRST_FORMAT, FORMAT = 1, 2


@frozen
class TaggerModel:
    tags: list[str]
    # The numbers of the only tags that some common words may have.
    sure_words: dict[str, list[int]]
    # The tags that training saw on each sign, and on each form in lower case that it saw with a closed tag or
    # that the lexicon has with one.
    attested: dict[str, list[int]]
    # The known traits, a vector for each, and one for each context.
    keys: "array[int]"
    vectors: "array[int]"
    contexts: "array[int]"
    # Weights and biases, in the order in which `Network` takes them.
    layers: "list[tuple[array[int], array[int]]]"

    def write(self, path: Path) -> None:
        import numpy as np

        words = json.dumps([self.tags, self.sure_words, self.attested], separators=(",", ":"))
        arrays = {"format": array("i", [FORMAT]), "words": array("B", words.encode())}
        arrays |= {"keys": self.keys, "vectors": self.vectors, "contexts": self.contexts}
        for number, (weights, biases) in enumerate(self.layers):
            arrays |= {f"weights{number}": weights, f"biases{number}": biases}
        # Inflating the vectors would take longer than all the rest of loading.
        with atomic_write(path) as stream, ZipFile(stream, "w") as archive:
            for name, values in arrays.items():
                with archive.open(f"{name}.npy", "w") as member:
                    np.save(member, np.asarray(values, f"<{values.typecode}"))

    @classmethod
    def read(cls, path: Path) -> "TaggerModel":
        with reading(path), ZipFile(path) as archive:
            layers: list[tuple[array[int], array[int]]] = []
            while has_array(archive, name := f"weights{len(layers)}"):
                layers.append(
                    (read_array(archive, name, "h"), read_array(archive, f"biases{len(layers)}", "i"))
                )
            tags, sure_words, attested = json.loads(read_array(archive, "words", "B").tobytes())
            keys, vectors = read_array(archive, "keys", "i"), read_array(archive, "vectors", "b")
            model = cls(
                tags, sure_words, attested, keys, vectors, read_array(archive, "contexts", "h"), layers
            )
            if not (model._words_fit() and model._arrays_fit()):
                raise ValueError("its weights do not fit its tags")
        return model

    def _words_fit(self) -> bool:
        named = [tag for table in (self.sure_words, self.attested) for tags in table.values() for tag in tags]
        return (
            0 < len(self.tags) <= MAX_TAGS
            and all(isinstance(tag, str) for tag in self.tags)
            and all(self.sure_words.values())
            and set(map(type, named)) <= {int}
            and set(named) <= set(range(len(self.tags)))
        )

    def _arrays_fit(self) -> bool:
        """The compiled network trusts the sizes of its arrays, so a file's are checked."""
        *recurrent, (_, hidden), _ = self.layers
        size, state = len(self.contexts) // CONTEXTS, len(self.layers[0][1]) // GATES
        shapes = [(GATES * state, (2 * state if n > 1 else size) + state) for n in range(len(recurrent))]
        shapes += [(len(hidden), size + 2 * state), (len(self.tags), len(hidden))]
        return (
            min(size, state, len(hidden), len(recurrent)) > 0
            and len(recurrent) % 2 == 0
            and (len(self.vectors), len(self.contexts)) == (len(self.keys) * size, CONTEXTS * size)
            and [(len(biases), len(weights)) for weights, biases in self.layers]
            == [(outputs, outputs * inputs) for outputs, inputs in shapes]
        )


def format_of(path: Path) -> int:
    with reading(path), ZipFile(path) as archive:
        (number,) = read_array(archive, "format", "iq") if has_array(archive, "format") else [FIRST_FORMAT]
        if number not in (FIRST_FORMAT, FORMAT):
            raise ValueError(f"it has format {number}, which this version of rhparse does not know")
    return number


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turns whatever a damaged model raises into advice."""
    try:
        yield
    except (
        OSError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        EOFError,
        RuntimeError,
        BadZipFile,
        zlib.error,
    ) as error:
        raise RhparseError(f"cannot use {path}: {error}. Run `rhparse build tagger`.") from None
