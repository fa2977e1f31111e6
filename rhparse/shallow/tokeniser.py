"""spaCy's tokeniser, fitted by the grammar's `tokeniser` declarations."""

from collections.abc import Callable, Iterator
from typing import Any

import regex

from rhparse.dsl.token_rules import TokenRules
from rhparse.errors import GrammarError, Problem

# spaCy remembers every string that it has seen, so its vocabulary is renewed at this size.
MAX_STRINGS = 200_000
# Its affix loop is quadratic, so a longer run without spaces stays one token.
LONG_RUN = regex.compile(r"(?<!\S)\S{2001,}")


class Tokeniser:
    def __init__(self, rules: TokenRules) -> None:
        self._rules = rules
        # Substitutions that keep every offset. The others wait until the tokens are cut.
        self._same_length = {code: text for code, text in rules.substitutions.items() if len(text) == 1}
        self._tokeniser: Any = None

    def spans(self, text: str) -> list[tuple[int, int]]:
        """Where each token starts and ends. Together they cover all but white space."""
        text = text.translate(self._same_length)
        # spaCy cannot store half of a surrogate pair.
        text = text.encode("utf-8", "replace").decode("utf-8")
        spans, done = [], 0
        for run in LONG_RUN.finditer(text):
            if not any(map(str.isspace, run.group())):
                spans += [*self._cut(text[done : run.start()], done), run.span()]
                done = run.end()
        return [*spans, *self._cut(text[done:], done)]

    def _cut(self, text: str, offset: int) -> Iterator[tuple[int, int]]:
        if self._tokeniser is None or len(self._tokeniser.vocab.strings) > MAX_STRINGS:
            self._tokeniser = self._build()
        for start, length in self._tokeniser(text).to_array(["IDX", "LENGTH"]).tolist():
            if not text[start].isspace():
                yield offset + start, offset + start + length

    def _build(self) -> Any:
        # spaCy takes most of a second to import, and input that is already cut into words never needs it.
        from spacy import util
        from spacy.symbols import ORTH
        from spacy.tokenizer import Tokenizer
        from spacy.vocab import Vocab

        rules = self._rules
        try:
            defaults = util.get_lang_class(rules.language).Defaults
        except ImportError:
            assert rules.language_node is not None
            message = f"spaCy has no language '{rules.language}'"
            advice = 'Use one of its language codes, or "xx" for a neutral tokeniser.'
            raise GrammarError([Problem(rules.language_node.place, message, advice)]) from None
        exceptions = {
            text: [{ORTH: piece[ORTH]} for piece in pieces]
            for text, pieces in defaults.tokenizer_exceptions.items()
            if text == text.translate(self._same_length) and not any(map(str.isspace, text))
        }
        for text, pieces in rules.exceptions.items():
            for recase in (str.upper, _capitalised, str):
                written = recase(text)
                if len(written) == len(text):
                    exceptions[written] = [{ORTH: piece} for piece in _cut_like(written, pieces)]
        infixes: list[Any] = [*rules.patterns["infix"]] or [util.compile_infix_regex(defaults.infixes or ())]
        return Tokenizer(
            Vocab(),
            rules=exceptions,
            prefix_search=_first_match(
                [pattern.match for pattern in rules.patterns["prefix"]],
                util.compile_prefix_regex(defaults.prefixes or ()).search,
            ),
            suffix_search=_first_match(
                [_at_end(pattern).search for pattern in rules.patterns["suffix"]],
                util.compile_suffix_regex(defaults.suffixes or ()).search,
            ),
            infix_finditer=_union(infixes).finditer,
            token_match=_union(rules.patterns["keep"]).fullmatch if rules.patterns["keep"] else None,
            url_match=defaults.url_match,
        )


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _cut_like(text: str, pieces: list[str]) -> Iterator[str]:
    for piece in pieces:
        yield text[: len(piece)]
        text = text[len(piece) :]


def _source(pattern: Any) -> str:
    return f"(?{'i' if pattern.flags & regex.IGNORECASE else ''}:{pattern.pattern})"


def _union(patterns: list[Any]) -> Any:
    return patterns[0] if len(patterns) == 1 else regex.compile("|".join(map(_source, patterns)))


def _at_end(pattern: regex.Pattern[str]) -> regex.Pattern[str]:
    return regex.compile(f"{_source(pattern)}$")


def _first_match(own: list[Callable[[str], Any]], default: Callable[[str], Any]) -> Callable[[str], Any]:
    def search(text: str) -> Any:
        for attempt in own:
            if match := attempt(text):
                return match
        return default(text)

    return search
