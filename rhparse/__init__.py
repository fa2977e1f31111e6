"""An English parser whose every decision is a readable rule.

The names below are the public interface. The submodules are internal and may change.
"""

from rhparse.errors import GrammarError, RhparseError
from rhparse.overlay.python_tests import preference
from rhparse.overlay.scope import Scope, Word
from rhparse.parser import Parser, load
from rhparse.sentence import Sentence
from rhparse.trees.tree import Token, Tree

__all__ = [
    "GrammarError",
    "Parser",
    "RhparseError",
    "Scope",
    "Sentence",
    "Token",
    "Tree",
    "Word",
    "load",
    "preference",
]
