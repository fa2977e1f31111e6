"""Loads the preference tests that a project has written in Python."""

import sys
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import ModuleType

from attrs import frozen

from rhparse.core.machine import Machine
from rhparse.core.tables import Callback
from rhparse.dsl.blocks import DEPENDENT
from rhparse.dsl.compiler import PythonTest
from rhparse.dsl.symbols import Symbols
from rhparse.dsl.syntax import Node, Source
from rhparse.project.scope import Names, Scope
from rhparse.support.errors import GrammarError, GrammarSyntaxError, Place, Problem
from rhparse.support.files import read_text


@frozen
class Preference:
    function: Callable[[Scope], int]
    block: tuple[str, ...]

    def __call__(self, scope: Scope) -> int:
        return self.function(scope)


def preference(
    block_type: str, *chosen_by: str
) -> Callable[[Callable[[Scope], int]], Callable[[Scope], int]]:
    """Make a function in a project's `preferences/` a test of a block, as in `@preference("FN1", "OBJ")`."""
    return lambda function: Preference(function, (block_type, *chosen_by))


def load_python_tests(file: Path, edition: int) -> list[PythonTest]:
    text = read_text(file)
    source = Source(str(file), text.splitlines())
    module = ModuleType(f"_rhparse_preferences_{file.stem}")
    module.__file__ = source.name
    # Dataclasses and the like look their module up by name.
    sys.modules[module.__name__] = module
    try:
        exec(compile(text, source.name, "exec"), vars(module))
    except Exception as error:
        problem = Problem(_place(error, source, 1), f"{type(error).__name__}: {error}", "Correct the Python.")
        raise GrammarSyntaxError([problem]) from error
    return [
        PythonTest(name, _block(test, source), partial(_bind, name, test, source, edition))
        for name, test in vars(module).items()
        if isinstance(test, Preference)
    ]


def _block(test: Preference, source: Source) -> Node:
    line = test.function.__code__.co_firstlineno
    block_type, *keys = (Node("NAME", str(name), [], source, line, 1) for name in test.block)
    return Node("block", "", [block_type, Node("names", "", keys, source, line, 1)], source, line, 1)


def _bind(name: str, test: Preference, source: Source, edition: int, symbols: Symbols) -> Callback:
    block_type, line = test.block[0], test.function.__code__.co_firstlineno
    names = Names(symbols, edition)

    def run(machine: Machine) -> int:
        try:
            value = test(Scope(machine, names, block_type, block_type in DEPENDENT))
        except Exception as error:
            problem = Problem(_place(error, source, line), f"test '{name}' failed: {error}", "Correct it.")
            raise GrammarError([problem]) from error
        if value not in (-1, 0, 1):
            message = f"test '{name}' returned {value!r}"
            raise GrammarError([Problem(source.place(line, 1), message, "Return -1, 0 or +1.")])
        return int(value)

    return run


def _place(error: Exception, source: Source, line: int) -> Place:
    if isinstance(error, SyntaxError) and error.filename == source.name:
        return source.place(error.lineno or line, error.offset or 1)
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == source.name]
    return (
        source.place(frames[-1].lineno or line, (frames[-1].colno or 0) + 1)
        if frames
        else source.place(line, 1)
    )
