"""Reads text that is being typed: supplies the tokens that are missing, and passes over stray ones."""

import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from heapq import heappop, heappush
from typing import Any

from attrs import Factory, define
from lark import Token
from lark.lexer import PatternStr
from lark.parsers.lalr_analysis import Shift

from rhparse.dsl.reader import convert, declaration_keywords, parser
from rhparse.dsl.syntax import Node, Source
from rhparse.support.errors import GrammarSyntaxError

END, COMMENT = "$END", "$COMMENT"
# These match nearly anything, so they are tried only where they fit.
CATCH_ALLS = ("LABEL", "WORD")
# What may be supplied. Of the keywords, only those that some declaration cannot do without.
FILLERS = """NAME STRING NUMBER WORD LABEL REGEX COMPARISON } ) ] { ( , : = -> %
as if match make add to with of from for left be example has in end at copy through margin network chunk"""
# How many ways of going on are tried: before a token is taken to be stray, and to finish a declaration.
TRIES_FOR_A_TOKEN, TRIES_FOR_THE_END = 40, 3000

# The states of the LALR parser.
Stack = tuple[int, ...]


@define
class Recovered:
    nodes: list[Node] = Factory(list)
    # Those that are really there, and comments.
    tokens: list[Token] = Factory(list)


@cache
def literals() -> dict[str, str]:
    """The text of each keyword and mark, by its terminal."""
    return {
        each.name: each.pattern.value for each in parser().terminals if isinstance(each.pattern, PatternStr)
    }


@cache
def _terminals_by_text() -> dict[str, str]:
    return {text: terminal for terminal, text in literals().items()}


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    """Keywords are left to NAME."""
    ignored = parser().ignore_tokens
    usable = [
        each for each in parser().terminals if each.name not in ignored and not each.pattern.value.isalpha()
    ]
    return {each.name: re.compile(each.pattern.to_regexp()) for each in usable}


class RecoveringReader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._cursor: Any = parser().parse_interactive("", "start")
        self._table = self._cursor.parser_state.parse_conf.states
        self._tokens: list[Token] = []
        self._line = self._column = 1

    def read(self) -> Recovered:
        self.read_lines()
        try:
            if self._supply_until(lambda stack: self._accepts(stack, END), TRIES_FOR_THE_END):
                return Recovered(convert(self._cursor.feed_eof(), self._source).children, self._tokens)
        except GrammarSyntaxError:
            pass
        return Recovered([], self._tokens)

    def read_lines(self) -> None:
        for number, line in enumerate(self._source.lines, 1):
            self._line, self._column = number, 1
            while rest := line[self._column - 1 :].lstrip():
                self._column = len(line) - len(rest) + 1
                self._column += self._read_token(rest)

    def expected(self) -> set[str]:
        """The terminals that can come next."""
        stack = self._stack()
        return {each for each in self._table[stack[-1]] if each.isupper() and self._accepts(stack, each)}

    def _read_token(self, rest: str) -> int:
        """Returns its length."""
        if rest.startswith("#"):
            self._tokens.append(self._token(COMMENT, rest))
            return len(rest)
        options = list(self._options(rest))
        if self._column == 1 and options and options[0][1] in declaration_keywords():
            self._supply_until(lambda stack: self._accepts(stack, options[0][0]), TRIES_FOR_THE_END)
        sure = [option for option in options if option[0] not in CATCH_ALLS][:1]
        if not self._feed_first(options) and sure:
            if self._supply_until(lambda stack: self._accepts(stack, sure[0][0]), TRIES_FOR_A_TOKEN):
                self._feed_first(sure)
            else:
                self._tokens.append(self._token(*sure[0]))
        last = self._tokens[-1] if self._tokens else None
        return len(last) if last and (last.line, last.column) == (self._line, self._column) else 1

    def _options(self, rest: str) -> Iterator[tuple[str, str]]:
        """The terminals that the text can begin with, the likeliest first."""
        matches = {name: match[0] for name, pattern in _patterns().items() if (match := pattern.match(rest))}
        if matches.get("NAME") in _terminals_by_text():
            yield _terminals_by_text()[matches["NAME"]], matches["NAME"]
        yield from sorted(matches.items(), key=lambda option: (option[0] in CATCH_ALLS, -len(option[1])))

    def _feed_first(self, options: list[tuple[str, str]]) -> bool:
        stack = self._stack()
        for terminal, text in options:
            if self._accepts(stack, terminal):
                self._tokens.append(self._token(terminal, text))
                self._cursor.feed_token(self._tokens[-1])
                return True
        return False

    def _supply_until(self, is_goal: Callable[[Stack], bool], tries: int) -> bool:
        """Feeds a few empty tokens that lead to the goal. The search favours those that close something."""
        agenda: list[tuple[int, tuple[int, ...], Stack]] = [(0, (), self._stack())]
        terminals = [_terminals_by_text().get(filler, filler) for filler in FILLERS.split()]
        seen: set[Stack] = set()
        while agenda and len(seen) < tries:
            _, supplied, stack = heappop(agenda)
            if is_goal(stack):
                for number in supplied:
                    self._cursor.feed_token(self._token(terminals[number], ""))
                return True
            if stack not in seen:
                seen.add(stack)
                for number, terminal in enumerate(terminals):
                    if after := self._after(stack, terminal):
                        heappush(agenda, (len(supplied) + len(after), (*supplied, number), after))
        return False

    def _stack(self) -> Stack:
        return tuple(self._cursor.parser_state.state_stack)

    def _accepts(self, stack: Stack, terminal: str) -> bool:
        return bool(self._after(stack, terminal))

    def _after(self, stack: Stack, terminal: str) -> Stack:
        """Empty if the terminal cannot come next. Lark's own `accepts` is far too slow for a search."""
        while terminal in self._table[stack[-1]]:
            action, argument = self._table[stack[-1]][terminal]
            if action is Shift:
                return (*stack, argument)
            if argument.origin.name == "start":
                return stack
            stack = stack[: len(stack) - len(argument.expansion)]
            stack += (self._table[stack[-1]][argument.origin.name][1],)
        return ()

    def _token(self, terminal: str, text: str) -> Token:
        line, column = self._line, self._column
        return Token(terminal, text, 0, line, column, line, column + len(text), 0)


@lru_cache(maxsize=16)
def recover(name: str, text: str) -> Recovered:
    return RecoveringReader(Source.of(name, text)).read()
