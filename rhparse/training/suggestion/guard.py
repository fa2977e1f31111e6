"""The guard corpus: varied sentences without gold, which a rule for other sentences should leave alone."""

from rhparse.inputs.segment import Segment
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import RhparseError
from rhparse.support.files import read_text


def guard_sentences(pipeline: Pipeline, every: int = 1) -> list[Segment]:
    """The lines of `corpora/guard/*.txt`, built in and in the project, with the genres taking turns."""
    files = [
        file for folder in pipeline.project.folders for file in sorted(folder.glob("corpora/guard/*.txt"))
    ]
    if files and pipeline.options.tagger == "given":
        raise RhparseError(
            "rules are checked on the guard corpus, which has no tags, so --tagger given cannot be used here."
            " Leave that option out."
        )
    by_file = [
        list(pipeline.segments("\n".join(read_text(file).splitlines()[::every]), "lines")) for file in files
    ]
    turns = range(max(map(len, by_file), default=0))
    return [segments[turn] for turn in turns for segments in by_file if turn < len(segments)]
