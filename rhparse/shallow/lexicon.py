"""Gives each word form its readings, from the entries, the derived lexicon and the inflection rules."""

from array import array
from collections import defaultdict

from rhparse.core.machine import Machine
from rhparse.core.scene import Reading, Scene
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.lexical import Ending, Properties
from rhparse.shallow.derived import DerivedLexicon

# Bounds the memory that a long run can take.
MAX_CACHED_FORMS = 100_000
_GUESSED = 1
_NOTHING: frozenset[str] = frozenset()


class WordType:
    """All that is known of a word form before it is tagged."""

    __slots__ = ("attributes", "facts", "lemmas", "lower", "readings", "text")

    def __init__(self, text: str, lemmas: dict[str, str], facts: int) -> None:
        self.text = text
        self.lower = text.lower()
        # The lemma under each tag that the lexicon allows.
        self.lemmas = lemmas
        self.facts = facts
        self.readings: dict[str, Reading] = {}
        # Filled by the tagger.
        self.attributes: array[int] | None = None


class Lexicon:
    def __init__(self, grammar: Grammar, derived: DerivedLexicon) -> None:
        self.derived = derived
        self._rules = grammar.lexical
        self._symbols = grammar.symbols
        self._normalise = grammar.tokens.normalise
        self._machine = Machine(grammar.program)
        self._fact_bytes = grammar.symbols.fact_count // 8 + 1
        self._types: dict[str, WordType] = {}
        self._set_facts: dict[str, dict[str, int]] = {"word": defaultdict(int), "lemma": defaultdict(int)}
        for (kind, words), fact in grammar.symbols.word_sets.items():
            for word in words:
                self._set_facts[kind][self._normalise(word)] |= 1 << fact
        self._base_tags: dict[str, list[str]] = defaultdict(list)
        # By suffix: the tag, its part of speech and the ending.
        self._endings: dict[str, list[tuple[str, str, Ending]]] = defaultdict(list)
        for name, tag in self._rules.tags.items():
            for ending in tag.endings:
                self._endings[ending.suffix].append((name, tag.parts[0], ending))
            if not tag.endings and not tag.is_closed:
                self._base_tags[tag.parts[0]].append(name)
        self._suffix_lengths = sorted({len(suffix) for suffix in self._endings}, reverse=True)

    def word_type(self, form: str) -> WordType:
        known = self._types.get(form)
        if known is None:
            if len(self._types) >= MAX_CACHED_FORMS:
                self._types.clear()
            text = self._normalise(form)
            lemmas = self.analyse(text.lower())
            known = self._types[form] = WordType(text, lemmas, self._form_facts(text, lemmas))
        return known

    def reading(self, word: WordType, tag: str) -> Reading:
        """The word's reading under a tag, guessed if the lexicon has none. No tag gives the bare form."""
        reading = word.readings.get(tag)
        if reading is None:
            reading = word.readings[tag] = self._build(word, tag)
        return reading

    def with_facts(self, reading: Reading, facts: int) -> Reading:
        merged = self._as_bytes(int.from_bytes(reading.facts, "little") | facts)
        return Reading(reading.text, reading.tag, reading.lemma, merged, reading.lists)

    def frequency(self, lemma: str, part: str) -> int:
        """How common a lemma is as a part of speech, or -1 if it is unknown."""
        lexeme = self.derived.get(lemma).lexemes.get(part)
        if lexeme is not None:
            return lexeme.frequency
        return 0 if part in self._rules.entries.get(lemma, ()) else -1

    def analyse(self, lower: str) -> dict[str, str]:
        """The lemma of a lower-case form under each tag that it can have."""
        derived = self.derived.get(lower)
        lemmas = {}
        for part in (*derived.lexemes, *self._rules.entries.get(lower, ())):
            for tag in self._base_tags[part]:
                lemmas[tag] = lower
        commonest: dict[str, int] = {}
        for length in self._suffix_lengths:
            for tag, part, ending in self._endings.get(lower[max(0, len(lower) - length) :], ()):
                stem = ending.stem(lower)
                if stem and (frequency := self.frequency(stem, part)) > commonest.get(tag, -1):
                    lemmas[tag], commonest[tag] = stem, frequency
        for tag, lemma in derived.forms.items():
            if tag in self._rules.tags:
                lemmas[tag] = lemma
        if lower in self._rules.forms:
            lemmas.update({tag: form.lemma for tag, form in self._rules.forms[lower].items()})
        return lemmas

    def _form_facts(self, text: str, lemmas: dict[str, str]) -> int:
        facts = self._set_facts["word"].get(text.lower(), 0)
        for tag, fact in self._symbols.possible_tags.items():
            if tag in lemmas:
                facts |= 1 << fact
        return facts

    def _build(self, word: WordType, tag_name: str) -> Reading:
        lists = [_NOTHING] * len(self._symbols.lists)
        if not tag_name:
            return Reading(word.text, "", word.text, self._as_bytes(word.facts), tuple(lists))
        tag = self._rules.tags[tag_name]
        lemma = word.lemmas.get(tag_name) or self._guess_lemma(word.lower, tag_name)
        key = lemma.lower()
        facts = word.facts | tag.facts | self._set_facts["lemma"].get(key, 0)
        form = self._rules.forms.get(word.lower, {}).get(tag_name)
        part = next((part for part in tag.parts if self.frequency(key, part) >= 0), "")
        if not part and form is None:
            facts |= _GUESSED
        if lexeme := self.derived.get(key).lexemes.get(part):
            # The derived file may be older than the declarations, so unknown names are passed over.
            for name in lexeme.features:
                facts |= 1 << self._symbols.features[name] if name in self._symbols.features else 0
            for name, words in lexeme.lists.items():
                if name in self._symbols.lists:
                    lists[self._symbols.lists[name]] = frozenset(words)
        entries = self._rules.entries.get(key, {})
        written = [properties for name in reversed(tag.parts) for properties in entries.get(name, ())]
        facts = _apply([*written, *(form.properties if form else ())], facts, lists)
        if tag.keeps_case and form is None:
            lemma = word.text[: len(lemma)] if word.lower.startswith(key) else lemma.capitalize()
        reading = Reading(word.text, tag_name, lemma, self._as_bytes(facts), tuple(lists))
        return self._with_guesses(reading) if facts & _GUESSED else reading

    def _guess_lemma(self, lower: str, tag_name: str) -> str:
        tag = self._rules.tags[tag_name]
        stems = [(stem, ending) for ending in tag.endings if (stem := ending.stem(lower))]
        for stem, _ in stems:
            if any(self.frequency(stem, part) >= 0 for part in tag.parts):
                return stem
        return next((stem for stem, ending in stems if ending.for_unknown_words), lower)

    def _with_guesses(self, reading: Reading) -> Reading:
        machine = self._machine
        machine.scene = Scene([reading], [False])
        machine.focus_word(0)
        facts = 0
        for condition, added in self._rules.guesses:
            facts |= added if machine.run(condition) else 0
        return self.with_facts(reading, facts)

    def _as_bytes(self, facts: int) -> bytes:
        return facts.to_bytes(self._fact_bytes, "little")


def _apply(entries: list[Properties], facts: int, lists: list[frozenset[str]]) -> int:
    for properties in entries:
        facts = (facts | properties.added) & ~properties.removed
        for number, (added, removed) in properties.lists.items():
            lists[number] = (lists[number] | added) - removed
    return facts
