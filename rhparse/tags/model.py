"""The built-in tagger's model file: plain arrays, so loading it runs no code."""

import zlib
from array import array
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
from attrs import frozen
from numpy.lib.npyio import NpzFile
from numpy.typing import NDArray

from rhparse.support.errors import RhparseError
from rhparse.support.files import atomic_write
from rhparse.tags.perceptron import SHORT_ROW, Table
from rhparse.tags.templates import FIRST_TEMPLATES, Templates

MODEL_FILE = "lexicon/tagger.npz"
# Scores are kept in this many parts of the margin that training asks for.
SCORE_UNIT = 200
MAX_TAGS = 256
FORMAT = 2
# A file of the first format may hold no number. It has a checksum in place of its templates.
FIRST_FORMAT, FIRST_CHECKSUM = 1, 2083044662


@frozen
class Weights:
    """Sparse rows. Each key has a run of entries that ends in 0: a weight times `MAX_TAGS`, plus a tag."""

    keys: NDArray[np.int32]
    entries: NDArray[np.int32]

    @classmethod
    def of_dense(cls, keys: NDArray[np.int32], rows: NDArray[np.int32]) -> "Weights":
        used = np.flatnonzero(rows.any(axis=1))
        packed = np.where(rows[used] != 0, rows[used] * MAX_TAGS + np.arange(rows.shape[1]), 0)
        ended = np.hstack([packed, np.zeros((len(used), 1), np.int32)])
        kept = ended != 0
        kept[:, -1] = True
        return cls(keys[used], ended[kept].astype(np.int32))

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
class TaggerModel:
    templates: Templates
    tags: list[str]
    watched: list[bool]
    # The number of the one tag of each common word that has only one.
    sure_words: dict[str, int]
    # The tags that training saw on each sign, and on each form in lower case that it saw with a closed tag or
    # that the lexicon has with one. The first format has none.
    attested: dict[str, list[int]] | None
    backward: Weights
    forward: Weights

    def write(self, path: Path) -> None:
        attested = [(word, tag) for word, tags in (self.attested or {}).items() for tag in tags]
        with atomic_write(path) as stream:
            np.savez_compressed(
                stream,
                format=np.array(FORMAT),
                templates=np.array([self.templates.backward, self.templates.forward]),
                tags=np.array(self.tags),
                watched=np.array(self.watched),
                sure_words=np.array(list(self.sure_words), dtype=str),
                sure_tags=np.array(list(self.sure_words.values()), dtype=np.int32),
                attested_words=np.array("\n".join(word for word, _ in attested)),
                attested_tags=np.array([tag for _, tag in attested], dtype=np.int32),
                backward_keys=self.backward.keys,
                backward_entries=self.backward.entries,
                forward_keys=self.forward.keys,
                forward_entries=self.forward.entries,
            )

    @classmethod
    def read(cls, path: Path) -> "TaggerModel":
        try:
            with np.load(path, allow_pickle=False) as file:
                model = cls._of_arrays(file)
            model._check()
        except (OSError, ValueError, KeyError, TypeError, EOFError, BadZipFile, zlib.error) as error:
            raise RhparseError(f"cannot use {path}: {error}. Run `rhparse build tagger`.") from None
        return model

    @classmethod
    def _of_arrays(cls, file: NpzFile) -> "TaggerModel":
        number = int(file["format"]) if "format" in file else FIRST_FORMAT
        attested: dict[str, list[int]] | None = None
        if number == FORMAT:
            templates, attested = Templates(*map(str, file["templates"].tolist())), {}
            words = str(file["attested_words"]).split("\n")
            for word, tag in zip(words, file["attested_tags"].tolist(), strict=False):
                attested.setdefault(word, []).append(tag)
        elif number != FIRST_FORMAT:
            raise ValueError(f"it has format {number}, which this version of rhparse does not know")
        elif int(file["version"]) != FIRST_CHECKSUM:
            raise ValueError("it was built for other features")
        else:
            templates = FIRST_TEMPLATES
        backward, forward = (
            Weights(file[f"{name}_keys"], file[f"{name}_entries"]) for name in ("backward", "forward")
        )
        sure_words = dict(zip(file["sure_words"].tolist(), file["sure_tags"].tolist(), strict=True))
        tags, watched = file["tags"].tolist(), file["watched"].tolist()
        return cls(templates, tags, watched, sure_words, attested, backward, forward)

    def _check(self) -> None:
        count = len(self.tags)
        named = [*self.sure_words.values(), *(tag for tags in (self.attested or {}).values() for tag in tags)]
        lists_fit = 0 < count == len(self.watched) <= MAX_TAGS and set(named) <= set(range(count))
        if not (lists_fit and self.backward.fit(count) and self.forward.fit(count)):
            raise ValueError("its weights do not fit its tags")
        self.templates.check()
