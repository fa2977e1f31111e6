"""Chooses the reader for an input mode."""

from collections.abc import Iterator

from rhparse.inputs.conllu import read_conllu
from rhparse.inputs.segment import Segment
from rhparse.support.errors import RhparseError
from rhparse.tokens.sentences import TextReader, read_tokens

INPUT_MODES = ("text", "lines", "tokens", "conllu")


def default_mode(file_name: str) -> str:
    return "conllu" if file_name.lower().endswith(".conllu") else "text"


def read_segments(text: str, mode: str, name: str, reader: TextReader, first_line: int) -> Iterator[Segment]:
    if mode in ("text", "lines"):
        return reader.read(text, mode == "text")
    if mode == "tokens":
        return read_tokens(text)
    if mode == "conllu":
        return (sentence.segment for sentence in read_conllu(text, name, first_line))
    raise RhparseError(f"unknown input mode '{mode}'. Use one of: {', '.join(INPUT_MODES)}.")
