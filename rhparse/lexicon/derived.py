# cython: boundscheck=True, wraparound=True
"""The file that holds the derived open-class lexicon.

One word a line, with tab-separated fields. A field `PART FREQUENCY FEATURE... LIST=a,b` makes the word
a lemma; a field `=TAG LEMMA` makes it an irregular form.
"""

from pathlib import Path

import cython

from rhparse.lexicon.line_index import LineIndex
from rhparse.support.errors import RhparseError
from rhparse.support.files import read_text

LEXICON_FILE = "lexicon/open-class.tsv"
HEADER = "# rhparse derived lexicon, format 1. Built by `rhparse build lexicon`; see NOTICE for its sources."


@cython.no_gc
@cython.cclass
class DerivedWord:
    def __init__(self) -> None:
        # By part of speech. The properties stay text until a reading needs them.
        self.frequencies: dict[str, int] = {}
        self.properties: dict[str, str] = {}
        # The lemma, by tag.
        self.forms: dict[str, str] = {}

    def encode(self) -> str:
        lexemes = [
            f"{part} {count} {self.properties[part]}".rstrip()
            for part, count in sorted(self.frequencies.items())
        ]
        return "\t".join(lexemes + [f"={tag} {lemma}" for tag, lemma in sorted(self.forms.items())])


class DerivedLexicon:
    """Lines are decoded when they are asked for, since a text uses few of them."""

    def __init__(self, lines: dict[str, str] | LineIndex, name: str = "") -> None:
        self.lines = lines
        self.name = name
        self.decoded: dict[str, DerivedWord] = {}
        self.absent = DerivedWord()

    def encode(self) -> str:
        return "".join([HEADER + "\n"] + [f"{word}\t{line}\n" for word, line in sorted(self.lines.items())])

    def get(self, text: str) -> DerivedWord:
        word = self.decoded.get(text)
        if word is not None:
            return word
        line = self.lines.get(text)
        if line is None:
            return self.absent
        word = DerivedWord()
        for field in line.split("\t"):
            kind, _, rest = field.partition(" ")
            value, _, properties = rest.partition(" ")
            if kind.startswith("=") and value:
                word.forms[kind[1:]] = value
            elif value.isdecimal() and len(value) < 10:
                word.frequencies[kind] = int(value)
                word.properties[kind] = properties
            else:
                raise RhparseError(f"{self.name}: the line for '{text}' is damaged. Rebuild the lexicon.")
        self.decoded[text] = word
        return word


def read_derived_lexicon(path: Path | None) -> DerivedLexicon:
    if path is None:
        return DerivedLexicon({})
    header, _, body = read_text(path).partition("\n")
    if header.partition(". ")[0] != HEADER.partition(". ")[0]:
        raise RhparseError(f"{path} is not a derived lexicon of format 1. Run `rhparse build lexicon`.")
    if "\r" in body:
        body = body.replace("\r\n", "\n").replace("\r", "\n")
    return DerivedLexicon(LineIndex(body), str(path))
