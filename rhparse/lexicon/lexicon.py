# cython: boundscheck=True, wraparound=True
"""Gives each word form its readings, from the entries, the derived lexicon and the inflection rules."""

from collections import defaultdict
from pathlib import Path

from rhparse.core.endings import Ending
from rhparse.core.machine import machine_for
from rhparse.core.scene import Reading
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.lexical import Form
from rhparse.dsl.symbols import CAPITALISED, GUESSED, LETTERS, UNUSUAL
from rhparse.lexicon.derived import LEXICON_FILE, DerivedLexicon
from rhparse.project.folders import builtin_folder

# Bounds the memory that a long run can take.
MAX_CACHED_FORMS = 100_000
# A reading is unusual if another of the same form has a lemma this many times as common.
UNUSUAL_RATIO = 10
# Under this and some facts, a reading notes its like that has them too.
MARKED = "marked"

Lists = tuple[frozenset[str], ...]


class WordType:
    """All that is known of a word form before it is tagged."""

    def __init__(self, text: str, lower: str, lemmas: dict[str, str], facts: int) -> None:
        self.text = text
        self.lower = lower
        # The lemma under each tag that the lexicon allows.
        self.lemmas = lemmas
        self.facts = facts
        # Most forms are only ever read bare and under one tag, and then need no dictionary.
        self.bare: Reading | None = None
        self.usual: Reading | None = None
        self.others: dict[str, Reading] | None = None
        # Shared by its readings.
        self.matches = bytearray()
        # Filled by a tagger: its row of the sheet, and the tags that it may have.
        self.described_by: object = None
        self.attributes = b""
        self.choices = b""


