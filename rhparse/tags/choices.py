"""The tags among which the built-in tagger may choose for a word."""

from rhparse.dsl.compiler import Grammar
from rhparse.lexicon.lexicon import WordType


def is_sign(text: str) -> bool:
    return not (text.isalnum() or any(map(str.isalnum, text)))


class Choices:
    """A word may have the tags that the lexicon or the training data gave it, and most words some more.

    No other word gets a closed tag whose forms the lexicon lists. No other sign gets an open tag,
    and nor does a word in lower case that the lexicon knows only in closed classes.
    """

    def __init__(
        self,
        grammar: Grammar,
        tags: list[str],
        sure_words: dict[str, list[int]],
        attested: dict[str, list[int]],
    ) -> None:
        """The tables are as `TaggerModel` has them. Sets of tags are kept as the bits of a number."""
        self.bits = {tag: _bit(number) for number, tag in enumerate(tags)}
        self.sure_words = sure_words
        self.attested = attested
        self.every = _bit(len(tags)) - 1
        self.closed = sum([self.bits[tag] for tag in tags if grammar.lexical.tags[tag].is_closed])
        listed = {tag for forms in grammar.lexical.forms.values() for tag in forms}
        unlisted = self.closed & ~sum([self.bits.get(tag, 0) for tag in listed])
        if (stray := stray_tag(grammar)) in self.bits:
            unlisted &= ~self.bits[stray]
        of_words = {number for text, had in attested.items() if not is_sign(text) for number in had}
        self.for_signs = unlisted
        self.for_words = (self.every & ~self.closed) | (unlisted & sum([_bit(number) for number in of_words]))
        self.known: dict[int, bytes] = {}

    def of(self, word: WordType) -> bytes:
        if word.text in self.sure_words:
            return bytes(self.sure_words[word.text])
        allowed = 0
        for tag in word.lemmas:
            allowed |= self.bits.get(tag, 0)
        if is_sign(word.text):
            allowed |= self.for_signs
        elif not (allowed and allowed & self.closed == allowed and word.text.islower()):
            allowed |= self.for_words
        for number in self.attested.get(word.lower, ()):
            allowed |= _bit(number)
        choices = self.known.get(allowed)
        if choices is None:
            numbers = [n for n, bit in enumerate(self.bits.values()) if (allowed or self.every) & bit]
            choices = self.known[allowed] = bytes(numbers)
        return choices


def _bit(number: int) -> int:
    return 1 << number


def stray_tag(grammar: Grammar) -> str:
    """The tag for a word that belongs nowhere: the first that implies the feature `stray`, if any does."""
    fact = grammar.symbols.features.get("stray")
    tags = [name for name, tag in grammar.lexical.tags.items() if fact is not None and tag.facts >> fact & 1]
    return tags[0] if tags else ""
