"""Compares two projects or saved runs, sentence by sentence."""

import json
from collections import Counter

from attrs import frozen

from rhparse.inputs.conllu import DEPREL, read_conllu
from rhparse.inputs.segment import Segment
from rhparse.pipeline.constraints import Dependency
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import RhparseError
from rhparse.training.arcs import Record
from rhparse.training.corpus import Item, for_each
from rhparse.training.examples import check_example
from rhparse.training.explanation import dependencies
from rhparse.training.scores import percent

# A sentence is slower if it takes this many times the steps, and this many more.
SLOWER_FACTOR, SLOWER_STEPS = 1.5, 1000


@frozen
class Outcome:
    segment: Segment
    dependencies: list[Dependency]
    # A run saved as CoNLL-U records neither.
    status: str | None = None
    steps: int | None = None


Side = Pipeline | list[Outcome]


def read_run(name: str, text: str) -> list[Outcome]:
    """A run that `rhparse parse` saved as JSON or as CoNLL-U."""
    if not text.lstrip().startswith("{"):
        return [
            Outcome(
                sentence.segment,
                [
                    Dependency(row[DEPREL], head, n)
                    for n, (row, head) in enumerate(zip(sentence.rows, sentence.heads(), strict=True), 1)
                ],
            )
            for sentence in read_conllu(text, name)
        ]
    outcomes = []
    for number, line in enumerate(text.split("\n"), 1):
        try:
            if line.strip() and (record := json.loads(line)).get("rank", 1) == 1:
                outcomes.append(_from_json(record))
        except (ValueError, KeyError, TypeError, AttributeError):
            raise RhparseError(
                f"{name}:{number}: not a line that `rhparse parse --format json` wrote"
            ) from None
    return outcomes


def _from_json(record: Record) -> Outcome:
    tokens = record["tokens"]
    spans = [(token["start"], token["end"]) for token in tokens]
    glued = [n > 0 and spans[n - 1][1] == spans[n][0] for n in range(len(spans))]
    segment = Segment(
        record["text"],
        [token["text"] for token in tokens],
        spans,
        glued,
        tags=[token["xpos"] for token in tokens],
    )
    found = [Dependency(token["deprel"], token["head"], n) for n, token in enumerate(tokens, 1)]
    return Outcome(segment, found, record["status"], record.get("steps"))


def compare(old: Side, new: Side, items: list[Item], jobs: int) -> Record:
    if not items:
        items = next(
            ([Item(each.segment, None) for each in side] for side in (old, new) if isinstance(side, list)), []
        )
    result: Record = {"sentence_count": len(items), "fixed": [], "broken": [], "changed": [], "slower": []}
    totals: Counter[str] = Counter()
    for item, before, after in zip(
        items, _outcomes(old, items, jobs), _outcomes(new, items, jobs), strict=True
    ):
        words = item.segment.words
        entry = {
            "id": item.segment.sent_id,
            "text": item.segment.text,
            "was": [each.written(words) for each in before.dependencies if each not in after.dependencies],
            "now": [each.written(words) for each in after.dependencies if each not in before.dependencies],
        }
        if item.gold:
            right = [_correct(item.gold, outcome) for outcome in (before, after)]
            totals.update(old=right[0], new=right[1], words=len(words))
            gain = right[1] - right[0]
        else:
            # With nothing to judge by, only gaining or losing a full parse counts.
            gain = (after.status == FULL) - (before.status == FULL) if before.status and after.status else 0
        if gain or entry["now"]:
            result["fixed" if gain > 0 else "broken" if gain < 0 else "changed"].append(entry)
        if (
            before.steps
            and after.steps
            and after.steps > max(SLOWER_FACTOR * before.steps, before.steps + SLOWER_STEPS)
        ):
            result["slower"].append(entry | {"steps": [before.steps, after.steps]})
    if totals:
        result["las"] = [percent(totals[side], totals["words"]) for side in ("old", "new")]
    if isinstance(old, Pipeline) and isinstance(new, Pipeline):
        _compare_examples(old, new, result)
    return result


def _correct(gold: list[Dependency], outcome: Outcome) -> int:
    pairs = zip(gold, outcome.dependencies, strict=True)
    return sum(wanted.head == found.head and wanted.accepts(found.relation) for wanted, found in pairs)


def _outcomes(side: Side, items: list[Item], jobs: int) -> list[Outcome]:
    if isinstance(side, Pipeline):
        return list(for_each(_parse, items, side, jobs, "Comparing"))
    saved = {tuple(outcome.segment.words): outcome for outcome in side}
    for item in items:
        if tuple(item.segment.words) not in saved:
            raise RhparseError(
                f"a saved run lacks this sentence, or cuts it into other words: {item.segment.text[:60]!r}"
            )
    return [saved[tuple(item.segment.words)] for item in items]


def _parse(pipeline: Pipeline, item: Item) -> Outcome:
    analysis = pipeline.analyse(item.segment)
    return Outcome(item.segment, dependencies(analysis), analysis.status, analysis.steps)


def _compare_examples(old: Pipeline, new: Pipeline, result: Record) -> None:
    """The examples and suites of both sides are run on both."""
    examples = {
        (example.text, *((claim.wanted, str(claim)) for claim in example.claims)): example
        for side in (old, new)
        for example in side.grammar.examples
    }
    result["example_count"] = len(examples)
    for example in examples.values():
        before, after = ([problem.message for problem in check_example(example, side)] for side in (old, new))
        if len(before) != len(after):
            entry = {"id": example.owner, "text": example.text, "was": before, "now": after}
            result["fixed" if len(after) < len(before) else "broken"].append(entry)
