"""The shapes of what `rhparse.commands` returns, and of what the commands print with `--json`."""

from typing import NotRequired, TypedDict


class Where(TypedDict):
    file: str
    line: int
    end_line: int


class Rule(Where):
    name: str


class InitResult(TypedDict):
    files: list[str]


class PlaceRecord(TypedDict):
    file: str
    line: int
    column: int
    source_line: str


class ProblemRecord(TypedDict):
    place: PlaceRecord
    message: str
    advice: str
    severity: str


class CheckResult(TypedDict):
    problems: list[ProblemRecord]
    examples: int
    failed_examples: int
    known_failures: int
    notes: list[ProblemRecord]


class RelationScores(TypedDict):
    gold: int
    precision: float
    recall: float
    f1: float


class EvaluateResult(TypedDict):
    sentence_count: int
    word_count: int
    full_parses: float
    limit_reached: float
    mean_ties: float
    median_ties: float
    words_per_second: int
    xpos: float
    # Against CoNLL-U.
    sentences: NotRequired[float]
    tokens: NotRequired[float]
    words: NotRequired[float]
    upos: NotRequired[float]
    lemmas: NotRequired[float]
    uas: NotRequired[float]
    las: NotRequired[float]
    relations: NotRequired[dict[str, RelationScores]]
    # Against CoNLL-U with enhanced dependencies.
    elas: NotRequired[float]
    edm: NotRequired[float]
    # Against Penn trees.
    labelled_f1: NotRequired[float]
    unlabelled_f1: NotRequired[float]
    exact_match: NotRequired[float]
    crossing_brackets: NotRequired[float]
    no_crossing: NotRequired[float]


class ReadingRecord(TypedDict):
    tag: str
    lemma: str
    used: bool
    features: list[str]
    lists: dict[str, list[str]]


class TokenRecord(TypedDict):
    text: str
    head: int
    readings: list[ReadingRecord]
    rules: list[Rule]
    # The revision that set its head or relation.
    revision: Rule | None


class ChunkRecord(TypedDict):
    chunk: str
    start: int
    end: int
    best: bool
    score: int
    rule: Rule | None


class LocatorRecord(TypedDict):
    facts: dict[str, list[int]]
    landmarks: dict[str, list[int]]


class FiredTest(Rule):
    score: int
    extended: list[Where]


class ArcRecord(TypedDict):
    depth: int
    parent: str
    parent_head: str
    category: str
    function: str
    start: int
    end: int
    text: str
    tps: int
    ps: int
    crs: int
    off_best: bool
    file: str | None
    line: int | None
    tests: list[FiredTest]


class Failure(TypedDict):
    reached: int
    found: list[str]
    expected: dict[str, list[str]]


class VerdictRecord(TypedDict):
    stage: str
    description: str
    reason: str
    rules: list[Rule]


class Want(VerdictRecord):
    want: str
    # Rules that give all that is wanted, if any is missing.
    repair: str


class ComparedParse(TypedDict):
    score: int
    distance: int
    arcs: list[ArcRecord]
    dependencies: list[str]


class Comparison(TypedDict):
    best: ComparedParse
    rival: ComparedParse


class Explanation(TypedDict):
    text: str
    status: str
    score: int
    ties: int
    pins: list[Where]
    tokens: list[TokenRecord]
    chunks: list[ChunkRecord]
    locator: LocatorRecord
    arcs: list[ArcRecord]
    dependencies: list[str]
    failure: Failure | None
    wants: list[Want]
    comparison: Comparison | None


class ExplainResult(TypedDict):
    sentences: list[Explanation]


class WrongDependency(VerdictRecord):
    wanted: str
    found: str
    pattern: str
    position: int


class ReviewedSentence(TypedDict):
    id: str
    document: str | None
    text: str
    length: int
    status: str
    ties: int
    problems: list[str]
    # Without a gold tree: the word that is most in doubt, its number and its dependency.
    doubt: NotRequired[float]
    word: NotRequired[str]
    position: NotRequired[int]
    doubtful: NotRequired[str]
    # With one.
    correct: NotRequired[int]
    oracle: NotRequired[int]
    errors: NotRequired[list[WrongDependency]]


class Suspect(TypedDict):
    form: str
    failed: int
    seen: int


class StageBudget(TypedDict):
    errors: int
    las: float


class ErrorExample(TypedDict):
    id: str
    text: str
    wanted: str
    found: str


class ErrorPattern(TypedDict):
    pattern: str
    stage: str
    count: int
    examples: list[ErrorExample]


class TestTally(Rule):
    fired: int
    helped: int
    hurt: int


class ReviewResult(TypedDict):
    sentence_count: int
    problems: dict[str, list[str]]
    suspects: dict[str, list[Suspect]]
    sentences: list[ReviewedSentence]
    # With gold trees.
    las: NotRequired[float]
    oracle_las: NotRequired[float]
    budget: NotRequired[dict[str, StageBudget]]
    patterns: NotRequired[list[ErrorPattern]]
    tests: NotRequired[list[TestTally]]


class Accepted(TypedDict):
    id: str
    text: str
    known_failure: bool
    file: str


class AcceptResult(TypedDict):
    accepted: list[Accepted]


class Change(TypedDict):
    id: str | None
    text: str
    was: list[str]
    now: list[str]


class Slowdown(Change):
    steps: list[int]


class DiffResult(TypedDict):
    sentence_count: int
    fixed: list[Change]
    broken: list[Change]
    changed: list[Change]
    slower: list[Slowdown]
    # With gold trees: before and after.
    las: NotRequired[list[float]]
    # Where both sides are projects.
    example_count: NotRequired[int]


class Effect(TypedDict):
    """Sentences that got better and worse, and the net change in correct dependencies."""

    fixed: int
    broken: int
    gain: int


class SuggestedRule(Effect):
    name: str
    # Its stage: entry, tag, chunk, test, exception, label or revision.
    kind: str
    reason: str
    folder: str
    text: str
    support: int
    # Its own counts leave out the held-out part of the gold, and these are for that part.
    held_out: Effect
    # The names of earlier rules whose changes it may depend on.
    builds_on: list[str]


class ChangedSentence(TypedDict):
    text: str
    source: str
    # One of: fixed, alike, changed, broken.
    verdict: str
    was: list[str]
    now: list[str]


class OfferRecord(SuggestedRule):
    recommended: bool
    safe: bool
    changed: list[ChangedSentence]
    # False if the search stopped once it had found enough against the offer.
    changed_is_complete: bool
    # What else changes in the sentence itself.
    side_effects: list[str]


class Suggestions(TypedDict):
    rules: list[SuggestedRule]
    # From one sentence, the narrowest first.
    offers: NotRequired[list[OfferRecord]]
    tried: int
    # For each part of the gold: before and after.
    las: dict[str, list[float]]
    note: NotRequired[str]


class SuggestResult(Suggestions):
    files: list[str]
