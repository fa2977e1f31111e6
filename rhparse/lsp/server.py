"""Answers an editor's requests."""

from importlib.metadata import version
from pathlib import Path

from pygls.lsp.server import LanguageServer


def serve(trusted: list[Path]) -> None:
    LanguageServer("rhparse", version("rhparse")).start_io()
