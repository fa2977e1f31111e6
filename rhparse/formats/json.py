"""One JSON object a line."""

from attrs import asdict

from rhparse.pipeline.analysis import NO_HEAD, Analysis
from rhparse.support.escaping import as_json
from rhparse.trees.tree import Token, Tree


def render(analysis: Analysis, number: int | str) -> str:
    record = {
        "text": analysis.segment.text,
        "document": analysis.segment.document,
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
    set_by = analysis.columns.set_by
    return [
        token_record(token, token.doubt, set_by.get(position))
        for position, token in enumerate(analysis.tokens)
    ]


def token_record(token: Token, doubt: float | None = None, revision: str | None = None) -> dict[str, object]:
    record = asdict(token, recurse=False)
    record["head"] = None if token.head == NO_HEAD else token.head
    record["doubt"], record["revision"] = doubt, revision
    return record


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
