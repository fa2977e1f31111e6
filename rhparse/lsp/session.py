"""Keeps the editor's open files, and checks a project in the background whenever one of them changes."""

import asyncio
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from attrs import Factory, define
from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from rhparse.dsl.syntax import Source
from rhparse.lsp.checker import Checker
from rhparse.lsp.documents import Documents, home_of
from rhparse.lsp.index import Index
from rhparse.lsp.positions import Positions
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import Place, Problem, RhparseError

# A check waits this long for the next keystroke.
PAUSE_SECONDS = 0.08
SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}


@define
class _Watched:
    """A project with an open file."""

    checker: Checker
    task: asyncio.Task[None] | None = None
    index: Index | None = None
    # The files in which the editor now shows problems.
    marked: set[str] = Factory(set)


class Session:
    def __init__(self, server: LanguageServer, trusted: list[Path]) -> None:
        self._server = server
        self._trusted = [folder.resolve() for folder in trusted]
        self._texts: dict[Path, str] = {}
        self._homes: dict[Path, Path] = {}
        self._uris: dict[Path, str] = {}
        self._projects: dict[Path, _Watched] = {}
        self._worker = ThreadPoolExecutor(1)

    @property
    def positions(self) -> Positions:
        return Positions(self._server.workspace.position_codec)

    def update(self, uri: str, text: str) -> None:
        file = _file(uri)
        # A byte order mark takes a column, as it does for the editor.
        self._texts[file] = " " + text[1:] if text.startswith("\ufeff") else text
        self._uris[file], home = uri, self._homes.setdefault(file, home_of(file))
        if home not in self._projects:
            self._projects[home] = _Watched(Checker(any(map(home.resolve().is_relative_to, self._trusted))))
        self._check(home, file)

    def close(self, uri: str) -> None:
        file = _file(uri)
        if home := self._homes.pop(file, None):
            del self._texts[file]
            if home in self._homes.values():
                self._check(home, file)
            else:
                watched = self._projects.pop(home)
                if watched.task:
                    watched.task.cancel()
                self._publish(watched, [], set())

    def check_again(self) -> None:
        """After a change on the disk."""
        for home, file in {home: file for file, home in self._homes.items()}.items():
            self._check(home, file)

    def source(self, uri: str) -> Source:
        return Source.of(str(_file(uri)), self._texts.get(_file(uri), ""))

    def uri(self, file: str) -> str:
        return self._uris.get(Path(file)) or Path(file).absolute().as_uri()

    def index(self, uri: str) -> Index:
        """Empty for a file that is not open, or a project that cannot be read."""
        home = self._homes.get(_file(uri))
        if home is None:
            return Index([[]])
        watched = self._projects[home]
        try:
            watched.index = watched.index or Index(self._documents(home).levels(tolerant=True))
        except RhparseError:
            return Index([[]])
        return watched.index

    async def pipeline(self, uri: str) -> Pipeline | None:
        """The latest that compiled, or the first once it is there."""
        watched = self._projects[self._homes[_file(uri)]]
        while watched.task and not watched.task.done() and watched.checker.pipeline is None:
            await asyncio.wait([watched.task], timeout=PAUSE_SECONDS)
        return watched.checker.pipeline

    def _documents(self, home: Path) -> Documents:
        return Documents(
            home, {file: self._texts[file] for file, each in self._homes.items() if each == home}
        )

    def _check(self, home: Path, edited: Path) -> None:
        watched = self._projects[home]
        if watched.task:
            watched.task.cancel()
        watched.index = None
        watched.task = asyncio.ensure_future(self._run_check(watched, self._documents(home), edited))

    async def _run_check(self, watched: _Watched, documents: Documents, edited: Path) -> None:
        await asyncio.sleep(PAUSE_SECONDS)
        steps, loop = watched.checker.check(documents, edited), asyncio.get_running_loop()
        while (step := await loop.run_in_executor(self._worker, _next_step, steps, edited)) is not None:
            for problems in step:
                self._publish(watched, problems, set(map(str, documents.texts)))

    def _publish(self, watched: _Watched, problems: list[Problem], open_files: set[str]) -> None:
        found: dict[str, list[types.Diagnostic]] = defaultdict(list)
        for problem in problems:
            found[problem.place.file].append(
                types.Diagnostic(
                    range=self.positions.of_fault(problem.place),
                    message=f"{problem.message}\n{problem.advice}".strip(),
                    severity=SEVERITIES[problem.severity],
                    source="rhparse",
                )
            )
        marked = set(found)
        for file in sorted(
            marked | watched.marked | open_files, key=lambda file: (file not in open_files, file)
        ):
            parameters = types.PublishDiagnosticsParams(self.uri(file), found[file])
            self._server.text_document_publish_diagnostics(parameters)
        watched.marked = marked


def _file(uri: str) -> Path:
    """A document that has never been saved goes by its address."""
    return Path((uri.startswith("file:") and to_fs_path(uri)) or uri)


def _next_step(steps: Iterator[list[Problem] | None], edited: Path) -> list[list[Problem]] | None:
    """The reports of one more step of a check, or None after the last."""
    try:
        problems = next(steps)
    except StopIteration:
        return None
    except (Exception, SystemExit) as error:
        # A project's Python may do anything. The editor must not go on showing the last result.
        return [[Problem(Place(str(edited), 0, 0, ""), f"the check stopped: {error!r}", "")]]
    return [] if problems is None else [problems]
