"""Evidence from a UD treebank.

Its word classes are `treebank UPOS` and `treebank tag XPOS`. Each use of a lemma counts once.
 Observations:

    treebank tag XPOS
    treebank as RELATION [before|after UPOS]   what it is, and where it stands beside its head
    treebank as RELATION marked LEMMA          by the lemma of its `case` or `mark`
    treebank after RELATION LEMMA              a dependent on the left
    treebank has RELATION [UPOS]               a dependent, and on the right also:
    treebank has RELATION word LEMMA
    treebank has RELATION marked LEMMA         by the lemma of its `case` or `mark`
    treebank has RELATION form XPOS            where it has no marker
    treebank has RELATION ... with RELATION    either of the last two, beside a core dependent
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from rhparse.build.evidence import Evidence
from rhparse.inputs.conllu import DEPREL, FEATS, FORM, LEMMA, UPOS, XPOS, ConlluSentence

MARKERS = ("case", "mark")
CORE = ("obj", "iobj", "ccomp", "xcomp", "expl", "nsubj:pass")


def read_treebank(sentences: Iterable[ConlluSentence], evidence: Evidence) -> None:
    for sentence in sentences:
        rows, heads = sentence.rows, sentence.heads()
        dependents = defaultdict(list)
        for position, head in enumerate(heads):
            dependents[head - 1].append(position)
        for position, row in enumerate(rows):
            if "Typo=Yes" in row[FEATS] or not row[LEMMA].replace("-", "").isalpha():
                continue
            observations = set(_observe(position, rows, heads, dependents))
            for word_class in (f"treebank {row[UPOS]}", f"treebank tag {row[XPOS]}"):
                key = (word_class, row[LEMMA].lower())
                evidence.frequencies[key] += 1
                evidence.lemmas[key].total += 1
                evidence.lemmas[key].counts.update(observations)
                evidence.forms[word_class, row[FORM].lower(), row[XPOS]][row[LEMMA]] += 1


def _observe(
    position: int, rows: list[list[str]], heads: list[int], dependents: dict[int, list[int]]
) -> Iterator[str]:
    row, head = rows[position], heads[position] - 1
    yield f"treebank tag {row[XPOS]}"
    yield f"treebank as {row[DEPREL]}"
    if head >= 0:
        yield f"treebank as {row[DEPREL]} {'before' if position < head else 'after'} {rows[head][UPOS]}"
    relations = {rows[dependent][DEPREL] for dependent in dependents[position]}
    for dependent in dependents[position]:
        has = f"treebank has {rows[dependent][DEPREL]}"
        yield has
        yield f"{has} {rows[dependent][UPOS]}"
        if rows[dependent][DEPREL] in MARKERS:
            yield f"treebank as {row[DEPREL]} marked {rows[dependent][LEMMA].lower()}"
        if dependent < position:
            yield f"treebank after {rows[dependent][DEPREL]} {rows[dependent][LEMMA].lower()}"
        else:
            markers = [rows[n] for n in dependents[dependent] if rows[n][DEPREL] in MARKERS]
            yield f"{has} word {rows[dependent][LEMMA].lower()}"
            kind = f"marked {markers[0][LEMMA].lower()}" if markers else f"form {rows[dependent][XPOS]}"
            yield f"{has} {kind}"
            for other in relations.intersection(CORE) - {rows[dependent][DEPREL]}:
                yield f"{has} {kind} with {other}"
