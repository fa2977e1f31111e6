"""The sentences that a user has accepted, kept in the project as CoNLL-U."""

import re
from pathlib import Path

from rhparse.inputs.conllu import DEPS, ID, ConlluSentence, read_conllu
from rhparse.inputs.segment import Segment
from rhparse.support.errors import RhparseError
from rhparse.support.files import atomic_write, make_folder, read_text
from rhparse.training.suites import stable_id

TREEBANK_FILE = "corpora/accepted.conllu"


class Treebank:
    """It is read afresh whenever the file has changed, so edits from outside are kept."""

    def __init__(self, folder: Path | None) -> None:
        self._file = folder and folder / TREEBANK_FILE
        self._text = ""
        self._sentences: dict[str, ConlluSentence] = {}

    def text(self) -> str:
        return read_text(self._file) if self._file and self._file.exists() else ""

    def sentences(self) -> dict[str, ConlluSentence]:
        """By `stable_id`."""
        text = self.text()
        if text != self._text:
            self._sentences = {stable_id(each.segment): each for each in read_conllu(text, TREEBANK_FILE)}
            self._text = text
        return self._sentences

    def add(self, segment: Segment, conllu: str) -> None:
        """A sentence that is there already is replaced, and keeps its id and its comments."""
        if self._file is None or self._file.is_symlink():
            raise RhparseError(f"{TREEBANK_FILE} is a link, so the workbench does not write it")
        name, known = stable_id(segment), self.sentences()
        text = self._text.replace("\r\n", "\n").replace("\r", "\n")
        blocks = [block.strip("\n") for block in re.split(r"\n\s*\n", text) if block.strip()]
        words = _word_lines(conllu)
        if name in known:
            for number, block in enumerate(blocks):
                if any(stable_id(each.segment) == name for each in read_conllu(block, TREEBANK_FILE)):
                    comments = [line for line in block.split("\n") if line.startswith("#")]
                    blocks[number] = "\n".join(comments + words)
        else:
            is_free = all(each.segment.sent_id != segment.sent_id for each in known.values())
            sent_id = segment.sent_id if segment.sent_id and is_free else name
            (text_line,) = [line for line in conllu.split("\n") if line.startswith("# text =")]
            blocks.append("\n".join([f"# sent_id = {sent_id}", text_line, *words]))
        with atomic_write(make_folder(self._file.parent) / self._file.name) as stream:
            stream.write("".join(f"{block}\n\n" for block in blocks).encode("utf-8", "replace"))


def _word_lines(conllu: str) -> list[str]:
    """Nobody has looked at the enhanced dependencies, so they are left out."""
    rows = [line.split("\t") for line in conllu.split("\n") if line and not line.startswith("#")]
    return ["\t".join([*row[:DEPS], "_", *row[DEPS + 1 :]]) for row in rows if "." not in row[ID]]


def with_given_tree(conllu: str, rows: list[list[str]]) -> str:
    """A rendered sentence, with the lines of its words as the input had them."""
    given = {row[ID]: "\t".join(row) for row in rows}
    return "\n".join(given.get(line.partition("\t")[0], line) for line in conllu.split("\n"))
