"""Reads the visible prose of HTML, a paragraph at a time.

The standard library's parser is used because it streams and tells where each piece of text stood.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html import unescape
from html.parser import HTMLParser

from rhparse.inputs.limits import MAX_OPEN_ELEMENTS, MAX_RECORD_SIZE, too_deep, too_large
from rhparse.inputs.prose import Origins, Prose
from rhparse.support.decoding import line_ends
from rhparse.support.errors import RhparseError
from rhparse.support.files import log


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_BLOCKS = _names(
    "address article aside blockquote body center dd details dialog dir div dl dt fieldset figcaption figure "
    "footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p pre section summary table ul"
)
_ENDS_SENTENCE = _BLOCKS | _names("button caption select td textarea th tr")
_NOT_PROSE = _names(
    "annotation audio canvas datalist iframe noframes noscript object pre rp rt script select style svg "
    "template textarea title video"
)
_CODE = _names("code kbd math samp tt var")
_VOID = _names("area base br col embed hr img input link meta param source track wbr")
# A start tag closes the nearest open element of the first kind, unless one of the second is nearer.
_IMPLIED_ENDS = {
    "li": (_names("li"), _names("menu ol ul")),
    "body": (_names("head"), _names("")),
    **dict.fromkeys(("dd", "dt"), (_names("dd dt"), _names("dl"))),
    **dict.fromkeys(("td", "th"), (_names("td th"), _names("table"))),
    **dict.fromkeys(("rp", "rt"), (_names("rp rt"), _names("ruby"))),
    "tr": (_names("tr"), _names("table")),
    "option": (_names("option"), _names("datalist select")),
    "a": (_names("a"), _names("table")),
}
_IMPLIED_PARAGRAPH_END = _names("p"), _names("button object table template")
_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.I)

# The parser sees no line feed, so its column is an offset, and no ampersand, so entities stay whole.
_AMPERSAND = "\0"
_MASK = {ord("\n"): "\r", ord("&"): _AMPERSAND, ord(_AMPERSAND): "\ufffd"}
_SPACE = " \t\r\n\f"
_SPACING = re.compile(r"[ \t\r\n\f]{2,}|[\t\r\n\f]|\A ")
_SPACING_OR_ENTITY = re.compile(
    rf"{_SPACING.pattern}|&(?:#[0-9]{{1,9}}|#[xX][0-9a-fA-F]{{1,8}}|\w{{1,32}});?"
)


def read_html(pieces: Iterable[str], name: str) -> Iterator[Prose]:
    page, held, line = Page(name), "", 1
    for piece in pieces:
        held += piece
        # An unfinished tag or script is searched again with each piece, so the pieces grow with it.
        if len(held) >= min(len(page.rawdata), MAX_RECORD_SIZE - len(page.rawdata)):
            page.add_markup(held, line)
            held, line = "", line + line_ends(held)
            yield from page.take_paragraphs()
    page.add_markup(held, line)
    page.finish()
    yield from page.take_paragraphs()


def _is_hidden(attributes: dict[str, str | None]) -> bool:
    """The links to and from a footnote count as hidden, like the marks of footnotes in Markdown."""
    return (
        "hidden" in attributes
        or attributes.get("role") in ("doc-noteref", "doc-backlink")
        or attributes.get("class") == "headerlink"
        or _HIDING_STYLE.search(attributes.get("style") or "") is not None
    )


class Page(HTMLParser):
    """Gathers paragraphs from HTML, and from any text and code that is put in between its tags."""

    def __init__(self, name: str, outer: Origins | None = None) -> None:
        super().__init__()
        self._name = name
        self._outer = outer
        self._paragraphs: list[Prose] = []
        self._prose = Prose(outer)
        self._open: list[str] = []
        self._open_counts: Counter[str] = Counter()
        # How many elements were open outside the one that hides its content, or that holds code.
        self._hidden_from: int | None = None
        self._code_from: int | None = None
        self._code = Prose()
        # Text since the last tag, and where it began.
        self._data: list[str] = []
        self._data_start = self._data_size = 0
        # The markup that is being read, with its first line and its offset.
        self._markup, self._line, self._markup_start = "", 1, 0

    def add_markup(self, markup: str, line: int) -> None:
        self._markup_start += len(self._markup)
        self._markup, self._line = markup, line
        self.feed(markup.translate(_MASK))
        if len(self.rawdata) > MAX_RECORD_SIZE:
            raise self._error(too_large("a tag, a comment or a script"))
        if self._data_size + self._prose.length + self._code.length > MAX_RECORD_SIZE:
            raise self._error(too_large("a paragraph"))

    def add_text(self, text: str, start: int, end: int | None = None) -> None:
        if self._hidden_from is None:
            (self._prose if self._code_from is None else self._code).add(text, start, end)

    def add_space(self, space: str, start: int) -> None:
        """White space counts as one space, but a line break after a hyphen may lie inside a word."""
        last = (self._prose if self._code_from is None else self._code).last_character
        if last not in _SPACE:
            is_inside_word = last in "-\xad" and space.strip(" \t") != ""
            self.add_text("\n" if is_inside_word else " ", start, start + len(space))

    def add_spaced_text(self, text: str, start: int, has_entities: bool = False) -> None:
        done = 0
        for match in (_SPACING_OR_ENTITY if has_entities else _SPACING).finditer(text):
            self.add_text(text[done : match.start()], start + done)
            found, done = match.group(), match.end()
            meaning = unescape(found)
            if meaning.strip(_SPACE):
                self.add_text(meaning, start + match.start(), start + done)
            elif meaning:
                self.add_space(found, start + match.start())
        self.add_text(text[done:], start + done)

    def add_line_break(self, position: int) -> None:
        if self._prose.last_character:
            self.add_text("\n", position)

    def add_code(self, code: str, start: int, end: int) -> None:
        if self._code_from is not None:
            self.add_text(code, start, end)
        elif self._hidden_from is None:
            self._prose.add_literal(code, start, end)

    def finish(self) -> None:
        # What is left has no end, and so a browser would not show it either.
        if self.rawdata == "<":
            self.handle_data(self.rawdata)
        elif self.rawdata.strip():
            log.warning(
                "%s", self._error("a tag, a comment or a script is never closed; the rest is skipped")
            )
        self._flush()
        self._end_paragraph()

    def take_paragraphs(self) -> list[Prose]:
        paragraphs, self._paragraphs = self._paragraphs, []
        return paragraphs

    def handle_data(self, data: str) -> None:
        if self._hidden_from is not None:
            return
        start = self.getpos()[1]
        # A comment may have come between.
        if start != self._data_start + self._data_size:
            self._flush()
            self._data_start = start
        self._data.append(data)
        self._data_size += len(data)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._flush()
        if tag in _IMPLIED_ENDS:
            self._close_nearest(*_IMPLIED_ENDS[tag])
        if tag in _BLOCKS:
            self._close_nearest(*_IMPLIED_PARAGRAPH_END)
        is_hidden = _is_hidden(dict(attrs))
        if tag in _ENDS_SENTENCE and not is_hidden and self._hidden_from is None:
            self._end_paragraph()
        elif tag == "br":
            self.add_line_break(self._markup_start)
        if tag in _VOID:
            return
        if len(self._open) >= MAX_OPEN_ELEMENTS:
            raise self._error(too_deep("the HTML", MAX_OPEN_ELEMENTS))
        if self._hidden_from is None and (is_hidden or tag in _NOT_PROSE):
            self._hidden_from = len(self._open)
        if self._code_from is None and tag in _CODE:
            self._code_from = len(self._open)
        self._open.append(tag)
        self._open_counts[tag] += 1

    def handle_endtag(self, tag: str) -> None:
        self._flush()
        was_hidden = self._hidden_from is not None
        self._close_nearest(frozenset([tag]), frozenset())
        if tag in _ENDS_SENTENCE and not was_hidden:
            self._end_paragraph()

    def parse_html_declaration(self, i: int) -> int:
        """As in browsers, "<![" begins a comment. Older Pythons raise an error at Word's "<![if"."""
        return (
            self.parse_bogus_comment(i)
            if self.rawdata.startswith("<![", i)
            else super().parse_html_declaration(i)
        )

    def _close_nearest(self, tags: frozenset[str], barriers: frozenset[str]) -> None:
        if not any(self._open_counts[tag] for tag in tags):
            return
        depth = len(self._open) - 1
        while self._open[depth] not in tags:
            if self._open[depth] in barriers:
                return
            depth -= 1
        self._open_counts.subtract(self._open[depth:])
        del self._open[depth:]
        if self._hidden_from is not None and self._hidden_from >= depth:
            self._hidden_from = None
        if self._code_from is not None and self._code_from >= depth:
            self._end_code()
            self._code_from = None

    def _flush(self) -> None:
        if self._data:
            self.add_spaced_text("".join(self._data).replace(_AMPERSAND, "&"), self._data_start, True)
            self._data, self._data_size = [], 0

    def _end_code(self) -> None:
        code, origins = self._code.text, self._code.origins
        if code.strip():
            start, end = origins.span(len(code) - len(code.lstrip()), len(code.rstrip()))
            self._prose.add_literal(code, start, end)
            self._prose.add(code[len(code.rstrip()) :], end)
        self._code = Prose()

    def _end_paragraph(self) -> None:
        if self._code.length:
            self._end_code()
        if self._prose.length:
            self._paragraphs.append(self._prose)
            self._prose = Prose(self._outer)

    def _error(self, message: str) -> RhparseError:
        read = self._markup[: max(0, self.getpos()[1] - self._markup_start)]
        return RhparseError(f"{self._name}:{self._line + line_ends(read)}: {message}")
