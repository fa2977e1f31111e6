"""Seeded damage to treebank sentences, of the kinds that speech and careless writing show."""

from collections.abc import Callable
from random import Random

from attrs import frozen

from rhparse.inputs.conllu import DEPREL, DEPS, FORM, HEAD, ID, LEMMA, UPOS, XPOS, ConlluSentence

Rows = list[list[str]]
FILLERS = ("um", "uh", "you know", "I mean", "like")
COMMENTS = ("I guess", "I think", "I suppose", "I believe", "you see", "it seems", "they say", "I 'm sure")
STRAYS = ("the", "a", "of", "to", "in", "and", "that", "the of", "of the", "a to")
DISAGREEING = {"is": "are", "are": "is", "was": "were", "were": "was", "has": "have", "does": "do"}


@frozen
class Damaged:
    conllu: str
    # For each word, its position in the sound sentence, or None if it was inserted.
    origins: list[int | None]


def _written(rows: Rows) -> Damaged:
    """Number the rows anew. An inserted row has no ID, and its gold head is the root."""
    numbers = {"0": "0"} | {row[ID]: str(n) for n, row in enumerate(rows, 1) if row[ID]}
    root = next(row[ID] for row in rows if row[HEAD] == "0")
    lines = []
    for number, row in enumerate(rows, 1):
        edges = (edge.partition(":") for edge in row[DEPS].split("|"))
        deps = "|".join(f"{numbers[head]}:{relation}" for head, _, relation in edges if head in numbers)
        head = numbers[row[HEAD] or root]
        lines.append("\t".join([str(number), *row[FORM:HEAD], head, row[DEPREL], deps or "_", "_"]))
    return Damaged("\n".join(lines) + "\n\n", [int(row[ID]) - 1 if row[ID] else None for row in rows])


def _inserted(rows: Rows, place: int, words: list[str], relation: str) -> Damaged:
    extra = [["", word, "_", "X", "_", "_", "", relation, "_", "_"] for word in words]
    return _written(rows[:place] + extra + rows[place:])


def _gap(rows: Rows, random: Random) -> int:
    """A place before a word that could have a space before it."""
    return random.choice([n for n, row in enumerate(rows) if row[FORM][0].isalnum() and row[FORM] != "n't"])


def filler(rows: Rows, others: list[ConlluSentence], random: Random) -> Damaged | None:
    words = random.choice(FILLERS).split()
    place = _gap(rows, random)
    is_set_off = len(words) > 1 or words == ["like"] or random.random() < 0.5
    before = [","] * (place > 0 and rows[place - 1][UPOS] != "PUNCT")
    return _inserted(rows, place, [*before, *words, ","] if is_set_off else words, "discourse")


def comment_clause(rows: Rows, others: list[ConlluSentence], random: Random) -> Damaged | None:
    place = _gap(rows, random)
    before = [","] * (place > 0 and rows[place - 1][UPOS] != "PUNCT")
    return _inserted(rows, place, [*before, *random.choice(COMMENTS).split(), ","], "parataxis")


def stray_word(rows: Rows, others: list[ConlluSentence], random: Random) -> Damaged | None:
    """One or two function words, as an edit leaves them behind."""
    return _inserted(rows, _gap(rows, random), random.choice(STRAYS).split(), "dep")


def repeated_word(rows: Rows, others: list[ConlluSentence], random: Random) -> Damaged | None:
    place = _gap(rows, random)
    return _inserted(rows, place, [rows[place][FORM]], "reparandum")


def repeat(rows: Rows, others: list[ConlluSentence], random: Random) -> Damaged | None:
    place = _gap(rows, random)
    words = [row[FORM] for row in rows[place : place + random.randint(1, 3)] if row[UPOS] != "PUNCT"]
    return _inserted(rows, place, words, "reparandum")


def _modifies(row: list[str], noun: list[str]) -> bool:
    return row[HEAD] == noun[ID] and row[DEPREL] in ("det", "amod", "compound", "case")


def stray_phrase(rows: Rows, others: list[ConlluSentence], random: Random) -> Damaged | None:
    """A noun with the one to three dependents just before it, from another sentence."""
    for other in random.sample(others, min(50, len(others))):
        for end, noun in enumerate(other.rows):
            start = end
            while start and _modifies(other.rows[start - 1], noun):
                start -= 1
            if noun[UPOS] == "NOUN" and 1 <= end - start <= 3:
                words = [row[FORM].lower() for row in other.rows[start : end + 1]]
                return _inserted(rows, _gap(rows, random), words, "dep")
    return None


def deletion(rows: Rows, others: list[ConlluSentence], random: Random) -> Damaged | None:
    """Of a word that has no dependents, so that the rest is still a tree."""
    heads = {row[HEAD] for row in rows}
    leaves = [row for row in rows if row[ID] not in heads and row[UPOS] != "PUNCT"]
    if not leaves:
        return None
    lost = random.choice(leaves)
    return _written([row for row in rows if row is not lost])


def disagreement(rows: Rows, others: list[ConlluSentence], random: Random) -> Damaged | None:
    verbs = [row for row in rows if row[FORM] in DISAGREEING or (row[XPOS] == "VBZ" and row[LEMMA] != "be")]
    if not verbs:
        return None
    verb = random.choice(verbs)
    changed = [verb[ID], DISAGREEING.get(verb[FORM], verb[LEMMA]), *verb[LEMMA:]]
    return _written([changed if row is verb else row for row in rows])


KINDS: dict[str, Callable[[Rows, list[ConlluSentence], Random], Damaged | None]] = {
    "filler": filler,
    "comment clause": comment_clause,
    "stray word": stray_word,
    "repeated word": repeated_word,
    "repeat": repeat,
    "stray phrase": stray_phrase,
    "deletion": deletion,
    "agreement": disagreement,
}
