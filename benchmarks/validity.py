"""Counts the errors that UD's validator finds in the parser's output, at its strictest level.

    python benchmarks/validity.py EWT_DEV.conllu GUM_DEV.conllu

The text of each sentence is parsed anew. A file that is not CoNLL-U has one sentence a line. It fails if any
file has more than five errors in 1,000 sentences.
"""

import argparse
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

MOST_PER_THOUSAND = 5
INCIDENT = re.compile(r"\[L\d (\S+) (\S+)\]")
TEXT = "# text = "


def texts_of(file: Path) -> list[str]:
    lines = file.read_text(encoding="utf-8").splitlines()
    if file.suffix == ".conllu":
        return [line.removeprefix(TEXT) for line in lines if line.startswith(TEXT)]
    return [line for line in lines if line.strip()]


def incidents(texts: list[str], options: list[str], folder: Path) -> list[re.Match[str]]:
    source, parsed = folder / "lines.txt", folder / "parsed.conllu"
    source.write_text("\n".join(texts), encoding="utf-8")
    parse = [sys.executable, "-m", "rhparse", "parse", "--input", "lines", "--format", "conllu", *options]
    subprocess.run([*parse, source, "-o", parsed], check=True)
    validate = [
        Path(sys.executable).with_name("udvalidate"),
        "--lang",
        "en",
        "--level",
        "5",
        "--max-err",
        "0",
    ]
    done = subprocess.run([*validate, parsed], capture_output=True, text=True)
    report = done.stdout + done.stderr
    if not re.search(r"\*\*\* (PASSED|FAILED) \*\*\*", report):
        sys.exit(f"the validator did not finish:\n{report}")
    return [match for match in map(INCIDENT.search, report.splitlines()) if match]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("files", nargs="+", type=Path)
    options.add_argument("--project")
    options.add_argument(
        "--keep", type=Path, metavar="DIR", help="leave the last file's parses in this folder"
    )
    arguments = options.parse_args()
    print("| file | sentences | errors | in 1,000 | kinds | warnings |\n|---|---|---|---|---|---|")
    worst = 0.0
    for file in arguments.files:
        texts = texts_of(file)
        with TemporaryDirectory() as folder:
            project = ["--project", arguments.project] if arguments.project else []
            found = incidents(texts, project, arguments.keep or Path(folder))
        errors = Counter(match[2] for match in found if match[1] != "WARNING")
        warnings = Counter(match[2] for match in found if match[1] == "WARNING")
        rate = 1000 * errors.total() / len(texts)
        kinds = (", ".join(f"{n} {kind}" for kind, n in each.most_common()) for each in (errors, warnings))
        print(f"| {file.name} | {len(texts)} | {errors.total()} | {rate:.1f} |", " | ".join(kinds), "|")
        worst = max(worst, rate)
    sys.exit(worst > MOST_PER_THOUSAND)


if __name__ == "__main__":
    main()
