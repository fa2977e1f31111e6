"""Reads and writes a project's settings."""

import tomllib
from pathlib import Path

from attrs import frozen

from rhparse.dsl.editions import CURRENT_EDITION, FIRST_EDITION
from rhparse.support.errors import RhparseError
from rhparse.support.files import read_text

FORMAT_VERSION = 1
MANIFEST = "rhparse.toml"


@frozen
class Manifest:
    bare: bool
    edition: int


def new_manifest(bare: bool) -> str:
    layering = (
        "# Nothing of the built-in English is loaded.\nbare = true"
        if bare
        else f"# The set of built-in names for which the rules are written.\nedition = {CURRENT_EDITION}"
    )
    return f"# The version of the project's file formats.\nformat = {FORMAT_VERSION}\n{layering}\n"


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        settings = tomllib.loads(read_text(path)) if path.exists() else {}
    except tomllib.TOMLDecodeError as error:
        raise RhparseError(f"{path}: {error}") from None
    for key in sorted(settings.keys() - {"format", "edition", "bare"}):
        raise RhparseError(
            f"{path}: unknown setting '{key}'. The settings are 'format', 'edition' and 'bare'."
        )
    if settings.get("format", FORMAT_VERSION) != FORMAT_VERSION:
        raise RhparseError(
            f"{path}: this rhparse reads format {FORMAT_VERSION}, not {settings['format']!r}. Upgrade it."
        )
    bare, edition = settings.get("bare", False), settings.get("edition", FIRST_EDITION)
    if not isinstance(bare, bool):
        raise RhparseError(f"{path}: 'bare' must be true or false")
    if type(edition) is not int or not FIRST_EDITION <= edition <= CURRENT_EDITION:
        known = f"{FIRST_EDITION} to {CURRENT_EDITION}"
        raise RhparseError(f"{path}: this rhparse knows editions {known}, not {edition!r}")
    return Manifest(bare, edition)
