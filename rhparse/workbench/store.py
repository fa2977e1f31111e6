"""The files that the workbench shows, and the few that it may write."""

import re
from hashlib import sha256
from pathlib import Path

from attrs import evolve

from rhparse.dsl.editions import CURRENT_EDITION
from rhparse.project.folders import DATA_FOLDERS, Project, builtin_folder
from rhparse.support.errors import RhparseError
from rhparse.support.files import atomic_write, make_folder, read_text
from rhparse.training.arcs import Record

BUILTIN = "<builtin>/"
# The version of a file that does not exist.
ABSENT = ""
_NAME = re.compile(rf"({'|'.join(DATA_FOLDERS)})(/[^\x00-\x1f./\\:][^\x00-\x1f/\\:]{{0,100}})+\.rh")


class Conflict(RhparseError):
    """A file has changed since the page read it."""


class Store:
    """A file is named by its path in the project, or in the built-in English after `<builtin>/`."""

    def __init__(self, project: Project) -> None:
        self._folder = project.own_folder

    @property
    def folder(self) -> Path | None:
        return self._folder

    def project(self, drafts: dict[str, str]) -> Project:
        """As it is on disk now, with unsaved text laid over it."""
        return evolve(
            Project.open(self._folder), drafts={self._own(name): text for name, text in drafts.items()}
        )

    def with_suggestions(self, texts: dict[str, str]) -> Project:
        """As it would be with these suggested rules, by folder, in files after the earlier suggestions."""
        heading = f"edition {CURRENT_EDITION}\n\n"
        return self.project(
            {f"{folder}/suggested-unsaved.rh": heading + text for folder, text in texts.items()}
        )

    def revision(self) -> str:
        """Changes whenever a file of the project does."""
        return _digest(repr([(file, _version(file)) for file in Project.open(self._folder).files()]).encode())

    def files(self) -> Record:
        return {
            "project": self._folder and self._folder.resolve().name,
            "revision": self.revision(),
            "files": list(self._rule_files()),
        }

    def read(self, name: str) -> Record:
        file = self._rule_files().get(name) or self._own(name)
        # In this order, an edit between the two can only make a later save fail.
        version = _version(file)
        text = read_text(file).replace("\r\n", "\n").replace("\r", "\n") if version else ""
        return {"text": text, "version": version, "writable": not name.startswith(BUILTIN)}

    def write(self, name: str, text: str, version: str) -> str:
        file = self._own(name)
        self.writable_folder()
        line_end = "\r\n" if _version(file) and "\r\n" in read_text(file) else "\n"
        data = text.replace("\n", line_end).encode("utf-8", "replace")
        with atomic_write(make_folder(file.parent) / file.name) as stream:
            stream.write(data)
            if _version(file) != version:
                raise Conflict(f"{name} has been changed outside the workbench, so it was not overwritten")
        return _digest(data)

    def writable_folder(self) -> Path:
        """The project's folder, if no link could lead a write out of it, or to anything but rules."""
        if self._folder is None:
            raise RhparseError("the workbench is read-only. Start it with --project DIR.")
        for path in (
            path for name in DATA_FOLDERS for path in [self._folder / name, *(self._folder / name).rglob("*")]
        ):
            target = path.resolve()
            is_inside = target.is_relative_to(self._folder.resolve()) and target.suffix == path.suffix
            if not is_inside and (path.suffix == ".rh" or not path.is_file()):
                raise RhparseError(
                    f"{self.name_of(path)} is a link that leads elsewhere, so the workbench writes nothing"
                )
        return self._folder

    def name_of(self, file: str | Path) -> str:
        path = Path(file)
        if self._folder and path.is_relative_to(self._folder):
            return path.relative_to(self._folder).as_posix()
        if path.is_relative_to(builtin_folder()):
            return BUILTIN + path.relative_to(builtin_folder()).as_posix()
        return str(file)

    def _rule_files(self) -> dict[str, Path]:
        project = Project.open(self._folder)
        return {
            self.name_of(file): file
            for folder in reversed(project.folders)
            for file in project.rule_files(folder)
        }

    def _own(self, name: str) -> Path:
        if self._folder is None:
            raise RhparseError("the workbench is read-only. Start it with --project DIR.")
        if not _NAME.fullmatch(name) or len(name) > 400 or not name.isprintable():
            raise RhparseError(f"{name!r} is not a .rh file under {', '.join(DATA_FOLDERS)}")
        return self._folder / name


def _version(file: Path) -> str:
    try:
        return _digest(file.read_bytes())
    except OSError:
        return ABSENT


def _digest(data: bytes) -> str:
    return sha256(data).hexdigest()[:20]
