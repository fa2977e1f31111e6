"""Times rhparse beside a spaCy pipeline: raw text to CoNLL-U, on one core, in one run.

    python benchmarks/speed.py --spacy en_core_web_sm EWT_DEV.conllu GUM_DEV.conllu

Each timing runs in a new process, so no word has been seen before. The figure is the best of --runs.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from time import perf_counter
from typing import Any

from measuring import one_core, paragraphs, peak_megabytes


def time_rhparse(text: str, by_stage: bool) -> dict[str, Any]:
    started = perf_counter()
    from rhparse.batch.local import parse_sources
    from rhparse.formats import FORMATS
    from rhparse.inputs.sources import InputOptions, sources_of
    from rhparse.pipeline.options import Options
    from rhparse.pipeline.pipeline import Pipeline
    from rhparse.pipeline.run import Run
    from rhparse.project.folders import Project
    from rhparse.tokens.passages import Passage

    pipeline = Pipeline(Project.open(None), Options())
    list(pipeline.segments("Ready.", "text"))
    start_up = perf_counter() - started
    stages: Counter[str] = Counter()
    if by_stage:
        timed = _timer(stages)
        segments, robust_stage = Passage.segments, pipeline.stages.robust_stage
        Passage.segments = timed("tokens and sentences", lambda *arguments: list(segments(*arguments)))
        Run.set_scene = timed("readings and tags", Run.set_scene)
        Run.shallow_parse = timed("chunks and locator", Run.shallow_parse)
        Run.finish = timed("overlay parser", Run.finish)
        robust_stage.parse = timed("robust stage", robust_stage.parse)
        FORMATS["conllu"] = timed("UD and output", FORMATS["conllu"])
    output: list[bytes] = []
    started = perf_counter()
    parse_sources(pipeline, sources_of([], text), InputOptions("text"), "conllu", output.append)
    stages["overlay parser"] -= stages["robust stage"]
    return {"start_up": start_up, "seconds": perf_counter() - started, "stages": stages}


def _timer(totals: Counter[str]) -> Callable[[str, Callable[..., Any]], Callable[..., Any]]:
    def timed(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def run(*arguments: Any) -> Any:
            started = perf_counter()
            result = function(*arguments)
            totals[name] += perf_counter() - started
            return result

        return run

    return timed


def time_spacy(text: str, name: str) -> dict[str, Any]:
    started = perf_counter()
    import spacy

    nlp = spacy.load(name, exclude=["ner"])
    nlp("Ready.")
    start_up, started = perf_counter() - started, perf_counter()
    for doc in nlp.pipe(text.split("\n\n"), batch_size=256):
        "\n".join(_conllu_lines(doc)).encode()
    return {"start_up": start_up, "seconds": perf_counter() - started}


def _conllu_lines(doc: Any) -> Iterator[str]:
    for sentence in doc.sents:
        yield f"# text = {sentence.text}"
        for number, token in enumerate(sentence, 1):
            head = 0 if token.head == token else token.head.i - sentence.start + 1
            tags = f"{token.lemma_}\t{token.pos_}\t{token.tag_}\t{token.morph}"
            yield f"{number}\t{token.text}\t{tags}\t{head}\t{token.dep_}\t_\t_"
        yield ""


def in_new_process(file: Path, *arguments: str) -> dict[str, Any]:
    command = [sys.executable, __file__, "--child", *arguments, str(file)]
    threads = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
    return json.loads(
        subprocess.run(command, check=True, stdout=subprocess.PIPE, env=os.environ | threads).stdout
    )


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("files", nargs="+", type=Path, help="CoNLL-U files whose text is parsed")
    options.add_argument("--spacy", metavar="NAME", help="an installed spaCy pipeline to compare with")
    options.add_argument("--runs", type=int, default=5)
    options.add_argument("--child", choices=["rhparse", "stages", "spacy"], help=argparse.SUPPRESS)
    arguments = options.parse_args()
    if arguments.child:
        one_core()
        text = arguments.files[0].read_text(encoding="utf-8")
        is_spacy = arguments.child == "spacy"
        result = (
            time_spacy(text, arguments.spacy) if is_spacy else time_rhparse(text, arguments.child == "stages")
        )
        print(json.dumps(result | {"megabytes": peak_megabytes()}))
        return
    text, words = paragraphs(arguments.files)
    systems = {"rhparse": ["rhparse"]} | (
        {"spaCy": ["spacy", "--spacy", arguments.spacy]} if arguments.spacy else {}
    )
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "text.txt")
        file.write_text(text, encoding="utf-8")
        stages = in_new_process(file, "stages")
        runs = [
            {name: in_new_process(file, *how) for name, how in systems.items()} for _ in range(arguments.runs)
        ]
    best = {name: min((run[name] for run in runs), key=lambda result: result["seconds"]) for name in systems}
    print(f"{words} words\n\n{'':8}{'words/s':>9}{'start-up':>10}{'peak MB':>9}")
    for name, result in best.items():
        print(f"{name:8}{words / result['seconds']:9.0f}{result['start_up']:9.1f}s{result['megabytes']:9.0f}")
    if arguments.spacy:
        print(f"\nrhparse is {best['spaCy']['seconds'] / best['rhparse']['seconds']:.2f} times as fast")
    print()
    rest = stages["seconds"] - sum(stages["stages"].values())
    for stage, seconds in (stages["stages"] | {"the rest": rest}).items():
        print(f"{stage:22}{100 * seconds / stages['seconds']:4.0f}% {1e6 * seconds / words:5.1f} µs a word")


if __name__ == "__main__":
    main()
