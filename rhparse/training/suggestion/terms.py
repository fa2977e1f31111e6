"""Turns a list of terms into entries, tag rules and multiwords."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from attrs import evolve, frozen

from rhparse.dsl.compiler import Grammar
from rhparse.dsl.examples import quoted
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import RhparseError, suggestion
from rhparse.training.suggestion import proposals
from rhparse.training.suggestion.facts import Fact, Kind, WordFacts, tag_name
from rhparse.training.suggestion.gold_tags import GoldTags
from rhparse.training.suggestion.proposals import Entry, Proposal
from rhparse.training.suggestion.reasons import listed

# What a term is taken to be, with a capital and without, and the relation that joins its words.
NAME, NOUN = "PROPN", "NOUN"
FLAT, COMPOUND = "flat", "compound"


@frozen
class Term:
    words: tuple[str, ...]
    upos: str
    # Those of its head.
    tag: str
    lemma: str
    features: tuple[str, ...]


def multiwords(
    grammar: Grammar,
    function: str,
    head_is_first: bool,
    terms: Sequence[Sequence[str]],
    name: str,
    head_is_lemma: bool = False,
) -> Proposal:
    """One chunk rule for them all, the longest first."""

    def pattern(term: Sequence[str]) -> str:
        items = [f"{quoted(word)} as {function}" for word in term]
        head = 0 if head_is_first else -1
        items[head] = (
            f"any[lemma {quoted(term[head])}] as HEAD" if head_is_lemma else f"{quoted(term[head])} as HEAD"
        )
        return " ".join(items)

    ordered = sorted(terms, key=lambda term: (-len(term), term))
    reason = (
        f"The words of {listed(tuple(map(' '.join, ordered)))} form a unit,"
        f" which the {'first' if head_is_first else 'last'} heads."
    )
    starts = Fact(Kind.SPELLING, tuple(dict.fromkeys(term[0] for term in ordered)), "first")
    proposal = proposals.chunk(grammar, "\n    | ".join(map(pattern, ordered)), reason, (starts,), name)
    return evolve(proposal, conditions=())


def read_terms(pipeline: Pipeline, name: str, text: str) -> list[Term]:
    """A line has a term and then, after a tab, any of: a UPOS, and features for its entry."""
    features, gold_tags = WordFacts(pipeline.grammar).lexical, GoldTags(pipeline, [])
    universal = set(pipeline.grammar.mappings.upos.labels)
    terms = []
    for number, line in enumerate(text.splitlines(), 1):
        written, _, rest = line.partition("\t")
        if not line.strip() or line.startswith("# "):
            continue
        words = [word for segment in pipeline.segments(written, "lines") for word in segment.forms]
        if not words:
            raise RhparseError(f"{name}:{number}: the line has no term before its tab")
        for label in rest.split():
            if label not in features | universal:
                advice = suggestion(label, [*features, *universal], "")
                raise RhparseError(
                    f"{name}:{number}: '{label}' is no UPOS and no feature of an entry. {advice}".strip()
                )
        is_name = all(word[0].isupper() for word in (words[0], words[-1]) if word[0].isalpha())
        upos = next((label for label in rest.split() if label in universal), NAME if is_name else NOUN)
        head = words[0 if upos == NAME else -1]
        tags = gold_tags.giving(head, head, upos, "_", "dep")
        if not tags:
            raise RhparseError(f"{name}:{number}: no tag of the grammar makes '{head}' {upos}")
        lemma = pipeline.lexicon.reading(pipeline.lexicon.word_type(head), tags[0]).key
        own = tuple(label for label in rest.split() if label in features)
        terms.append(
            Term(tuple(pipeline.lexicon.word_type(word).lower for word in words), upos, tags[0], lemma, own)
        )
    if not terms:
        raise RhparseError(f"{name} holds no term")
    return terms


def proposals_for(pipeline: Pipeline, terms: list[Term]) -> Iterator[Proposal]:
    grammar, lexicon = pipeline.grammar, pipeline.lexicon
    lemmas: dict[tuple[str, str], set[str]] = defaultdict(set)
    unknown_names: dict[str, set[str]] = defaultdict(set)
    runs: dict[tuple[bool, str], set[tuple[str, ...]]] = defaultdict(set)
    for term in terms:
        part, is_name = grammar.lexical.tags[term.tag].parts[0], term.upos == NAME
        head = term.words[0 if is_name else -1]
        # The first word of "Blue Harbour" is no name by itself.
        if len(term.words) == 1 or not is_name or not lexicon.word_type(head).lemmas:
            for feature in term.features or [""] * (lexicon.frequency(term.lemma, part) < 0):
                lemmas[part, feature].add(term.lemma)
        if len(term.words) > 1:
            runs[is_name, term.tag].add(term.words if is_name else (*term.words[:-1], term.lemma))
        elif is_name and not lexicon.word_type(head).lemmas:
            unknown_names[term.tag].add(head)
    for (part, feature), members in sorted(lemmas.items()):
        yield proposals.entry(Entry(part, tuple(sorted(members)), feature))
    for tag, members in sorted(unknown_names.items()):
        yield proposals.retag(tag, (Fact(Kind.SPELLING, tuple(sorted(members)), "head"),))
    for (is_name, tag), found in sorted(runs.items()):
        yield from _rules_for_runs(pipeline, sorted(found), tag, is_name, terms)


def _rules_for_runs(
    pipeline: Pipeline, runs: list[tuple[str, ...]], tag: str, is_name: bool, terms: list[Term]
) -> Iterator[Proposal]:
    """A chunk has the category of its head, so the head gets its tag first."""
    grammar, relation = pipeline.grammar, FLAT if is_name else COMPOUND
    function = proposals.function_giving(grammar, relation)
    if function is None:
        raise RhparseError(
            f"no chunk rule of the grammar gives '{relation}', so none can join a term's words"
        )
    rule = multiwords(
        grammar, function, is_name, runs, "imported_names" if is_name else "imported_terms", not is_name
    )
    yield _on_heads(f"retag {tag_name(tag)}", runs, is_name, f"is {tag}", proposals.as_name("tag terms", tag))
    for feature in sorted({name for term in terms for name in term.features} if is_name else ()):
        if marked := [term.words for term in terms if feature in term.features and term.words in runs]:
            yield _on_heads(
                f"mark {feature}", marked, is_name, f"is marked {feature}", f"mark_terms_{feature}"
            )
    yield rule


def _on_heads(
    action: str, runs: list[tuple[str, ...]], head_is_first: bool, said: str, name: str
) -> Proposal:
    def pattern(run: tuple[str, ...]) -> str:
        items = list(map(quoted, run))
        items[0 if head_is_first else -1] += " as HEAD"
        return " ".join(items)

    reason = f"The head of {listed(tuple(map(' '.join, runs)))} {said}."
    clause = "match " + "\n    | ".join(map(pattern, runs))
    return Proposal(proposals.TAG, name, reason, (), proposals.TAG_LAYER, f"{action} {{}}", clause)
