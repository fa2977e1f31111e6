"""Evidence from WordNet's database files.

A sense counts once, and once more for each time that WordNet's concordances tagged it. Observations:
`wordnet file N`, `wordnet under SYNSET` (any hypernym, as `word.FILE`), `wordnet frame N`,
`wordnet with WORD` (a two-word verb), `wordnet after CLASS WORD` (the first word of a two-word noun).
"""

from collections import Counter
from functools import cache
from pathlib import Path

from attrs import frozen

from rhparse.build.evidence import Evidence
from rhparse.support.errors import RhparseError
from rhparse.support.files import read_text

FILES = {"noun": "1", "verb": "2", "adj": "3", "adv": "4"}


@frozen
class Synset:
    file: int
    # (word, its number among the word's senses in this file)
    words: list[tuple[str, int]]
    hypernyms: list[str]
    # (frame, the number of the word that it applies to, or 0 for all)
    frames: list[tuple[int, int]]


def read_wordnet(folder: Path, evidence: Evidence) -> None:
    try:
        tagged = _tagged_counts(folder)
        phrases: list[tuple[str, str]] = []
        for name, code in FILES.items():
            phrases += _read_class(folder, name, code, tagged, evidence)
        _note_phrases(phrases, evidence)
    except (ValueError, IndexError, KeyError):
        raise RhparseError(f"{folder} does not hold WordNet 3.0's database files") from None


def _tagged_counts(folder: Path) -> Counter[tuple[str, str, int, int]]:
    counts: Counter[tuple[str, str, int, int]] = Counter()
    for line in read_text(folder / "cntlist.rev").splitlines():
        key, _, count = line.split()
        word, _, sense = key.partition("%")
        code, file, number, *_ = sense.split(":")
        # Satellite adjectives have a code of their own.
        counts[word, code.replace("5", "3"), int(file), int(number)] += int(count)
    return counts


def _read_class(
    folder: Path, name: str, code: str, tagged: Counter[tuple[str, str, int, int]], evidence: Evidence
) -> list[tuple[str, str]]:
    """Returns the class's two-word nouns, as they are spelt."""
    phrases = []
    lines = read_text(folder / f"data.{name}").splitlines()
    synsets = {line[:8]: _synset(line) for line in lines if line[:1].isdigit()}

    @cache
    def ancestors(offset: str) -> frozenset[str]:
        synset = synsets[offset]
        own = frozenset([f"wordnet under {synset.words[0][0].lower()}.{synset.file}"])
        return own.union(*map(ancestors, synset.hypernyms)) if name == "noun" else own

    counted = set()
    for offset, synset in synsets.items():
        for number, (word, sense) in enumerate(synset.words, 1):
            lower = word.lower()
            word_class = f"wordnet {name}" if word == lower else f"wordnet capitalised {name}"
            first, *rest = lower.split("_")
            if rest:
                if name == "verb" and len(rest) == 1:
                    evidence.lemmas[word_class, first].counts[f"wordnet with {rest[0]}"] += 1
                elif name == "noun" and len(rest) == 1:
                    phrases.append((first, word.partition("_")[2]))
                continue
            key = (lower, code, synset.file, sense)
            count = 0 if key in counted else tagged[key]
            counted.add(key)
            evidence.frequencies[word_class, lower] += count
            observations = evidence.lemmas[word_class, lower]
            observations.total += 1 + count
            frames = {f"wordnet frame {frame}" for frame, only in synset.frames if only in (0, number)}
            for observation in (f"wordnet file {synset.file}", *ancestors(offset), *frames):
                observations.counts[observation] += 1 + count
    for line in read_text(folder / f"{name}.exc").splitlines():
        form, lemma, *_ = line.split()
        if "_" not in form and form != lemma:
            evidence.exceptions.append((f"wordnet {name}", form, lemma))
    return phrases


def _note_phrases(phrases: list[tuple[str, str]], evidence: Evidence) -> None:
    for first, last in phrases:
        key = ("wordnet noun" if last.islower() else "wordnet capitalised noun", last.lower())
        for name in FILES:
            classes = (f"wordnet {name}", f"wordnet capitalised {name}")
            if any(
                (each, first) in evidence.lemmas and evidence.lemmas[each, first].total for each in classes
            ):
                evidence.lemmas[key].counts[f"wordnet after {name} {first}"] += 1


def _synset(line: str) -> Synset:
    fields = line.partition(" | ")[0].split()
    at = 4 + 2 * int(fields[3], 16)
    words = [(fields[n].partition("(")[0], int(fields[n + 1], 16)) for n in range(4, at, 2)]
    frames_at = at + 1 + 4 * int(fields[at])
    hypernyms = [fields[n + 1] for n in range(at + 1, frames_at, 4) if fields[n].startswith("@")]
    frames = [(int(fields[n + 1]), int(fields[n + 2], 16)) for n in range(frames_at + 1, len(fields), 3)]
    return Synset(int(fields[1]), words, hypernyms, frames)
