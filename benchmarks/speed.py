"""Times each door of rhparse beside a spaCy pipeline: from raw text, on one core, in one run.

    python benchmarks/speed.py --spacy en_core_web_sm EWT_DEV.conllu GUM_DEV.conllu

Each timing runs in a new process, so no word has been seen before. The figure is the best of --runs.
"""

import argparse
import gc
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter, deque
from collections.abc import Callable, Iterator
from pathlib import Path
from time import perf_counter
from types import SimpleNamespace
from typing import Any

from measuring import lines, one_core, paragraphs, peak_megabytes

# The `--input` of each layout, and what stands between its texts.
LAYOUTS = {"paragraphs": ("text", "\n\n"), "lines": ("lines", "\n")}
# Each door, and the work of spaCy's that it is compared with.
DOORS = {"command": "spaCy to CoNLL-U", "pipe": "spaCy, tokens read", "component": "spaCy"}
BATCH_SIZE = 256

Job = Callable[[list[str]], object]


def command(layout: str, stages: Counter[str] | None = None) -> Job:
    """What `rhparse parse --format conllu` does once it has started."""
    from rhparse.batch.local import parse_sources
    from rhparse.inputs.sources import InputOptions, sources_of
    from rhparse.pipeline.options import Options
    from rhparse.pipeline.pipeline import Pipeline
    from rhparse.project.folders import Project
    from rhparse.support.garbage import ALLOCATIONS_BETWEEN_COLLECTIONS

    # As the command has it from start to finish.
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    pipeline, (mode, separator) = Pipeline(Project.open(None), Options()), LAYOUTS[layout]
    if stages is not None:
        time_stages(pipeline, stages)
    return lambda texts: parse_sources(
        pipeline, sources_of([], separator.join(texts)), InputOptions(mode), "conllu", [].append
    )


def pipe(layout: str) -> Job:
    import rhparse

    parser = rhparse.load()

    def run(texts: list[str]) -> None:
        for sentences in parser.pipe(texts, input=LAYOUTS[layout][0]):
            for sentence in sentences:
                for each in sentence.tokens:
                    _ = each.text, each.lemma, each.upos, each.xpos, each.feats, each.head, each.deprel

    return run


def component(layout: str) -> Job:
    import spacy

    nlp = spacy.blank("en")
    nlp.add_pipe("rhparse")
    return lambda texts: deque(nlp.pipe(texts, batch_size=BATCH_SIZE), 0)


def spacys(work: str, name: str) -> Job:
    import spacy

    nlp = spacy.load(name, exclude=["ner"])

    def run(texts: list[str]) -> None:
        for doc in nlp.pipe(texts, batch_size=BATCH_SIZE):
            if work == DOORS["command"]:
                "\n".join(conllu_lines(doc)).encode()
            for each in doc if work == DOORS["pipe"] else ():
                _ = each.text, each.lemma_, each.pos_, each.tag_, each.morph, each.head.i, each.dep_

    return run


def conllu_lines(doc: Any) -> Iterator[str]:
    for sentence in doc.sents:
        yield f"# text = {sentence.text}"
        for number, token in enumerate(sentence, 1):
            head = 0 if token.head == token else token.head.i - sentence.start + 1
            tags = f"{token.lemma_}\t{token.pos_}\t{token.tag_}\t{token.morph}"
            yield f"{number}\t{token.text}\t{tags}\t{head}\t{token.dep_}\t_\t_"
        yield ""


def time_stages(pipeline: Any, totals: Counter[str]) -> None:
    from rhparse.formats import FORMATS
    from rhparse.pipeline import pipeline as module
    from rhparse.pipeline.run import Run
    from rhparse.tokens.passages import Passage

    def timed(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def run(*arguments: Any) -> Any:
            started = perf_counter()
            result = function(*arguments)
            totals[name] += perf_counter() - started
            return result

        return run

    def timed_run(run: Run) -> SimpleNamespace:
        return SimpleNamespace(segment=run.segment, finish=timed("overlay parser", run.finish))

    segments, robust_stage = Passage.segments, pipeline.stages.robust_stage
    Passage.segments = timed("tokens and sentences", lambda *arguments: list(segments(*arguments)))
    module.tagged_scene = timed("readings and tags", module.tagged_scene)
    start = timed("chunks and locator", Run)
    module.Run = lambda *arguments: timed_run(start(*arguments))
    robust_stage.parse = timed("robust stage", robust_stage.parse)
    FORMATS["conllu"] = timed("revisions, UD and output", FORMATS["conllu"])


def measure(system: str, layout: str, file: Path, spacy_name: str) -> dict[str, Any]:
    one_core()
    texts = file.read_text(encoding="utf-8").split(LAYOUTS[layout][1])
    started, stages = perf_counter(), Counter[str]()
    if system in DOORS.values():
        job = spacys(system, spacy_name)
    else:
        job = command(layout, stages) if system == "stages" else globals()[system](layout)
    job(["Ready."])
    stages.clear()
    start_up, started = perf_counter() - started, perf_counter()
    job(texts)
    seconds = perf_counter() - started
    stages["overlay parser"] -= stages["robust stage"]
    return {"start_up": start_up, "seconds": seconds, "stages": stages, "megabytes": peak_megabytes()}


def in_new_process(system: str, layout: str, file: Path, spacy_name: str) -> dict[str, Any]:
    child = [sys.executable, __file__, "--child", system, layout, "--spacy", spacy_name, str(file)]
    threads = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
    return json.loads(
        subprocess.run(child, check=True, stdout=subprocess.PIPE, env=os.environ | threads).stdout
    )


def compare(layout: str, file: Path, words: int, spacy_name: str, run_count: int) -> None:
    systems = [name for pair in DOORS.items() for name in (pair if spacy_name else pair[:1])]
    runs = [
        {name: in_new_process(name, layout, file, spacy_name) for name in systems} for _ in range(run_count)
    ]
    best = {name: min((run[name] for run in runs), key=lambda result: result["seconds"]) for name in systems}
    print(f"\n{layout:20}{'words/s':>9}{'start-up':>10}{'peak MB':>9}{'times spaCy':>13}")
    for name, result in best.items():
        ratio = f"{best[DOORS[name]]['seconds'] / result['seconds']:13.2f}" if DOORS.get(name) in best else ""
        figures = f"{words / result['seconds']:9.0f}{result['start_up']:9.1f}s{result['megabytes']:9.0f}"
        print(f"{name:20}{figures}{ratio}", flush=True)


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("files", nargs="+", type=Path, help="CoNLL-U files whose text is parsed")
    options.add_argument("--spacy", metavar="NAME", default="", help="an installed pipeline to compare with")
    options.add_argument("--runs", type=int, default=5)
    options.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    arguments = options.parse_args()
    if arguments.child:
        print(json.dumps(measure(*arguments.child, arguments.files[0], arguments.spacy)))
        return
    text, words = paragraphs(arguments.files)
    print(f"{words} words")
    with tempfile.TemporaryDirectory() as folder:
        for layout, content in (("paragraphs", text), ("lines", lines(arguments.files))):
            Path(folder, layout).write_text(content, encoding="utf-8")
            compare(layout, Path(folder, layout), words, arguments.spacy, arguments.runs)
        result = in_new_process("stages", "paragraphs", Path(folder, "paragraphs"), "")
    print()
    rest = result["seconds"] - sum(result["stages"].values())
    for stage, seconds in (result["stages"] | {"the rest": rest}).items():
        print(f"{stage:26}{100 * seconds / result['seconds']:4.0f}% {1e6 * seconds / words:5.1f} µs a word")


if __name__ == "__main__":
    main()
