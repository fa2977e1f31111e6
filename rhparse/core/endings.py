# cython: boundscheck=True, wraparound=True
"""The compiled form of a rule of inflection."""


class Ending:
    def __init__(self, suffix: str, replacement: str | None, for_unknown_words: bool) -> None:
        self.suffix = suffix
        # None undoes a doubled consonant.
        self.replacement = replacement
        self.for_unknown_words = for_unknown_words

    def stem(self, word: str) -> str | None:
        if len(word) <= len(self.suffix) or not word.endswith(self.suffix):
            return None
        stem = word[: len(word) - len(self.suffix)]
        if self.replacement is not None:
            return stem + self.replacement
        return stem[:-1] if len(stem) > 2 and stem[-1] == stem[-2] else None

    def __reduce__(self) -> tuple[object, ...]:
        return Ending, (self.suffix, self.replacement, self.for_unknown_words)
