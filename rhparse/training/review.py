"""Sorts a corpus into the problems that manual training deals with."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from math import log

from rhparse.core.encodings import MAX_TOKENS
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Constraints, Dependency
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.arcs import Record, scored_arcs, tests_favouring, where
from rhparse.training.corpus import Item, for_each
from rhparse.training.diagnosis import GoldDiagnosis
from rhparse.training.explanation import dependencies
from rhparse.training.scores import percent

MANY_TIES = 10
EXAMPLES_PER_PATTERN = 3
MAX_LISTED = 40
MIN_FAILURES = 2


def review(pipeline: Pipeline, items: list[Item], jobs: int) -> Record:
    sentences = list(for_each(_review_sentence, items, pipeline, jobs, "Reviewing"))
    for number, sentence in enumerate(sentences, 1):
        sentence["id"] = sentence["id"] or str(number)
    result: Record = {
        "sentence_count": len(sentences),
        "problems": {
            problem: [sentence["id"] for sentence in sentences if problem in sentence["problems"]]
            for problem in ("outscored", "lost_tie", "many_ties", "no_parse")
        },
        "suspects": {kind: _suspects(sentences, kind) for kind in ("words", "chunks")},
    }
    if scored := [sentence for sentence in sentences if "errors" in sentence]:
        result |= _against_gold(scored, pipeline)
    working = ("words", "chunks", "tests")
    result["sentences"] = [
        {key: sentence[key] for key in sentence if key not in working} for sentence in sentences
    ]
    return result


def _review_sentence(pipeline: Pipeline, item: Item) -> Record:
    best = pipeline.analyse(item.segment)
    names = pipeline.grammar.category_names
    chunks = ["<start>", *(names[chunk.category] for chunk in best.pieces[0].chunks), "<end>"]
    record: Record = {
        "id": item.segment.sent_id,
        "document": item.segment.document,
        "text": item.segment.text,
        "length": len(item.segment.words),
        "status": best.status,
        "ties": best.ties,
        "problems": ["no_parse"] * (best.status != FULL) + ["many_ties"] * (best.ties >= MANY_TIES),
        "words": sorted({word.lower() for word in item.segment.words}),
        "chunks": sorted(
            {" ".join(chunks[n : n + size]) for size in (2, 3) for n in range(len(chunks) - size + 1)}
        ),
    }
    if item.gold is None:
        doubts = [token.doubt for token in best.tokens]
        position = doubts.index(max(doubts))
        record |= {"doubt": doubts[position], "word": item.segment.words[position], "position": position + 1}
        record["doubtful"] = dependencies(best)[position].written(item.segment.words)
    else:
        record |= _compare(pipeline, item, best, item.gold)
        stages = {error["stage"] for error in record["errors"]}
        record["problems"] += ["outscored"] * ("outscored" in stages) + ["lost_tie"] * ("tie" in stages)
    return record


def _compare(pipeline: Pipeline, item: Item, best: Analysis, gold: list[Dependency]) -> Record:
    words, found, correct = item.segment.words, dependencies(best), item.correct(best)
    diagnosis = GoldDiagnosis(pipeline, best, gold)
    errors = []
    hurt: set[str] = set()
    for wanted, got in zip(gold, found, strict=True):
        if not best.meets(wanted):
            verdict = diagnosis.verdict(wanted)
            errors.append(
                {
                    "wanted": wanted.written(words),
                    "found": got.written(words),
                    "pattern": _pattern(wanted, got),
                    "position": wanted.dependent,
                    **verdict.record(),
                }
            )
            hurt.update(name for name, _ in verdict.rules if verdict.stage == "outscored")
    fired = [test.name for arc in scored_arcs(best) if arc.step.context_score for test, _ in arc.fired()]
    helped = set()
    if best.status == FULL and len(words) <= MAX_TOKENS:
        plain = _without_preferences(pipeline, item)
        if item.correct(plain) < correct:
            helped = {test.name for test, _ in tests_favouring(best, plain)}
    return {
        "correct": correct,
        "oracle": max(item.correct(parse.with_revisions([])) for parse in (best, diagnosis.oracle)),
        "errors": errors,
        "tests": {"fired": fired, "helped": sorted(helped), "hurt": sorted(hurt)},
    }


def _without_preferences(pipeline: Pipeline, item: Item) -> Analysis:
    """The parse that low attachment alone picks, with its arcs scored afterwards for comparison."""
    return pipeline.steer(item.segment, Constraints(counts_scores=False))


def _pattern(wanted: Dependency, got: Dependency) -> str:
    if wanted.head == got.head:
        return f"{wanted.relation} labelled {got.relation.split(':')[0]}"
    if not got.accepts(wanted.relation) and not wanted.accepts(got.relation):
        return f"{wanted.relation} attached as {got.relation.split(':')[0]}"
    nearer = abs(got.head - got.dependent) < abs(wanted.head - wanted.dependent)
    return f"{wanted.relation} attached too {'near' if nearer else 'far'}"


def _against_gold(sentences: list[Record], pipeline: Pipeline) -> Record:
    words = sum(sentence["length"] for sentence in sentences)
    errors = [(sentence, error) for sentence in sentences for error in sentence["errors"]]
    stages = Counter(error["stage"] for _, error in errors)
    patterns: dict[tuple[str, str], list[Record]] = defaultdict(list)
    for sentence, error in errors:
        example = {key: (sentence | error)[key] for key in ("id", "text", "wanted", "found")}
        patterns[error["pattern"], error["stage"]].append(example)
    commonest = sorted(patterns.items(), key=lambda pattern: -len(pattern[1]))[:MAX_LISTED]
    return {
        "las": percent(sum(sentence["correct"] for sentence in sentences), words),
        "oracle_las": percent(sum(sentence["oracle"] for sentence in sentences), words),
        "budget": {
            stage: {"errors": count, "las": percent(count, words)} for stage, count in stages.most_common()
        },
        "patterns": [
            {
                "pattern": pattern,
                "stage": stage,
                "count": len(examples),
                "examples": sorted(examples, key=lambda example: len(example["text"]))[:EXAMPLES_PER_PATTERN],
            }
            for (pattern, stage), examples in commonest
        ],
        "tests": list(_tests(sentences, pipeline)),
    }


def _tests(sentences: list[Record], pipeline: Pipeline) -> Iterator[Record]:
    counts = {
        kind: Counter(name for sentence in sentences for name in sentence["tests"][kind])
        for kind in ("fired", "helped", "hurt")
    }
    tests = {test.name: test for source in pipeline.grammar.networks.arc_sources for test in source.tests}
    for name in sorted(tests, key=lambda name: (-counts["hurt"][name], name)):
        yield {"name": name, **where(tests[name].node), **{kind: counts[kind][name] for kind in counts}}


def _suspects(sentences: list[Record], kind: str) -> list[Record]:
    """What goes with failure more often than the sentences' lengths alone would predict."""
    by_length: dict[int, list[bool]] = defaultdict(list)
    for sentence in sentences:
        by_length[sentence["length"] // 8].append(sentence["status"] != FULL)
    rates = {band: (sum(failed) + 0.1) / (len(failed) + 1) for band, failed in by_length.items()}
    seen: Counter[str] = Counter()
    failures: Counter[str] = Counter()
    expected: dict[str, float] = defaultdict(float)
    for sentence in sentences:
        forms: Iterable[str] = sentence[kind]
        seen.update(forms)
        failures.update(forms if sentence["status"] != FULL else ())
        for form in forms:
            expected[form] += rates[sentence["length"] // 8]
    suspects = [
        form for form, count in failures.items() if count >= MIN_FAILURES and count > 1.2 * expected[form]
    ]
    suspects.sort(key=lambda form: (-failures[form] * log(failures[form] / expected[form]) ** 2, form))
    return [{"form": form, "failed": failures[form], "seen": seen[form]} for form in suspects[:MAX_LISTED]]
