"""A project as a saved pipeline carries it, and the consent without which its Python is not run."""

import os
import shutil
import weakref
from pathlib import Path, PurePosixPath, PureWindowsPath
from tempfile import mkdtemp

import srsly  # type: ignore[import-untyped]

from rhparse.project.folders import Project
from rhparse.support.errors import RhparseError
from rhparse.support.files import write_new_files

TRUSTED = "RHPARSE_TRUSTED_PROJECTS"
FORMAT = 1

# Each file's content, by its path inside the project.
Files = dict[str, bytes]


def has_python(project: Project) -> bool:
    return project.own_folder is not None and any(file.suffix.lower() == ".py" for file in project.files())


def require_consent(project: Project) -> None:
    """The consent is in the environment, since whatever a config says may come from the saved pipeline."""
    if project.own_folder and has_python(project):
        folder = project.own_folder.resolve()
        if folder not in [
            Path(name).resolve() for name in os.environ.get(TRUSTED, "").split(os.pathsep) if name
        ]:
            raise RhparseError(
                f"{project.own_folder} holds Python, which loading a pipeline never runs without your "
                f"consent. If you trust it, set the environment variable {TRUSTED}={folder}"
            )


def files_of(project: Project) -> Files:
    """None of a project with Python, which is opened by its path, so that no code travels with a pipeline."""
    folder = project.own_folder
    if folder is None or has_python(project):
        return {}
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in project.files()}


def write_copy(files: Files, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    write_new_files({folder / name: content for name, content in files.items()})


def encode(files: Files) -> bytes:
    return bytes(srsly.msgpack_dumps({"format": FORMAT, "files": files}))


def decode(data: bytes) -> Files:
    try:
        record = srsly.msgpack_loads(data)
        if record["format"] != FORMAT:
            raise ValueError(f"it has format {record['format']!r}, and this rhparse reads {FORMAT}")
        for name, content in record["files"].items():
            paths = PurePosixPath(name), PureWindowsPath(name)
            if not isinstance(content, bytes) or any(path.anchor or ".." in path.parts for path in paths):
                raise ValueError(f"{name!r} is not a file of a project")
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise RhparseError(f"cannot read the saved rhparse component: {error}") from None
    return dict(record["files"])


class TemporaryCopy:
    """Its folder lasts as long as it does. Pickled, it takes the files along."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self.folder = Path(mkdtemp(prefix="rhparse-"))
        weakref.finalize(self, _remove, self.folder, os.getpid())
        write_new_files({self.folder / name: content for name, content in files.items()})

    def __reduce__(self) -> tuple[object, ...]:
        return TemporaryCopy, (self._files,)


def _remove(folder: Path, owner: int) -> None:
    # A forked worker must leave its parent's folder alone.
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)
