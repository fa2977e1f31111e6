"""Finds the sentences that a rule can touch, so that no others are parsed again."""

from collections import defaultdict
from collections.abc import Sequence

from rhparse.core.endings import Ending
from rhparse.inputs.segment import Segment
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.pipeline import Pipeline
from rhparse.training.suggestion.facts import NAMING_WORDS, OF_A_READING, Fact, Kind, WordFacts
from rhparse.training.suggestion.proposals import ENTRY, TAG, Proposal

OFFSETS = {"previous": -1, "next": 1}


class Index:
    """It has two sieves. The first needs no parse; the second looks at the readings that a parse had."""

    def __init__(self, pipeline: Pipeline, segments: Sequence[Segment]) -> None:
        self._count = len(segments)
        self._facts = WordFacts(pipeline.grammar)
        by_form: dict[str, list[int]] = defaultdict(list)
        for number, segment in enumerate(segments):
            for form in segment.forms:
                by_form[form].append(number)
        lexicon = pipeline.lexicon
        endings: dict[str, set[Ending]] = defaultdict(set)
        for tag in pipeline.grammar.lexical.tags.values():
            for ending in tag.endings:
                endings[ending.suffix[-1:]].add(ending)
        # By every spelling and lemma that a word may turn out to have.
        self._sentences: dict[str, set[int]] = defaultdict(set)
        self._by_possible_tag: dict[str, set[int]] = defaultdict(set)
        for form, numbers in by_form.items():
            word = lexicon.word_type(form)
            for name in word.lemmas:
                self._by_possible_tag[name].update(numbers)
            stems = (ending.stem(word.lower) for ending in endings[word.lower[-1:]])
            for key in {word.lower, *map(str.lower, word.lemmas.values()), *filter(None, stems)}:
                self._sentences[key].update(numbers)

    def with_words_of(self, proposal: Proposal) -> list[int]:
        found = set(range(self._count))
        for fact in proposal.facts:
            if fact.kind in NAMING_WORDS and not fact.negated:
                # A term of several words is found by its first.
                found &= set().union(*(self._sentences.get(value.split()[0], ()) for value in fact.values))
            elif fact.kind == Kind.POSSIBLE_TAG and not fact.negated:
                found &= self._by_possible_tag[fact.values[0]]
        return sorted(found)

    def may_apply(self, proposal: Proposal, parse: Analysis) -> bool:
        """Whether each word that the proposal speaks of could be some word of the sentence."""
        by_subject: dict[str, list[Fact]] = defaultdict(list)
        for fact in proposal.facts if proposal.kind != ENTRY else ():
            if fact.kind in OF_A_READING and fact.subject and not fact.negated:
                by_subject[fact.subject].append(fact)
        words = [piece.scene.readings_at(n) for piece in parse.pieces for n in range(piece.scene.length)]
        places = [
            {
                position - OFFSETS.get(subject, 0)
                for position, readings in enumerate(words)
                if any(all(self._facts.holds(fact, reading) for fact in facts) for reading in readings)
            }
            for subject, facts in by_subject.items()
        ]
        # The words of a tag rule stand side by side.
        return bool(set.intersection(*places)) if places and proposal.kind == TAG else all(places)
