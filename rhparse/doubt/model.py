"""The model of doubt, and its file: compressed JSON, so loading it runs no code.

It is a logistic regression. Its weights are keyed by names, so what a grammar adds merely has none.
"""

import gzip
import json
from functools import lru_cache
from math import exp, fsum
from pathlib import Path

from attrs import frozen

from rhparse.doubt.evidence import Evidence
from rhparse.doubt.features import features_of
from rhparse.support.errors import RhparseError
from rhparse.support.packed_json import DAMAGE, write_packed

MODEL_FILE = "grammars/doubt.json.gz"
FORMAT = 1
MAX_BYTES = 100_000_000
MAX_LOG_ODDS = 30


@frozen(eq=False)
class DoubtModel:
    weights: dict[str, float]

    def doubts(self, evidence: Evidence) -> list[float]:
        weight = self.weights.get
        # An exact sum, since some of the features come in the order of a set.
        sums = (fsum(filter(None, map(weight, features))) for features in features_of(evidence))
        return [1 / (1 + exp(min(MAX_LOG_ODDS, -log_odds))) for log_odds in sums]

    def write(self, path: Path) -> None:
        record = {"format": FORMAT, "weights": dict(sorted(self.weights.items()))}
        write_packed(path, record)


def read_model(path: Path) -> DoubtModel:
    try:
        return _decode(path, path.stat().st_mtime_ns)
    except DAMAGE as error:
        raise RhparseError(f"cannot use {path}: {error}. Run `rhparse build doubt`.") from None


@lru_cache(maxsize=4)
def _decode(path: Path, _version: int) -> DoubtModel:
    with gzip.open(path) as stream:
        record = json.loads(stream.read(MAX_BYTES))
    if record["format"] != FORMAT:
        raise ValueError(f"it has format {record['format']!r}, and this rhparse reads {FORMAT}")
    if not all(abs(weight) <= MAX_LOG_ODDS for weight in record["weights"].values()):
        raise ValueError("a weight is out of range")
    return DoubtModel(record["weights"])
