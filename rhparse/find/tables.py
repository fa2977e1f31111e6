"""Writes matches as a concordance, as JSON or as CSV, and counts them."""

import csv
import io
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from rhparse.find.query import Hits, Record
from rhparse.support.escaping import as_json, printable

FORMATS = ("concordance", "json", "csv")
# How many words a concordance shows on each side of a matched one.
CONTEXT = 8
PLACE_COLUMNS = ("file", "document", "sentence")
NAME_COLUMNS = ("word", "lemma", "phrase", "start", "end")
# What makes a spreadsheet run a cell.
FORMULA_SIGNS = ("=", "+", "-", "@")


def listing(hits: Iterable[Hits], names: list[str], format_name: str, is_ranked: bool) -> Iterator[str]:
    """The text for each sentence that has a match."""
    places = [*PLACE_COLUMNS, *["rank"] * is_ranked]
    if format_name == "csv":
        yield _row([*places, *(f"{name}_{column}" for name in names for column in NAME_COLUMNS), "text"])
    for sentence in hits:
        if format_name == "json":
            yield "".join(as_json(record) + "\n" for record in sentence.records)
        elif format_name == "csv":
            yield "".join(_row(_cells(record, places)) for record in sentence.records)
        else:
            yield "".join(_concordance(record, sentence.words) for record in sentence.records)


def count_lemmas(records: Iterable[Record], names: Sequence[str]) -> list[Record]:
    """The commonest first."""
    words = ([record["words"][name] for name in names] for record in records)
    counts = Counter(tuple(token["lemma"] if token else "" for token in tokens) for tokens in words)
    return [
        {"count": count, "lemmas": {name: lemma or None for name, lemma in zip(names, lemmas, strict=True)}}
        for lemmas, count in sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    ]


def tally(counts: list[Record], names: Sequence[str], format_name: str) -> Iterator[str]:
    if format_name == "csv":
        yield _row(["count", *(f"{name}_lemma" for name in names)])
    for group in counts:
        lemmas = [group["lemmas"][name] for name in names]
        if format_name == "json":
            yield as_json(group) + "\n"
        elif format_name == "csv":
            yield _row([group["count"], *lemmas])
        else:
            yield printable(f"{group['count']:7}  {'  '.join(lemma or '-' for lemma in lemmas)}") + "\n"


def _concordance(record: Record, words: list[str]) -> str:
    marked = {position - 1: name for name, position in record["positions"].items() if position}
    parts: list[str] = []
    for position, word in enumerate(words):
        if position in marked:
            parts.append(f"{' ' * word.startswith(' ')}[{marked[position]}: {word.lstrip()}]")
        elif any(abs(position - other) <= CONTEXT for other in marked):
            parts.append(word)
        elif parts[-1:] != [" …"]:
            parts.append(" …")
    place = [record["file"], record["document"] if record["document"] != record["file"] else None]
    sentence = f"{record['sentence']}#{record['rank']}" if "rank" in record else record["sentence"]
    return printable(f"{':'.join(filter(None, [*place, sentence]))}: {''.join(parts).strip()}") + "\n"


def _cells(record: Record, places: list[str]) -> list[object]:
    cells = [record[column] for column in places]
    for name, token in record["words"].items():
        phrase = record["phrases"][name]
        if token is None:
            cells += [None] * len(NAME_COLUMNS)
        else:
            cells += [token["text"], token["lemma"], phrase["text"], token["start"], token["end"]]
    return [*cells, record["text"]]


def _row(cells: Iterable[object]) -> str:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerow(
        [_as_text(cell) if isinstance(cell, str) else cell for cell in cells]
    )
    return stream.getvalue()


def _as_text(cell: str) -> str:
    """Some spreadsheets skip leading space, and take the full-width signs too."""
    cell = printable(cell)
    return f"'{cell}" if unicodedata.normalize("NFKC", cell).lstrip().startswith(FORMULA_SIGNS) else cell
