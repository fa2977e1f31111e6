"""Measures start-up, memory, workers, sentence length, the number of tests, and pruning.

python benchmarks/scaling.py EWT_DEV.conllu GUM_DEV.conllu [--against CHECKOUT]
"""

import argparse
import gc
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

from measuring import paragraphs, peak_megabytes

from rhparse import commands
from rhparse.inputs.conllu import read_conllu
from rhparse.inputs.segment import Segment
from rhparse.pipeline.options import Options
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project, builtin_folder
from rhparse.support.garbage import rare_collections

RUNS = 3


def run(*arguments: object, checkout: Path | None = None) -> tuple[float, float]:
    """The seconds and peak megabytes of one command."""
    started = perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "rhparse", *map(str, arguments)], stdout=subprocess.DEVNULL, cwd=checkout
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"rhparse {arguments} failed")
    return perf_counter() - started, peak_megabytes(usage)


def start_up(folder: Path, other: Path | None) -> None:
    parse = ("parse", "-t", "The park in Paris closed.")
    rounds = [
        [run(*parse, checkout=each)[0] for each in dict.fromkeys([None, other])] for _ in range(4 * RUNS)
    ]
    own, *others = map(min, zip(*rounds, strict=True))
    print(f"warm parse -t: {own:.2f} s" + "".join(f", {own / each:.2f} of {each:.2f} s" for each in others))
    commands.init(folder / "edited")
    times = []
    for number in range(RUNS):
        rule = f"block FN1 OBJ {{ test edited_{number}_{os.getpid()} {{ +1 if ref.human }} }}"
        (folder / "edited" / "preferences" / "tests.rh").write_text(rule)
        times.append(run(*parse, "--project", folder / "edited")[0])
    print(f"after an edit: {min(times):.2f} s")


def memory_and_workers(folder: Path, text: str) -> None:
    (folder / "once.txt").write_text(text, encoding="utf-8")
    (folder / "ten.txt").write_text("\n\n".join([text] * 10), encoding="utf-8")
    _, small = run("parse", folder / "once.txt", "--format", "conllu")
    parse = ("parse", folder / "ten.txt", "--format", "conllu", "--jobs")
    rounds = [(run(*parse, 1), run(*parse, 2)) for _ in range(2)]
    (one, large), (two, _) = map(min, zip(*rounds, strict=True))
    print(f"peak memory: {small:.0f} MB, and {large:.0f} MB at ten times the input")
    print(f"two workers: {one / two:.2f} times one ({one:.1f} s, {two:.1f} s)")


def timed(pipeline: Pipeline, segments: list[Segment], runs: int = RUNS) -> tuple[float, float]:
    """Microseconds a word once the words are known, and the share of sentences with no full parse."""
    best, failed = float("inf"), 0
    for _ in range(runs):
        gc.collect()
        started = perf_counter()
        with rare_collections():
            failed = sum(pipeline.analyse(segment).status != FULL for segment in segments)
        best = min(best, perf_counter() - started)
    return 1e6 * best / sum(len(segment.words) for segment in segments), 100 * failed / len(segments)


def pipeline_of(project: Path | None, prune: str = "safe") -> Pipeline:
    return Pipeline(Project.open(project), Options(prune=prune))


def lengths(segments: list[Segment]) -> None:
    """Real sentences of 100 words are few, so clauses are also joined with ", and" up to that length."""
    pipeline = pipeline_of(None)
    short = [segment for segment in segments if 18 <= len(segment.words) <= 22]
    clauses = [
        each.words[:-1] for each in short if each.words[-1] == "." and pipeline.analyse(each).status == FULL
    ]
    lines = [" , and ".join(map(" ".join, clauses[n : n + 5])) + " ." for n in range(0, len(clauses) - 4, 5)]
    for name, long in (
        ("real, 70 words or more", [segment for segment in segments if len(segment.words) >= 70]),
        ("joined", list(pipeline.segments("\n".join(lines), "tokens"))),
    ):
        # In turns, so that a change in the machine's load touches both.
        rounds = [[timed(pipeline, each, 1)[0] for each in (short, long)] for _ in range(5 * RUNS)]
        base, cost = map(min, zip(*rounds, strict=True))
        ratio = cost / base
        mean = sum(len(segment.words) for segment in long) / len(long)
        print(f"{len(long)} sentences of {mean:.0f} words ({name}): {ratio:.2f} times 20")


def doubled_tests(folder: Path, segments: list[Segment]) -> None:
    """A renamed copy of each test gives the same scores, and so the same search."""
    text = "\n".join(file.read_text() for file in sorted((builtin_folder() / "preferences").glob("*.rh")))
    blocks = re.findall(r"^block .*?^}", text, re.M | re.S)
    commands.init(folder / "doubled")
    (folder / "doubled" / "preferences" / "tests.rh").write_text(
        re.sub(r"\btest (\w+) {", r"test \1_2 {", "\n".join(blocks))
    )
    pipelines = pipeline_of(None), pipeline_of(folder / "doubled")
    rounds = [[timed(pipeline, segments, 1)[0] for pipeline in pipelines] for _ in range(RUNS + 1)]
    single, double = map(min, zip(*rounds, strict=True))
    print(f"twice the tests: {100 * (double / single - 1):+.0f}%")


def pruning(segments: list[Segment]) -> None:
    for mode in ("paper", "safe", "none"):
        pipeline = pipeline_of(None, mode)
        timed(pipeline, [each for each in segments if mode != "none" or len(each.words) < 15], 1)
        cost, failed = timed(pipeline, segments, 1 if mode == "none" else RUNS)
        print(f"--prune {mode}: {cost:.0f} µs a word, no full parse {failed:.1f}%")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("files", nargs="+", type=Path)
    options.add_argument("--against", type=Path, help="another checkout, built in place, to compare start-up")
    arguments = options.parse_args()
    files = arguments.files
    segments = [
        each.segment for file in files for each in read_conllu(file.read_text(encoding="utf-8"), file.name)
    ]
    with tempfile.TemporaryDirectory() as name:
        start_up(Path(name), arguments.against)
        memory_and_workers(Path(name), paragraphs(files)[0])
        lengths(segments)
        doubled_tests(Path(name), segments)
        pruning(segments)


if __name__ == "__main__":
    main()
