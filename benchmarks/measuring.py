"""What the benchmarks share."""

import os
import resource
import sys
from pathlib import Path


def one_core() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def peak_megabytes(usage: resource.struct_rusage | None = None) -> float:
    peak = (usage or resource.getrusage(resource.RUSAGE_SELF)).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def paragraphs(files: list[Path]) -> tuple[str, int]:
    """The raw text of CoNLL-U files with its paragraph breaks, and its number of words."""
    parts, words = [], 0
    for line in (line for file in files for line in file.read_text(encoding="utf-8").split("\n")):
        if line.startswith(("# newpar", "# newdoc")) and parts and parts[-1] != "\n\n":
            parts.append("\n\n")
        elif line.startswith("# text = "):
            parts.append(line.removeprefix("# text = ") + " ")
        words += line.partition("\t")[0].isdigit()
    return "".join(parts), words


def lines(files: list[Path]) -> str:
    """The same text with one sentence a line."""
    every = (line for file in files for line in file.read_text(encoding="utf-8").split("\n"))
    return "\n".join(line.removeprefix("# text = ") for line in every if line.startswith("# text = "))
