"""Compiles the rules by which `rhparse build lexicon` turns evidence into features."""

from attrs import frozen

from rhparse.dsl.conditions import whole_number
from rhparse.dsl.declarations import Declarations
from rhparse.dsl.regexes import GuardedPattern
from rhparse.dsl.symbols import Symbols
from rhparse.dsl.syntax import Node, Report


@frozen
class Threshold:
    """Evidence whose name matches, seen at least this often and in this share of the word's uses."""

    pattern: GuardedPattern
    count: int
    share: float


@frozen
class FeatureDerivation:
    name: str
    is_list: bool
    parts: frozenset[str]
    evidence: list[Threshold]
    vetoes: list[Threshold]


@frozen
class Derivations:
    # The part of speech for each source's word class, such as "treebank NOUN".
    parts: dict[str, str]
    rules: list[FeatureDerivation]


def compile_derivations(declarations: Declarations, symbols: Symbols, report: Report) -> Derivations:
    parts = {
        word_class: node.name
        for node in declarations.all("source")
        if symbols.check_part(node.label)
        for word_class in node.get("strings").texts()
    }
    rules = []
    for node in declarations.all("derive"):
        if node.name not in symbols.lists:
            symbols.feature_mask([node.label])
        rules.append(
            FeatureDerivation(
                node.name,
                node.name in symbols.lists,
                frozenset(part.text for part in node.get("parts").children if symbols.check_part(part)),
                [_threshold(evidence, report) for evidence in node.all("evidence")],
                [_threshold(veto, report) for veto in node.all("veto")],
            )
        )
    return Derivations(parts, rules)


def _threshold(node: Node, report: Report) -> Threshold:
    minimum, share = node.find("minimum"), node.find("share")
    return Threshold(
        GuardedPattern(node.only, report, r"\A(?:{})\Z"),
        whole_number(minimum.only, report) if minimum else 1,
        float(share.only.text) / 100 if share else 0.0,
    )
