"""An English parser whose every decision is a readable rule.

The names below are the public interface. The submodules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_HOMES = {
    "GrammarError": "support.errors",
    "RhparseError": "support.errors",
    "preference": "project.python_tests",
    "Scope": "project.scope",
    "Word": "project.scope",
    "Parser": "parser",
    "load": "parser",
    "Sentence": "sentence",
    "Match": "find.matches",
    "Phrase": "find.matches",
    "Token": "trees.tree",
    "Tree": "trees.tree",
}
__all__ = [
    "GrammarError",
    "Match",
    "Parser",
    "Phrase",
    "RhparseError",
    "Scope",
    "Sentence",
    "Token",
    "Tree",
    "Word",
    "load",
    "preference",
]

if TYPE_CHECKING:
    from rhparse.find.matches import Match, Phrase
    from rhparse.parser import Parser, load
    from rhparse.project.python_tests import preference
    from rhparse.project.scope import Scope, Word
    from rhparse.sentence import Sentence
    from rhparse.support.errors import GrammarError, RhparseError
    from rhparse.trees.tree import Token, Tree
else:
    # Imported on first use, so that `--help` and spaCy's search for components do not wait for the parser.
    def __getattr__(name: str) -> object:
        if name == "commands":
            return import_module("rhparse.commands")
        if name not in _HOMES:
            raise AttributeError(f"module 'rhparse' has no attribute '{name}'")
        return getattr(import_module(f"rhparse.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
