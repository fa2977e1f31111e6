"""The robust stage's models, and their file: compressed JSON, so loading it runs no code."""

import gzip
import json
import math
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
from rhparse.support.packed_json import DAMAGE, write_packed

MODEL_FILE = "grammars/robust.json.gz"
FORMAT = 2
# Format 1 has no model of fragments, and its model of phrases stands in.
READABLE_FORMATS = (1, FORMAT)
MAX_BYTES = 200_000_000
HOW_TO_BUILD = (
    "Run `rhparse build robust FILE --project DIR`. FILE can be plain text of your own, best some "
    "thousands of sentences, or a treebank."
)

RuleTable = dict[tuple[CfgRule, Ancestors], float]


@frozen
class EdgeWeights:
    """Of an edge's rules, and of other facts about it."""

    rules: RuleTable
    facts: dict[str, float]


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
    # Whether an edge belongs to the right tree, and whether it is a fragment of the best partial parse.
    phrases: EdgeWeights
    fragments: EdgeWeights

    def write(self, path: Path) -> None:
        record = {
            "format": FORMAT,
            "fingerprint": self.fingerprint,
            "counts": _rows(self.counts),
            "ranking": _rows(self.ranking),
            "frequency_weight": self.frequency_weight,
            "score_weight": self.score_weight,
            "edge_rules": _rows(self.phrases.rules),
            "edge_facts": dict(sorted(self.phrases.facts.items())),
            "fragment_rules": _rows(self.fragments.rules),
            "fragment_facts": dict(sorted(self.fragments.facts.items())),
        }
        write_packed(path, record)

    @classmethod
    def decode(cls, data: bytes, path: Path) -> "Model":
        try:
            with gzip.open(BytesIO(data)) as stream:
                record = json.loads(stream.read(MAX_BYTES))
            if record["format"] not in READABLE_FORMATS:
                raise ValueError(f"it has format {record['format']!r}, and this rhparse reads {FORMAT}")
            model = cls(
                str(record["fingerprint"]),
                _table(record["counts"]),
                _table(record["ranking"]),
                _number(record["frequency_weight"]),
                _number(record["score_weight"]),
                _edge_weights(record, "edge"),
                _edge_weights(record, "fragment" if record["format"] == FORMAT else "edge"),
            )
            if min(model.counts.values(), default=1) < 1:
                raise ValueError("a count is below 1")
        except DAMAGE as error:
            raise RhparseError(f"cannot use {path}: {error}. {HOW_TO_BUILD}") from None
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
            raise RhparseError(f"this robust strategy needs a model. {HOW_TO_BUILD}")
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


def _edge_weights(record: dict[str, Any], kind: str) -> EdgeWeights:
    facts = {name: _number(weight) for name, weight in record[f"{kind}_facts"].items()}
    return EdgeWeights(_table(record[f"{kind}_rules"]), facts)


def _number(value: Any) -> float:
    if not (isinstance(value, int | float) and abs(value) < 1e12 and math.isfinite(value)):
        raise ValueError("a weight is not a number")
    return value
