"""Derives the open-class lexicon from public sources, by the grammar's `source` and `derive` rules."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from rhparse.build.evidence import Evidence, Observations
from rhparse.build.treebank import read_treebank
from rhparse.build.verbnet import read_verbnet
from rhparse.build.wordnet import read_wordnet
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.derivations import FeatureDerivation, Threshold
from rhparse.inputs.conllu import ConlluSentence
from rhparse.lexicon.derived import DerivedLexicon, DerivedWord
from rhparse.lexicon.lexicon import Lexicon

# A treebank alone vouches for a lemma or a form only after this many uses. With fewer, the tagger would
# learn from its own training text that every word is in the lexicon.
MIN_TREEBANK_USES = 3


def derive_lexicon(
    grammar: Grammar, treebank: list[ConlluSentence], wordnet: Path | None, verbnet: Path | None
) -> DerivedLexicon:
    evidence = Evidence()
    if wordnet:
        read_wordnet(wordnet, evidence)
    if verbnet:
        read_verbnet(verbnet, evidence)
    read_treebank(treebank, evidence)
    words = _lexemes(grammar, evidence)
    _add_forms(grammar, evidence, words)
    return _encoded(words)


def _encoded(words: dict[str, DerivedWord]) -> DerivedLexicon:
    return DerivedLexicon({text: word.encode() for text, word in words.items() if text.split() == [text]})


def _lexemes(grammar: Grammar, evidence: Evidence) -> dict[str, DerivedWord]:
    sources: dict[tuple[str, str], list[Observations]] = defaultdict(list)
    frequencies: Counter[tuple[str, str]] = Counter()
    vouched = set()
    for (word_class, lemma), observations in evidence.lemmas.items():
        if part := grammar.derivations.parts.get(word_class):
            sources[lemma, part].append(observations)
            if observations.total >= (MIN_TREEBANK_USES if word_class.startswith("treebank") else 1):
                vouched.add((lemma, part))
                frequencies[lemma, part] += evidence.frequencies[word_class, lemma]
    deriver = _Deriver(grammar.derivations.rules)
    words: dict[str, DerivedWord] = defaultdict(DerivedWord)
    for lemma, part in sorted(vouched):
        words[lemma].frequencies[part] = frequencies[lemma, part]
        words[lemma].properties[part] = deriver.properties(part, sources[lemma, part])
    return words


class _Deriver:
    def __init__(self, rules: list[FeatureDerivation]) -> None:
        self._rules = rules
        self._concerning = cache(self._find_thresholds)

    def properties(self, part: str, sources: list[Observations]) -> str:
        granted: set[tuple[str, str]] = set()
        vetoed: set[tuple[str, str]] = set()
        for source in sources:
            counts: Counter[tuple[str, str, Threshold, bool]] = Counter()
            for observation, count in source.counts.items():
                for match in self._concerning(observation, part):
                    counts[match] += count
            for (name, value, threshold, is_veto), count in counts.items():
                if count >= threshold.count and count >= threshold.share * source.total:
                    (vetoed if is_veto else granted).add((name, value))
        features = []
        lists: dict[str, list[str]] = defaultdict(list)
        for name, value in sorted(granted - vetoed):
            if not value:
                features.append(name)
            elif value.isalpha() and (name, "") not in vetoed:
                lists[name].append(value)
        return " ".join([*features, *(f"{name}={','.join(words)}" for name, words in lists.items())])

    def _find_thresholds(self, observation: str, part: str) -> list[tuple[str, str, Threshold, bool]]:
        """The rules that an observation counts towards. For a list, a pattern's group is the word listed."""
        return [
            (rule.name, match.group(1) if rule.is_list and match.groups() else "", threshold, is_veto)
            for rule in self._rules
            if part in rule.parts
            for thresholds, is_veto in ((rule.evidence, False), (rule.vetoes, True))
            for threshold in thresholds
            if (match := threshold.pattern.search(observation))
        ]


def _add_forms(grammar: Grammar, evidence: Evidence, words: dict[str, DerivedWord]) -> None:
    """Record each form that the inflection rules would miss or misread."""
    regular = Lexicon(grammar, _encoded(words))
    for form, tag, lemma in _attested_forms(grammar, evidence):
        if regular.analyse(form).get(tag) != lemma:
            words[form].forms[tag] = lemma
        elif form in words:
            words[form].forms.pop(tag, None)
    for form in [form for form, word in words.items() if not (word.forms or word.frequencies)]:
        del words[form]


def _attested_forms(grammar: Grammar, evidence: Evidence) -> Iterator[tuple[str, str, str]]:
    parts, tags = grammar.derivations.parts, grammar.lexical.tags
    for word_class, form, lemma in evidence.exceptions:
        for name, tag in tags.items():
            if tag.parts[0] == parts.get(word_class) and tag.irregular and tag.irregular.search(form):
                yield form, name, lemma
    for (word_class, form, name), lemmas in sorted(evidence.forms.items()):
        lemma, count = lemmas.most_common(1)[0]
        fits = name in tags and tags[name].parts[0] == parts.get(word_class)
        if fits and count >= MIN_TREEBANK_USES and not (tags[name].keeps_case and lemma.lower() == form):
            yield form, name, lemma
