"""Undoes what terminals and typesetting do to text: colour codes, page breaks and hyphens at line ends."""

import re
from collections.abc import Callable, Iterable, Iterator

import regex

from rhparse.inputs.prose import Origins, Prose

SOFT_HYPHEN = "\xad"
# A page's number and the white space around it lie within so many characters of the form feed.
PAGE_MARGIN = 400
# A line as long as this was wrapped, and is no heading.
FULL_LINE = 40
# A word so long is not by chance the last syllables of another.
WHOLE_WORD = 5
# Typesetters leave at least so many letters on each line.
SHORTEST_PART = 2

_TERMINAL_CODE = re.compile(r"(?:\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\x1b\([0B])+")
_NUMBER = r"(?:[-–—\[] ?)?(?:\d{1,4}|[ivx]{1,6})(?: ?[-–—\]])?"
# "12", "- 12 -", "3 / 9", or with a word before each number: "Page 3 of 9".
_FOOTER = re.compile(
    rf"(?:\A|(?<=[\r\n\f]))[ \t]*({_NUMBER}|\d+ ?/ ?\d+|[A-Z][a-z]{{1,5}} \d{{1,4}}(?: \w{{2,3}} \d+)?)\s*\Z"
)
_HEADER = re.compile(rf"[^\S\f]*({_NUMBER})[ \t]*[\r\n]")
_SPACE = re.compile(r"[^\S\f]*")
_BREAK_AFTER_HYPHEN = re.compile(r"[-\xad\u2010][ \t]*(?:\r\n?|\n)[ \t]*(?=[^\W\d_])")
_LETTERS = regex.compile(r"[\p{L}\p{M}]*")
_LETTERS_BACKWARD = regex.compile(r"(?r)[\p{L}\p{M}]*")
# As in "short- and long-term": a small word, and then another compound.
_SUSPENDED = regex.compile(r"\p{Ll}{2,3}\s+\p{L}+-\p{L}")

# The start and end of a stretch, and what takes its place.
_Edit = tuple[int, int, str]


def mend(text: str, is_running_text: bool, is_word: Callable[[str], bool]) -> tuple[str, Origins | None]:
    """The text as its author wrote it. If that differs, also the way back to the text that was given."""
    origins = None
    if "\x1b" in text:
        text, origins = _edited(text, origins, ((*code.span(), "") for code in _TERMINAL_CODE.finditer(text)))
    if is_running_text and "\f" in text:
        text, origins = _edited(text, origins, _page_breaks(text))
    if is_running_text and ("\n" in text or "\r" in text):
        text, origins = _edited(text, origins, _hyphens(text, is_word))
    return text, origins


def _edited(text: str, outer: Origins | None, edits: Iterable[_Edit]) -> tuple[str, Origins | None]:
    prose, done = Prose(outer), 0
    for start, end, replacement in edits:
        if start >= done:
            prose.add(text[done:start], done)
            prose.add(replacement, start, end)
            done = end
    if not done:
        return text, outer
    prose.add(text[done:], done)
    return prose.text, prose.origins


def _page_breaks(text: str) -> Iterator[_Edit]:
    """Drops page numbers, and makes a line break of a page break that lies inside a sentence."""
    page_start = 0
    for feed in re.finditer("\f+", text):
        margin, page_start = max(page_start, feed.start() - PAGE_MARGIN), feed.end()
        footer = _FOOTER.search(text, margin, feed.start())
        header = _HEADER.match(text, feed.end(), feed.end() + PAGE_MARGIN)
        before = text[margin : footer.start(1) if footer else feed.start()].rstrip()
        space = _SPACE.match(text, header.end() if header else feed.end())
        end = space.end() if space else feed.end()
        if before and _runs_on(before.splitlines()[-1].strip(), text[end : end + 1]):
            yield margin + len(before), end, "\n"
        else:
            yield from ((*number.span(1), "") for number in (footer, header) if number)


def _runs_on(last_line: str, following: str) -> bool:
    last = last_line[-1:]
    if following.islower():
        return last.isalnum() or last in ",;:-–—)\xad"
    return following.isalnum() and len(last_line) >= FULL_LINE and (last.islower() or last in ",-")


def _hyphens(text: str, is_word: Callable[[str], bool]) -> Iterator[_Edit]:
    """A hyphen that only broke a word becomes a soft one. One that joins two words stays."""
    for match in _BREAK_AFTER_HYPHEN.finditer(text):
        hyphen, following = match.span()
        before, after = _LETTERS_BACKWARD.match(text, 0, hyphen), _LETTERS.match(text, following)
        if not (before and before.group() and after):
            continue
        first, second = before.group(), after.group()
        if len(second) < SHORTEST_PART or (len(first) < SHORTEST_PART and not is_word(second)):
            continue
        if text[hyphen] == SOFT_HYPHEN or (
            is_word(first + second) and second[0].isupper() <= first.isupper()
        ):
            yield hyphen, following, SOFT_HYPHEN
        elif is_word(second) and _SUSPENDED.match(text, following):
            continue
        elif second[0].isupper() or (is_word(second) and (is_word(first) or len(second) >= WHOLE_WORD)):
            yield hyphen + 1, following, ""
        else:
            yield hyphen, following, SOFT_HYPHEN
