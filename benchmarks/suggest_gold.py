"""What `train suggest` gains from a corrected file, on text that it has not seen.

    python benchmarks/suggest_gold.py atis.conllu eslspok.conllu partut.conllu --sizes 20 50 200 1000
    python benchmarks/suggest_gold.py gum-train.conllu --genres

It learns from a file's first sentences into a new project, which is then scored on the file's last 1,000, or
on as many as are left. With --genres each genre of GUM is such a file.
"""

import argparse
import re
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from rhparse import commands

TEST_SENTENCES = 1000
FEWEST_TEST_SENTENCES = 100


def by_genre(sentences: list[str]) -> dict[str, list[str]]:
    genres = defaultdict(list)
    for sentence in sentences:
        if genre := re.search(r"sent_id = GUM_([a-z]+)_", sentence):
            genres[genre[1]].append(sentence)
    return genres


def measure(name: str, sentences: list[str], size: int) -> str:
    test = sentences[size:][-TEST_SENTENCES:]
    if len(test) < FEWEST_TEST_SENTENCES:
        return f"| {name} | {size} | {len(test)} | too few sentences | | | | |"
    with TemporaryDirectory() as scratch:
        project, gold, unseen = (Path(scratch, each) for each in ("project", "gold.conllu", "test.conllu"))
        for file, part in ((gold, sentences[:size]), (unseen, test)):
            file.write_text("\n\n".join(part) + "\n\n", encoding="utf-8")
        commands.init(project)
        before, started = commands.evaluate([unseen], project=project)["las"], process_time()
        rules = commands.suggest([gold], project=project, apply=True)["rules"]
        seconds, after = process_time() - started, commands.evaluate([unseen], project=project)["las"]
    figures = (name, size, len(test), before, after, f"{after - before:+.2f}", len(rules), round(seconds))
    return f"| {' | '.join(map(str, figures))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--sizes", nargs="+", type=int, default=[200])
    parser.add_argument("--genres", nargs="*", metavar="GENRE", help="these genres, or with none named all")
    arguments = parser.parse_args()
    print("| text | learned from | scored on | LAS before | after | gain | rules | CPU seconds |")
    print("|---" * 8 + "|")
    for file in arguments.files:
        sentences = file.read_text(encoding="utf-8").strip().split("\n\n")
        parts = {file.stem: sentences} if arguments.genres is None else by_genre(sentences)
        for name in arguments.genres or parts:
            for size in arguments.sizes:
                print(measure(name, parts[name], size), flush=True)


if __name__ == "__main__":
    main()
