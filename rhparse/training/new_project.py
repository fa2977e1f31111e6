"""Starts a project from a template."""

from pathlib import Path

from rhparse.project.manifest import MANIFEST, new_manifest
from rhparse.support.errors import RhparseError
from rhparse.support.files import write_new_files

TEMPLATES = Path(__file__).parent.parent / "templates"


def create_project(folder: Path, bare: bool) -> list[Path]:
    template = TEMPLATES / ("bare" if bare else "english")
    files = {
        folder / file.relative_to(template): file.read_bytes() for file in sorted(template.rglob("*.rh"))
    }
    files[folder / MANIFEST] = new_manifest(bare).encode()
    for file in files:
        if file.exists():
            raise RhparseError(f"{file} exists already, so nothing was written")
    write_new_files(files)
    return list(files)