class Lexicon:
    def __init__(self, grammar: Grammar, derived: DerivedLexicon) -> None:
        self.derived = derived
        self.symbols = grammar.symbols
        is_built_in = Path(derived.name) == builtin_folder() / LEXICON_FILE
        self.stored_names = grammar.symbols.upgrade.in_derived_lexicon(is_built_in)
        self.tags = grammar.lexical.tags
        self.entries = grammar.lexical.entries
        self.forms = grammar.lexical.forms
        self.guesses = grammar.lexical.guesses
        self.normalise = grammar.tokens.normalise
        self.keeps_ascii = not any(chr(code).isascii() for code in grammar.tokens.substitutions)
        self.program = grammar.program
        self.fact_bytes = grammar.symbols.fact_count // 8 + 1
        self.types: dict[str, WordType] = {}
        self.no_lists: Lists = (frozenset(),) * len(grammar.symbols.lists)
        self.known_properties: dict[str, tuple[int, Lists]] = {}
        self.possible_tags = {tag: 1 << fact for tag, fact in grammar.symbols.possible_tags.items()}
        set_facts: dict[str, dict[str, int]] = {"word": defaultdict(int), "lemma": defaultdict(int)}
        for (kind, words), fact in grammar.symbols.word_sets.items():
            for word in words:
                set_facts[kind][self.normalise(word)] |= 1 << fact
        self.word_facts, self.lemma_facts = dict(set_facts["word"]), dict(set_facts["lemma"])
        self.base_tags: dict[str, list[str]] = {}
        # By suffix: the tag, its part of speech and the ending.
        self.endings: dict[str, list[tuple[str, str, Ending]]] = {}
        for name, tag in self.tags.items():
            for ending in tag.endings:
                self.endings.setdefault(ending.suffix, []).append((name, tag.parts[0], ending))
            if not tag.endings and not tag.is_closed:
                self.base_tags.setdefault(tag.parts[0], []).append(name)
        self.suffix_lengths = sorted(set(map(len, self.endings)), reverse=True)

    def word_type(self, form: str) -> WordType:
        word = self.types.get(form)
        if word is None:
            if len(self.types) >= MAX_CACHED_FORMS:
                self.types.clear()
            text = form if self.keeps_ascii and form.isascii() else self.normalise(form)
            lower = text if text.islower() else text.lower()
            lemmas = self.analyse(lower)
            facts = self.word_facts.get(lower, 0)
            if text.isalpha():
                facts |= LETTERS
            if text[:1].isupper():
                facts |= CAPITALISED
            for tag in lemmas:
                facts |= self.possible_tags.get(tag, 0)
            word = self.types[form] = WordType(text, lower, lemmas, facts)
        return word

    def reading(self, word: WordType, tag: str) -> Reading:
        """The word's reading under a tag, guessed if the lexicon has none. No tag gives the bare form.

        A tab and a lemma after the tag ask for that lemma in place of the lexicon's.
        """
        if not tag:
            if word.bare is None:
                facts = self.as_bytes(word.facts)
                word.bare = Reading(word.text, "", word.text, facts, self.no_lists, word.matches)
            return word.bare
        if word.usual is None and "\t" not in tag:
            word.usual = self.build(word, tag)
        if word.usual is not None and word.usual.tag == tag:
            return word.usual
        if word.others is None:
            word.others = {}
        reading = word.others.get(tag)
        if reading is None:
            reading = word.others[tag] = self.build(word, tag)
        return reading

    def word_types(self, forms: list[str]) -> list[WordType]:
        return [self.word_type(form) for form in forms]

    def readings(self, words: list[WordType], tags: list[str]) -> list[Reading]:
        return [
            self.reading(words[position], tags[position]) for position in range(min(len(words), len(tags)))
        ]

    def with_facts(self, reading: Reading, facts: int) -> Reading:
        marked: Reading | None = reading.recall((MARKED, facts))
        if marked is None:
            merged = self.as_bytes(int.from_bytes(reading.facts, "little") | facts)
            marked = Reading(reading.text, reading.tag, reading.lemma, merged, reading.lists, reading.matches)
            reading.note((MARKED, facts), marked)
        return marked

    def frequency(self, lemma: str, part: str) -> int:
        """How common a lemma is as a part of speech, or -1 if it is unknown."""
        count = self.derived.get(lemma).frequencies.get(part)
        if count is not None:
            return count
        return 0 if part in self.entries.get(lemma, ()) else -1

    def analyse(self, lower: str) -> dict[str, str]:
        """The lemma of a lower-case form under each tag that it can have."""
        derived = self.derived.get(lower)
        lemmas = {}
        for part in (*derived.frequencies, *self.entries.get(lower, ())):
            for tag in self.base_tags.get(part, ()):
                lemmas[tag] = lower
        commonest: dict[str, int] = {}
        for length in self.suffix_lengths:
            for tag, part, ending in self.endings.get(lower[max(0, len(lower) - length) :], ()):
                stem = ending.stem(lower)
                frequency = self.frequency(stem, part) if stem else -1
                if stem and frequency > commonest.get(tag, -1):
                    lemmas[tag] = stem
                    commonest[tag] = frequency
        for tag, lemma in derived.forms.items():
            if tag in self.tags:
                lemmas[tag] = lemma
        if lower in self.forms:
            for tag, form in self.forms[lower].items():
                lemmas[tag] = form.lemma
        return lemmas

    def build(self, word: WordType, request: str) -> Reading:
        tag_name, wanted = request, ""
        if "\t" in request:
            tag_name, _, wanted = request.partition("\t")
        tag = self.tags[tag_name]
        lemma = wanted or word.lemmas.get(tag_name) or self.guess_lemma(word.lower, tag_name)
        key = lemma if lemma.islower() else lemma.lower()
        form = self.forms[word.lower].get(tag_name) if word.lower in self.forms else None
        part = self.known_part(key, tag.parts)
        facts, lists = self.properties(self.derived.get(key).properties.get(part, ""))
        facts |= word.facts | tag.facts | self.lemma_facts.get(key, 0)
        if part and len(word.lemmas) > 1 and self.is_unusual(word, self.frequency(key, part)):
            facts |= UNUSUAL
        if form is not None or key in self.entries:
            facts, lists = self.with_entries(key, tag.parts, form, facts, lists)
        if tag.keeps_case and form is None:
            lemma = word.text[: len(lemma)] if word.lower.startswith(key) else lemma.capitalize()
        if part or form is not None:
            return Reading(word.text, tag_name, lemma, self.as_bytes(facts), lists, word.matches)
        return self.with_guesses(
            Reading(word.text, tag_name, lemma, self.as_bytes(facts | GUESSED), lists, word.matches)
        )

    def is_unusual(self, word: WordType, frequency: int) -> bool:
        for tag, lemma in word.lemmas.items():
            if self.frequency(lemma, self.tags[tag].parts[0]) >= UNUSUAL_RATIO * (frequency + 1):
                return True
        return False

    def known_part(self, lemma: str, parts: list[str]) -> str:
        for part in parts:
            if self.frequency(lemma, part) >= 0:
                return part
        return ""

    def properties(self, text: str) -> tuple[int, Lists]:
        """The derived file may be older than the declarations, so unknown names are passed over."""
        if text not in self.known_properties:
            facts = 0
            lists = list(self.no_lists)
            for item in text.split():
                name, _, words = item.partition("=")
                name = self.stored_names.get(name, name)
                if name in self.symbols.features:
                    facts |= 1 << self.symbols.features[name]
                elif name in self.symbols.lists:
                    lists[self.symbols.lists[name]] = frozenset(words.split(","))
            self.known_properties[text] = (facts, tuple(lists))
        return self.known_properties[text]

    def with_entries(
        self, lemma: str, parts: list[str], form: Form | None, facts: int, lists: Lists
    ) -> tuple[int, Lists]:
        by_part = self.entries.get(lemma, {})
        entries = [properties for part in reversed(parts) for properties in by_part.get(part, ())]
        changed = list(lists)
        for properties in entries + (form.properties if form else []):
            facts = (facts | properties.added) & ~properties.removed
            for number, (added, removed) in properties.lists.items():
                changed[number] = (changed[number] | added) - removed
        return facts, tuple(changed)

    def guess_lemma(self, lower: str, tag_name: str) -> str:
        tag = self.tags[tag_name]
        guess = ""
        for ending in tag.endings:
            stem = ending.stem(lower)
            if stem and self.known_part(stem, tag.parts):
                return stem
            if stem and ending.for_unknown_words and not guess:
                guess = stem
        return guess or lower

    def with_guesses(self, reading: Reading) -> Reading:
        machine = machine_for(self.program, reading)
        facts = 0
        for condition, added in self.guesses:
            if machine.run(condition):
                facts |= added
        return self.with_facts(reading, facts) if facts else reading

    def as_bytes(self, facts: int) -> bytes:
        return facts.to_bytes(self.fact_bytes, "little")
