"""The robust stage's models, and their file: compressed JSON, so loading it runs no code."""

import gzip
import json
import math
import zlib
from functools import cached_property
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from typing import Any

from attrs import frozen

from rhparse.dsl.compiler import Grammar
from rhparse.dsl.syntax import Node
from rhparse.robust.rules import Ancestors, CfgRule
from rhparse.support.errors import RhparseError
from rhparse.support.files import atomic_write

MODEL_FILE = "grammars/robust.json.gz"
FORMAT = 1
MAX_BYTES = 200_000_000

RuleTable = dict[tuple[CfgRule, Ancestors], float]


@frozen(eq=False)
class Model:
    # Of the networks and chunk rules with which it was built.
    fingerprint: str
    # How often each rule was seen, under up to three ancestors.
    counts: RuleTable
    # The weights that rank whole derivations, for the backbone.
    ranking: RuleTable
    frequency_weight: float
    score_weight: float
    # The weights that say whether an edge belongs to the right tree: of its rules, and of other facts.
    edge_rules: RuleTable
    edge_facts: dict[str, float]

    def write(self, path: Path) -> None:
        record = {
            "format": FORMAT,
            "fingerprint": self.fingerprint,
            **{name: _rows(getattr(self, name)) for name in ("counts", "ranking", "edge_rules")},
            "frequency_weight": self.frequency_weight,
            "score_weight": self.score_weight,
            "edge_facts": dict(sorted(self.edge_facts.items())),
        }
        with atomic_write(path) as stream:
            stream.write(gzip.compress(json.dumps(record, separators=(",", ":")).encode(), mtime=0))

    @classmethod
    def decode(cls, data: bytes, path: Path) -> "Model":
        try:
            with gzip.open(BytesIO(data)) as stream:
                record = json.loads(stream.read(MAX_BYTES))
            if record["format"] != FORMAT:
                raise ValueError(f"it has format {record['format']!r}, and this rhparse reads {FORMAT}")
            model = cls(
                str(record["fingerprint"]),
                _table(record["counts"]),
                _table(record["ranking"]),
                _number(record["frequency_weight"]),
                _number(record["score_weight"]),
                _table(record["edge_rules"]),
                {name: _number(weight) for name, weight in record["edge_facts"].items()},
            )
            if min(model.counts.values(), default=1) < 1:
                raise ValueError("a count is below 1")
        except (
            OSError,
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
            EOFError,
            RecursionError,
            zlib.error,
        ) as error:
            raise RhparseError(f"cannot use {path}: {error}. Run `rhparse build robust`.") from None
        return model


class ModelFile:
    """Read at once, as a temporary project may not stay, but decoded only when it is needed."""

    def __init__(self, path: Path | None) -> None:
        self.path = path
        try:
            self._data = path.read_bytes() if path else b""
        except OSError as error:
            raise RhparseError(f"cannot read {path}: {error.strerror}") from None

    @cached_property
    def model(self) -> Model:
        if self.path is None:
            raise RhparseError("this robust strategy needs a model. Run `rhparse build robust`.")
        return Model.decode(self._data, self.path)


def fingerprint(grammar: Grammar) -> str:
    """A digest of what shapes derivations. Reasons, examples, layout and preference tests are left out."""

    def shape(node: Node) -> list[object]:
        kept = (child for child in node.children if child.kind not in ("doc", "example"))
        return [node.kind, node.text, *map(shape, kept)]

    kinds = ("network", "extension", "arcs", "category", "word", "fragments", "subtypes")
    nodes = [node for kind in kinds for node in grammar.declarations.all(kind)]
    nodes += [rule for rule in grammar.declarations.all("rule") if rule.find("chunk")]
    return sha256(json.dumps(list(map(shape, nodes))).encode()).hexdigest()


def _rows(table: RuleTable) -> list[list[object]]:
    return [[*rule, value, *ancestors] for (rule, ancestors), value in sorted(table.items())]


def _table(rows: list[list[Any]]) -> RuleTable:
    table = {}
    for symbol, has_head, after, child, function, value, *ancestors in rows:
        rule = CfgRule(str(symbol), bool(has_head), str(after), str(child), str(function))
        table[rule, tuple(map(str, ancestors))] = _number(value)
    return table


def _number(value: Any) -> float:
    if not (isinstance(value, int | float) and abs(value) < 1e12 and math.isfinite(value)):
        raise ValueError("a weight is not a number")
    return value
