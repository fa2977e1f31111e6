"""Reads the basic noun phrases off UD relations, so they follow whatever is done to the Doc."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from attrs import frozen
from spacy.tokens import Doc, Span, Token

from rhparse.spacy_component.keys import NOUN_CHUNKS, is_parsed_here

NOMINAL = frozenset({"NOUN", "PROPN", "PRON"})
# The dependents that belong to a basic noun phrase, before its head and after it.
BEFORE = frozenset({"det", "amod", "compound", "nummod", "nmod:poss", "nmod:desc"})
AFTER = frozenset({"flat", "goeswith", "nummod", "compound"})
NEVER_HEADS = frozenset({"compound", "flat", "fixed", "goeswith", "det", "case", "mark"})

# Its first token, the one after its last, and its label.
Chunk = tuple[int, int, int]


def noun_chunks(text: Doc | Span) -> list[Chunk]:
    doc = text.doc
    whole: Any = text[:]
    if doc.has_annotation("DEP"):
        chunks = [chunk for sentence in whole.sents for chunk in _in_sentence(sentence)] if len(whole) else []
    else:
        # A DocBin can be told to leave the relations out.
        chunks = [(span.start, span.end, span.label) for span in doc.spans.get(NOUN_CHUNKS, ())]
    return [chunk for chunk in chunks if whole.start <= chunk[0] and chunk[1] <= whole.end]


def _in_sentence(sentence: Span) -> Iterator[Chunk]:
    # The words of a sentence with no tree hang together by `dep` alone.
    if len(sentence) > 2 and all(token.dep_ in ("ROOT", "dep") for token in sentence):
        return
    heads = [token for token in sentence if token.pos_ in NOMINAL and not _has_relation(token, NEVER_HEADS)]
    free_from = sentence.start
    for start, minus_end, head in sorted((_start(head), -_end(head), head) for head in heads):
        if start >= free_from:
            free_from = -minus_end
            yield start, free_from, sentence.vocab.strings.add(_label(head, free_from - start))


def _has_relation(token: Token, relations: frozenset[str]) -> bool:
    return token.dep_ in relations or token.dep_.partition(":")[0] in relations


def _start(head: Token) -> int:
    return min((child.left_edge.i for child in head.lefts if _has_relation(child, BEFORE)), default=head.i)


def _end(head: Token) -> int:
    last = head
    for child in head.rights:
        if _has_relation(child, AFTER):
            last = child
        elif child.dep_ not in ("punct", "dep"):
            break
    return last.i + 1 if last is head else _end(last)


def _label(head: Token, length: int) -> str:
    kinds = head.morph.get("PronType", [])
    if length > 1 or head.pos_ != "PRON":
        return "NP"
    if "Int" in kinds or "Rel" in kinds:
        return "WHPRON"
    return "PRON" if "Prs" in kinds or "Emp" in kinds or head.dep_ == "expl" else "NP"


@frozen
class NounChunks:
    """A vocabulary's iterator. spaCy's own expect other relations than UD's, and serve the other Docs."""

    otherwise: Callable[[Doc | Span], Iterable[Chunk]] | None
    # A Doc that has lost its parses is known by having no relations but these and their subtypes.
    relations: frozenset[str] = frozenset()

    def __call__(self, text: Doc | Span) -> Iterable[Chunk]:
        doc = text.doc
        relations = (token.dep_.partition(":")[0] for token in doc)
        is_own = is_parsed_here(doc) or (self.relations and self.relations.issuperset(relations))
        return noun_chunks(text) if is_own or not self.otherwise else self.otherwise(text)


def serve_new_vocabularies() -> None:
    """A stored Doc may be read with any English vocabulary, and only that knows how to find noun chunks."""
    from spacy.lang.en import English

    iterators: dict[str, Any] = English.Defaults.syntax_iterators
    if not isinstance(iterators[NOUN_CHUNKS], NounChunks):
        iterators[NOUN_CHUNKS] = NounChunks(iterators[NOUN_CHUNKS])
