"""Finds the project of an open file, and reads its rules with the editor's unsaved text."""

from functools import lru_cache
from pathlib import Path

from attrs import evolve, frozen

from rhparse.dsl.cache import read_rules_cached
from rhparse.dsl.reader import read_rules
from rhparse.dsl.syntax import Node
from rhparse.lsp.recovery import recover
from rhparse.project.folders import DATA_FOLDERS, Project, builtin_folder
from rhparse.project.manifest import MANIFEST
from rhparse.support.errors import GrammarSyntaxError

REMEMBERED_FILES = 1024


def home_of(file: Path) -> Path:
    """The folder of the project that reads this file; or the file itself, if none does."""
    if file.suffix.lower() != ".rh" or file.name.startswith("."):
        return file
    homes = [folder.parent for folder in file.parents if folder.name in DATA_FOLDERS and folder.is_dir()]
    marked = (home for home in homes if (home / MANIFEST).is_file() or _is_built_in(home))
    return next(marked, homes[0] if homes else file)


def _is_built_in(folder: Path) -> bool:
    return folder.resolve() == builtin_folder().resolve()


@frozen
class Documents:
    """The open files of one project at one moment. A file of no project is laid over the built-in English."""

    home: Path
    texts: dict[Path, str]

    @property
    def project(self) -> Project:
        if self.home in self.texts:
            return Project.open(None)
        return evolve(
            Project((self.home,)) if _is_built_in(self.home) else Project.open(self.home), drafts=self.texts
        )

    def levels(self, tolerant: bool = False) -> list[list[Node]]:
        """With `tolerant`, a file with a syntax error gives what can be made of it."""

        def read(name: str, text: str) -> list[Node]:
            try:
                return _read_draft(name, text) if Path(name) in self.texts else _read_saved(name, text)
            except GrammarSyntaxError:
                if tolerant:
                    return recover(name, text).nodes
                raise

        loose = [read(str(self.home), self.texts[self.home])] if self.home in self.texts else []
        return self.project.read_rules(read) + loose


# Drafts stay out of the cache on disk, which each keystroke would fill.
_read_draft = lru_cache(maxsize=32)(read_rules)
_read_saved = lru_cache(maxsize=REMEMBERED_FILES)(read_rules_cached)
