"""Finds the files of the built-in English and of a user's project, and compiles them."""

import os
from collections.abc import Callable
from functools import cache
from pathlib import Path

from attrs import Factory, frozen

from rhparse.dsl.cache import read_rules_cached
from rhparse.dsl.compiler import Grammar, PythonTest, compile_grammar
from rhparse.dsl.editions import with_edition
from rhparse.dsl.syntax import Node
from rhparse.project import grammar_cache
from rhparse.project.manifest import MANIFEST, read_manifest
from rhparse.project.python_tests import load_python_tests
from rhparse.support.errors import GrammarSyntaxError, Problem, RhparseError
from rhparse.support.files import log, read_text
from rhparse.support.garbage import rare_collections

DATA_FOLDERS = ("lexicon", "grammars", "preferences", "corpora")
PROJECT_SUFFIXES = (".rh", ".py", ".tsv", ".npz", ".gz")


def builtin_folder() -> Path:
    """A wheel carries the data inside the package; a checkout has it beside the package."""
    package = Path(__file__).parent.parent
    return package / "english" if (package / "english").is_dir() else package.parent


@frozen
class Project:
    """Folders of rules, each laid over the one before."""

    folders: tuple[Path, ...]
    # Unsaved text that stands in for rule files, or adds new ones.
    drafts: dict[Path, str] = Factory(dict)

    @classmethod
    def open(cls, path: str | os.PathLike[str] | None) -> "Project":
        if path is None:
            return cls((builtin_folder(),))
        folder = Path(path)
        if not folder.is_dir():
            raise RhparseError(f"the project {folder} is not a folder")
        if not any((folder / name).exists() for name in (MANIFEST, *DATA_FOLDERS)):
            raise RhparseError(
                f"{folder} is not a project: it has none of {MANIFEST}, {', '.join(DATA_FOLDERS)}"
            )
        return cls((folder,) if read_manifest(folder).bare else (builtin_folder(), folder))

    @property
    def own_folder(self) -> Path | None:
        """The user's folder, which is the only one that a command may write to."""
        return self.folders[-1] if self.folders != (builtin_folder(),) else None

    def find(self, name: str) -> Path | None:
        """The topmost folder's copy of a built file."""
        return next((folder / name for folder in reversed(self.folders) if (folder / name).is_file()), None)

    def files(self) -> list[Path]:
        """Every file that the topmost folder contributes."""
        folder = self.folders[-1]
        inside = [
            file for file in _files(folder, DATA_FOLDERS, "*") if file.suffix.lower() in PROJECT_SUFFIXES
        ]
        return [file for file in (folder / MANIFEST, *inside) if file.is_file()]

    def rule_files(self, folder: Path) -> list[Path]:
        """In the order in which they are read."""
        drafts = self.drafts if folder == self.folders[-1] else ()
        files = {*_files(folder, DATA_FOLDERS, "*.[rR][hH]"), *drafts}
        return sorted(
            files, key=lambda file: (DATA_FOLDERS.index(file.relative_to(folder).parts[0]), file.parts)
        )

    def compile(self, warn: bool = True) -> Grammar:
        """With `warn`, each use of a renamed or retired name is logged."""
        with rare_collections():
            grammar = self._from_cache_or_new()
        for note in grammar.declarations.upgrade.former_notes if warn else ():
            _warn_once(f"{note.place}: {note.message}. {note.advice}")
        return grammar

    def _from_cache_or_new(self) -> Grammar:
        key = self._cache_key()
        grammar = grammar_cache.load(key) if key else None
        if grammar is None:
            grammar = compile_grammar(*self.read())
            # A file may have been saved meanwhile.
            if key and key == self._cache_key():
                grammar_cache.store(key, grammar)
        return grammar

    def _cache_key(self) -> str | None:
        """Tests in Python are no data, and drafts change too often to be worth keeping."""
        if self.drafts or self.python_files():
            return None
        sources = []
        try:
            for folder in self.folders:
                sources.append(repr(read_manifest(folder)).encode())
                for file in self.rule_files(folder):
                    sources += [os.fsencode(file), file.read_bytes()]
        except OSError:
            return None
        return grammar_cache.key_of(sources)

    def read(self) -> tuple[list[list[Node]], list[PythonTest]]:
        return self.read_rules(), self.python_tests()

    def read_rules(self, read: Callable[[str, str], list[Node]] = read_rules_cached) -> list[list[Node]]:
        """The declarations of each folder. This runs none of the project's Python."""
        levels: list[list[Node]] = []
        problems: list[Problem] = []
        for folder in self.folders:
            levels.append([])
            edition = read_manifest(folder).edition
            for file in self.rule_files(folder):
                try:
                    text = self.drafts[file] if file in self.drafts else read_text(file)
                    nodes = read(str(file), text)
                except GrammarSyntaxError as error:
                    problems += error.problems
                    continue
                levels[-1] += nodes if folder == self.folders[0] else with_edition(nodes, edition)
        if problems:
            raise GrammarSyntaxError(problems)
        return levels

    def python_tests(self) -> list[PythonTest]:
        edition = read_manifest(self.folders[-1]).edition
        return [test for file in self.python_files() for test in load_python_tests(file, edition)]

    def python_files(self) -> list[Path]:
        return [file for folder in self.folders for file in _files(folder, ("preferences",), "*.py")]


@cache
def _warn_once(message: str) -> None:
    # The workbench compiles a project at each edit.
    log.warning("%s", message)


def _files(folder: Path, subfolders: tuple[str, ...], pattern: str) -> list[Path]:
    # Editors leave hidden copies beside the files that they have open.
    return [
        file
        for name in subfolders
        for file in sorted((folder / name).rglob(pattern), key=lambda file: file.parts)
        if not file.name.startswith(".")
    ]
