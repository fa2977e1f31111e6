"""The file that holds the derived open-class lexicon.

One word a line, with tab-separated fields. A field `PART FREQUENCY FEATURE... LIST=a,b` makes the word
a lemma; a field `=TAG LEMMA` makes it an irregular form.
"""

from collections.abc import Iterator
from pathlib import Path

from attrs import Factory, define, frozen

from rhparse.errors import RhparseError
from rhparse.files import read_text

LEXICON_FILE = "lexicon/open-class.tsv"
HEADER = "# rhparse derived lexicon, format 1. Built by `rhparse build lexicon`; see NOTICE for its sources."


@frozen
class Lexeme:
    frequency: int
    features: list[str]
    lists: dict[str, list[str]]


@define
class DerivedWord:
    # By part of speech.
    lexemes: dict[str, Lexeme] = Factory(dict)
    # The lemma, by tag.
    forms: dict[str, str] = Factory(dict)

    def encode(self) -> str:
        return "\t".join(self._fields())

    def _fields(self) -> Iterator[str]:
        for part, lexeme in sorted(self.lexemes.items()):
            lists = (f"{name}={','.join(words)}" for name, words in lexeme.lists.items())
            yield " ".join((part, str(lexeme.frequency), *lexeme.features, *lists))
        for tag, lemma in sorted(self.forms.items()):
            yield f"={tag} {lemma}"


_ABSENT = DerivedWord()


class DerivedLexicon:
    """Lines are decoded when they are asked for, since a text uses few of them."""

    def __init__(self, lines: dict[str, str], name: str = "") -> None:
        self.lines = lines
        self._name = name
        self._decoded: dict[str, DerivedWord] = {}

    @classmethod
    def read(cls, path: Path | None) -> "DerivedLexicon":
        if path is None:
            return cls({})
        header, *lines = read_text(path).splitlines() or [""]
        if header.partition(". ")[0] != HEADER.partition(". ")[0]:
            raise RhparseError(f"{path} is not a derived lexicon of format 1. Run `rhparse build lexicon`.")
        return cls({word: fields for word, _, fields in (line.partition("\t") for line in lines)}, str(path))

    def encode(self) -> str:
        return "".join([HEADER + "\n", *(f"{word}\t{line}\n" for word, line in sorted(self.lines.items()))])

    def get(self, word: str) -> DerivedWord:
        if word not in self.lines:
            return _ABSENT
        if word not in self._decoded:
            try:
                self._decoded[word] = _decode(self.lines[word])
            except ValueError:
                raise RhparseError(f"{self._name}: the line for '{word}' is damaged. Rebuild it.") from None
        return self._decoded[word]


def _decode(line: str) -> DerivedWord:
    word = DerivedWord()
    for field in line.split("\t"):
        kind, value, *items = field.split(" ")
        if kind.startswith("="):
            word.forms[kind[1:]] = value
        else:
            listed = (item.partition("=") for item in items if "=" in item)
            lists = {name: words.split(",") for name, _, words in listed}
            word.lexemes[kind] = Lexeme(int(value), [item for item in items if "=" not in item], lists)
    return word
