"""One JSON object a line."""

from attrs import asdict

from rhparse.pipeline.analysis import Analysis
from rhparse.support.escaping import as_json
from rhparse.trees.tree import Tree


def render(analysis: Analysis, number: int | str) -> str:
    record = {
        "text": analysis.segment.text,
        "status": analysis.status,
        "score": analysis.score,
        "ties": analysis.ties,
        "steps": analysis.steps,
        "rank": analysis.rank,
        "robust": analysis.strategy or None,
        "tree": analysis.tree and tree_record(analysis.tree),
        "tokens": token_records(analysis),
    }
    return as_json(record) + "\n"


def token_records(analysis: Analysis) -> list[dict[str, object]]:
    records = [asdict(token) | ({} if analysis.has_tree else {"head": None}) for token in analysis.tokens]
    for position, name in analysis.columns.set_by.items():
        records[position]["revision"] = name
    return records


def tree_record(tree: Tree) -> dict[str, object]:
    record: dict[str, object] = {
        "category": tree.category,
        "function": tree.function,
        "score": tree.score,
        "start": tree.start,
        "end": tree.end,
    }
    if tree.token:
        record["text"] = tree.token.text
    if tree.robust:
        record |= {"robust": True, "relaxed": list(tree.relaxed)}
    if tree.confidence is not None:
        record["confidence"] = tree.confidence
    record["children"] = list(map(tree_record, tree.children))
    return record
