"""Regular expressions from rule files."""

from typing import Any

import regex

from rhparse.dsl.needed_characters import CHARACTER_BITS, Needs, needed_characters
from rhparse.dsl.syntax import Node, Report
from rhparse.support.errors import GrammarError, Problem

# Far more than any honest pattern needs on one token. Running out is an error, never a different result.
PATTERN_SECONDS = 2.0
# Watching the clock costs more than a search, and so short a text leaves no room to run away.
SAFE_LENGTH = 10
# A pattern that repeats no group, and few characters, takes time that is a low power of the length.
TAME_SAFE_LENGTH, TAME_REPEATS = 40, 4
# Finding the characters that a pattern needs takes about as long as this many searches.
SEARCHES_BEFORE_STUDY = 100


class GuardedPattern:
    """A pattern that refuses, at its place in the file, to backtrack without end."""

    def __init__(self, node: Node, report: Report, template: str = "{}") -> None:
        self._node = node
        body, _, options = node.text[1:].rpartition("/")
        is_tame = len(regex.findall(r"[*+{]", body)) <= TAME_REPEATS and not regex.search(
            r"\)[*+{]|\(\?[^:=!<]", body
        )
        self._safe_length = (
            TAME_SAFE_LENGTH if is_tame and body.count("?") <= 3 * TAME_REPEATS else SAFE_LENGTH
        )
        self._body, self._source = body, template.format(body)
        self._flags = int(regex.IGNORECASE) if options else 0
        self._searches = 0
        self._needs: list[Needs] | None = None
        self._search: Any = None
        self._compiled: regex.Pattern[str] | None = None
        try:
            regex.compile(body, self._flags)
            self._compiled = regex.compile(self._source, self._flags)
        except (regex.error, RecursionError, OverflowError) as error:
            report.error(node, f"bad regular expression: {error}", "Correct it; \\/ stands for a slash.")
            self._body = self._source = ""

    @property
    def compiled(self) -> regex.Pattern[str]:
        if self._compiled is None:
            self._compiled = regex.compile(self._source, self._flags)
        return self._compiled

    def search(self, text: str) -> Any:
        if not self._may_match(text):
            return None
        if self._search is None:
            self._search = self.compiled.search
        if len(text) <= self._safe_length:
            return self._search(text)
        try:
            return self._search(text, timeout=PATTERN_SECONDS)
        except TimeoutError:
            raise self._runaway(text) from None

    def find_all(self, text: str) -> list[regex.Match[str]]:
        if not self._may_match(text):
            return []
        try:
            timeout = PATTERN_SECONDS if len(text) > self._safe_length else None
            return list(self.compiled.finditer(text, timeout=timeout))
        except TimeoutError:
            raise self._runaway(text) from None

    def _may_match(self, text: str) -> bool:
        if self._needs is None:
            self._searches += 1
            if self._searches < SEARCHES_BEFORE_STUDY:
                return True
            self._needs = needed_characters(self._body, self._flags)
        present, one = 0, 1
        for char in text:
            if char > "\x7f":
                return True
            present |= one << CHARACTER_BITS[ord(char)]
        for needs in self._needs:
            for chars in needs:
                if chars & present == 0:
                    break
            else:
                return True
        return False

    def __getstate__(self) -> tuple[object, ...]:
        """A pattern that comes from the cache is compiled only once a text has what it needs."""
        needs = needed_characters(self._body, self._flags)
        return self._node, self._body, self._source, self._flags, self._safe_length, needs

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._node, self._body, self._source, self._flags, self._safe_length, self._needs = state
        self._searches, self._search, self._compiled = 0, None, None

    def is_found_in(self, text: str) -> bool:
        return self.search(text) is not None

    def _runaway(self, text: str) -> GrammarError:
        message = f"this pattern backtracks without end on {text[:40]!r}"
        return GrammarError([Problem(self._node.place, message, "Remove its nested repetition.")])
