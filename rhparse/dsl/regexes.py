"""Regular expressions from rule files."""

import regex

from rhparse.dsl.syntax import Node, Report
from rhparse.support.errors import GrammarError, Problem

# Far more than any honest pattern needs on one token. Running out is an error, never a different result.
PATTERN_SECONDS = 2.0
# Watching the clock costs more than a search, and so short a text leaves no room to run away.
SAFE_LENGTH = 10
# A pattern that repeats no group, and few characters, takes time that is a low power of the length.
TAME_SAFE_LENGTH, TAME_REPEATS = 40, 4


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
        try:
            regex.compile(body)
            self.compiled = regex.compile(template.format(body), regex.IGNORECASE if options else 0)
        except (regex.error, RecursionError, OverflowError) as error:
            report.error(node, f"bad regular expression: {error}", "Correct it; \\/ stands for a slash.")
            self.compiled = regex.compile("")

    def search(self, text: str) -> regex.Match[str] | None:
        if len(text) <= self._safe_length:
            return self.compiled.search(text)
        try:
            return self.compiled.search(text, timeout=PATTERN_SECONDS)
        except TimeoutError:
            raise self._runaway(text) from None

    def find_all(self, text: str) -> list[regex.Match[str]]:
        try:
            return list(
                self.compiled.finditer(
                    text, timeout=PATTERN_SECONDS if len(text) > self._safe_length else None
                )
            )
        except TimeoutError:
            raise self._runaway(text) from None

    def is_found_in(self, text: str) -> bool:
        return self.search(text) is not None

    def _runaway(self, text: str) -> GrammarError:
        message = f"this pattern backtracks without end on {text[:40]!r}"
        return GrammarError([Problem(self._node.place, message, "Remove its nested repetition.")])
