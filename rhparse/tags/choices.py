"""The tags among which the built-in tagger may choose for a word."""

from rhparse.dsl.compiler import Grammar
from rhparse.lexicon.lexicon import WordType


def is_sign(text: str) -> bool:
    return not any(map(str.isalnum, text))


class Choices:
    """A word may have the tags that the lexicon or the training data gave it, and most words some more.

    No other word gets a closed tag whose forms the lexicon lists. No other sign gets an open tag,
    and nor does a word in lower case that the lexicon knows only in closed classes.
    """

    def __init__(self, grammar: Grammar, tags: list[str], attested: dict[str, list[int]] | None) -> None:
        """`attested` is as `TaggerModel` has it. Without it, any word may have any tag."""
        self._numbers = {tag: number for number, tag in enumerate(tags)}
        self._attested = attested
        self._every = bytes(range(len(tags)))
        self._closed = {self._numbers[tag] for tag in tags if grammar.lexical.tags[tag].is_closed}
        listed = {tag for forms in grammar.lexical.forms.values() for tag in forms}
        unlisted = {number for number in self._closed if tags[number] not in listed}
        self._for_signs = unlisted
        of_words = {tag for text, had in (attested or {}).items() if not is_sign(text) for tag in had}
        self._for_words = (set(self._every) - self._closed) | (unlisted & of_words)
        self._known: dict[tuple[object, ...], bytes] = {}

    def of(self, word: WordType) -> bytes:
        if self._attested is None:
            return self._every
        had = self._attested.get(word.lower, ())
        key = (word.text.isalnum() or not is_sign(word.text), word.text.islower(), *word.lemmas, *had)
        choices = self._known.get(key)
        if choices is None:
            listed = {self._numbers[tag] for tag in word.lemmas if tag in self._numbers}
            is_function_word = listed and listed <= self._closed and word.text.islower()
            more = self._for_signs if is_sign(word.text) else () if is_function_word else self._for_words
            choices = self._known[key] = bytes(sorted({*listed, *had, *more})) or self._every
        return choices
