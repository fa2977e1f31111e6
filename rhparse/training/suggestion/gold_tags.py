"""Says which of the grammar's tags the gold allows a word, whatever tag set the gold has."""

from collections.abc import Sequence

from rhparse.inputs.conllu import DEPREL, FEATS, LEMMA, UPOS, XPOS
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.suggestion.samples import Sample

# The gold is taken to have the grammar's tag set if this share of its tags are the grammar's.
SAME_TAG_SET = 0.9


class GoldTags:
    """Without XPOS of the grammar's own, they are the tags that its mappings turn into the gold's UPOS."""

    def __init__(self, pipeline: Pipeline, samples: Sequence[Sample]) -> None:
        self._pipeline = pipeline
        self._tags = pipeline.grammar.lexical.tags
        given = [row[XPOS] for sample in samples for row in sample.segment.rows or () if row[XPOS] != "_"]
        self._trusts_xpos = sum(tag in self._tags for tag in given) >= SAME_TAG_SET * len(given)
        self._known: dict[tuple[str, ...], list[str]] = {}

    def allowed(self, form: str, row: list[str]) -> list[str]:
        """The likeliest first. None at all if the gold says nothing that the grammar can use."""
        if self._trusts_xpos and row[XPOS] in self._tags:
            return [row[XPOS]]
        key = (form, row[LEMMA], row[UPOS], row[FEATS], row[DEPREL])
        if key not in self._known:
            self._known[key] = self.giving(*key)
        return self._known[key]

    def giving(self, form: str, lemma: str, upos: str, features: str, relation: str) -> list[str]:
        lexicon, labeller = self._pipeline.lexicon, self._pipeline.stages.labeller
        word, wanted = lexicon.word_type(form), _values(features)
        ranked = []
        for name, tag in self._tags.items():
            if tag.is_closed and name not in word.lemmas:
                continue
            reading = lexicon.reading(word, name)
            ((found_upos, found),) = labeller.label([reading], [0], [relation])
            if found_upos == upos:
                values = _values(found).items()
                clashes = sum(wanted.get(feature, value) != value for feature, value in values)
                ranked.append(((clashes, name not in word.lemmas, reading.key != lemma.lower()), name))
        ranked.sort(key=lambda each: each[0])
        return [name for rank, name in ranked if rank[0] == ranked[0][0][0]]


def _values(features: str) -> dict[str, str]:
    return dict(pair.partition("=")[::2] for pair in features.split("|") if "=" in pair)
