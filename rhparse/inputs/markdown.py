"""Reads the prose of Markdown, a paragraph at a time: CommonMark with tables, footnotes and front matter."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from typing import Any, Literal

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.footnote import footnote_plugin

from rhparse.inputs.html import Page
from rhparse.inputs.limits import MAX_NESTING, MAX_RECORD_SIZE, too_deep, too_large
from rhparse.inputs.prose import Prose
from rhparse.support.decoding import line_ends
from rhparse.support.errors import RhparseError

# A longer document is read in parts of this size, each of which knows the link targets defined up to its end.
WINDOW = 1_000_000

_LINE_END = re.compile(r"\r\n?|\n")
_FRONT_MATTER = re.compile(
    r"(---|\+\+\+)[ \t]*(?:\r\n?|\n)(?=[^\r\n]*[:=#])(?:[^\r\n]*(?:\r\n?+|\n))*?"
    r"(?:\1|\.\.\.)[ \t]*(?:\r\n?|\n|\Z)"
)
_FOOTNOTE_MARK = re.compile(r"\[\^[^\s\[\]]{1,100}\]")
_ESCAPED_PIPE = re.compile(r"\\\|")
# GitHub's check boxes and alerts, and pandoc's fences and attributes.
_DECORATION = re.compile(
    r"\A\[[ xX]\][ \t]|\A\[![A-Z]+\]|^:{3,}.*"
    r"|(?:(?<=[\])`])|[ \t](?=\{[^{}\n]*\}\Z))\{(?:[#.][\w-]|\w+=)[^{}\n]*\}",
    re.M,
)


def read_markdown(pieces: Iterable[str], name: str) -> Iterator[Prose]:
    pending, offset, line, wanted = "", 0, 1, WINDOW
    definitions: dict[str, Any] = {}
    for piece in chain(pieces, [None]):
        pending += piece or ""
        if piece is not None and len(pending) < wanted:
            continue
        front_matter = _FRONT_MATTER.match(pending) if offset == 0 else None
        if front_matter:
            offset, line = front_matter.end(), 1 + line_ends(front_matter.group())
            pending = pending[offset:]
        whole_lines = pending if piece is None else pending[: max(map(pending[:-1].rfind, "\r\n")) + 1]
        part = _Part(whole_lines, name, offset, line, definitions)
        # The last block may go on in text that has not been read yet.
        done = len(part.line_starts) - 1 if piece is None else part.last_block_line()
        yield from part.paragraphs(done)
        size = part.line_starts[done]
        pending, offset, line = pending[size:], offset + size, line + done
        if len(pending) > MAX_RECORD_SIZE:
            raise RhparseError(f"{name}:{line}: {too_large('this block of Markdown')}")
        wanted = min(max(WINDOW, 3 * len(pending)), MAX_RECORD_SIZE + 1)


class _InlineState(StateInline):
    """Notes where each token began, which markdown-it does only for blocks."""

    rule_start = pending_start = 0

    def pushPending(self) -> Token:
        token = super().pushPending()
        token.meta["start"] = self.pending_start
        return token

    def push(self, ttype: str, tag: str, nesting: Literal[-1, 0, 1]) -> Token:
        token = super().push(ttype, tag, nesting)
        token.meta["start"] = self.rule_start
        return token


def _note_position(state: StateInline, silent: bool) -> bool:
    if not silent and isinstance(state, _InlineState):
        state.rule_start = state.pos
        if not state.pending:
            state.pending_start = state.pos
    return False


def _footnote_mark(state: StateInline, silent: bool) -> bool:
    mark = _FOOTNOTE_MARK.match(state.src, state.pos, state.posMax)
    if mark:
        if not silent:
            state.push("footnote_ref", "", 0)
        state.pos = mark.end()
    return mark is not None


def _has_deep_brackets(text: str) -> bool:
    """Each open bracket may begin a link, and the search for its end passes all the others."""
    depth = 0
    for bracket in re.findall(r"[\[\]]", text) if text.count("[") > MAX_NESTING else ():
        depth = depth + 1 if bracket == "[" else max(0, depth - 1)
        if depth > MAX_NESTING:
            return True
    return False


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": MAX_NESTING + 1}).enable(["table", "strikethrough"])
    parser.use(deflist_plugin).use(footnote_plugin, inline=False, move_to_end=False)
    # Inline text is parsed apart, and its tokens are not merged, so that each keeps its place.
    parser.disable(["inline", "text_join", "fragments_join"])
    # The plugin's own rule needs the note to have been read, and is slow on a mark that is never closed.
    parser.inline.ruler.at("footnote_ref", _footnote_mark)
    parser.inline.ruler.before("text", "note_position", _note_position)
    # Rules are put in order on first use, which must not happen in two threads at once.
    for ruler in (parser.core.ruler, parser.block.ruler, parser.inline.ruler, parser.inline.ruler2):
        ruler.getRules("")
    return parser


class _Part:
    """Whole lines of a document, parsed into blocks."""

    def __init__(self, text: str, name: str, offset: int, line: int, definitions: dict[str, Any]) -> None:
        self._text = text.replace("\0", "\ufffd")
        self._name = name
        self._offset = offset
        self._first_line = line
        self._environment = {"references": definitions}
        self._tokens = _parser().parse(self._text, self._environment)
        self.line_starts = [0, *(match.end() for match in _LINE_END.finditer(text)), len(text)]

    def last_block_line(self) -> int:
        starts = (token.map[0] for token in reversed(self._tokens) if token.level == 0 and token.map)
        return next(starts, len(self.line_starts) - 2)

    def paragraphs(self, end_line: int) -> Iterator[Prose]:
        line, cells_end, parent = 0, 0, ""
        for token in self._tokens:
            line = token.map[0] if token.map else line
            if token.level >= MAX_NESTING or (token.type == "inline" and _has_deep_brackets(token.content)):
                raise RhparseError(
                    f"{self._name}:{self._first_line + line}: {too_deep('the Markdown', MAX_NESTING)}"
                )
            if line >= end_line:
                return
            if token.type in ("inline", "html_block") and token.content.strip():
                if parent in ("th_open", "td_open"):
                    content, cells_end = self._cell(token.content, max(cells_end, self.line_starts[line]))
                else:
                    content = self._lines(token.content, line, parent == "heading_open")
                page = Page(self._name, content.origins)
                if token.type == "inline":
                    self._read_inline(content.text, page, self._first_line + line)
                else:
                    page.add_markup(content.text, self._first_line + line)
                page.finish()
                yield from page.take_paragraphs()
            parent = token.type

    def _lines(self, content: str, first_line: int, is_heading: bool) -> Prose:
        """Each line of a block's content is the end of a line of the source, or in a heading its middle."""
        prose = Prose()
        # A first line of nothing but no-break spaces is no part of the content.
        start = self._text.find(content.strip().partition("\n")[0], self.line_starts[first_line])
        first_line = max(first_line, bisect_right(self.line_starts, start) - 1)
        for line, written in enumerate(content.strip().split("\n"), first_line):
            start, end = self.line_starts[line : line + 2]
            # Indentation may have had its tabs turned into spaces.
            written = written.lstrip(" \t")
            found = self._text.rfind(written, start, end)
            if is_heading and not written.strip("#"):
                found = self._text.find(written, start, end)
            prose.add("\n" * (line > first_line), self._offset + start - 1)
            prose.add(written, self._offset + max(found, start))
        return prose

    def _cell(self, content: str, start: int) -> tuple[Prose, int]:
        """The cell that comes next, and where it ends."""
        prose, written = Prose(), content.replace("|", "\\|")
        start = max(start, self._text.find(written, start))
        prose.add_escaped(written, self._offset + start, _ESCAPED_PIPE, lambda _: "|")
        return prose, start + len(written)

    def _read_inline(self, source: str, page: Page, line: int) -> None:
        parser = _parser()
        state = _InlineState(source, parser, self._environment, [])
        parser.inline.tokenize(state)
        # The marks of one run of emphasis are pushed together.
        starts, previous, run_length = [], -1, 0
        for token in state.tokens:
            start = token.meta.get("start", previous)
            run_length = run_length if start == previous else 0
            starts.append((token, start + run_length))
            previous, run_length = start, run_length + len(token.content)
        for rule in parser.inline.ruler2.getRules(""):
            rule(state)
        decorations = {n for match in _DECORATION.finditer(source) for n in range(*match.span())}
        is_autolink = False
        for token, start in starts:
            if token.markup == "autolink":
                is_autolink = token.type == "link_open"
            elif is_autolink:
                page.add_text(source[start + 1 : source.index(">", start)], start + 1)
            elif token.type == "text" and decorations:
                kept = (" " if n in decorations else char for n, char in enumerate(token.content, start))
                page.add_spaced_text("".join(kept), start)
            elif token.type == "text":
                page.add_spaced_text(token.content, start)
            elif token.type == "text_special":
                page.add_text(token.content, start, start + len(token.markup))
            elif token.type == "code_inline":
                page.add_code(token.content, *_code_span(source, start + len(token.markup), token.content))
            elif token.type == "softbreak":
                page.add_space("\n", start)
            elif token.type == "hardbreak":
                page.add_line_break(start)
            elif token.type == "html_inline":
                page.add_markup(token.content, line)


def _code_span(source: str, start: int, code: str) -> tuple[int, int]:
    """Where the code stands between its backticks, without the spaces around it."""
    while source[start].isspace():
        start += 1
    return start, start + len(code.strip())
