"""Builds a project's derived lexicon or one of its models, and writes it where the project will find it."""

from pathlib import Path

from rhparse.build.lexicon import derive_lexicon
from rhparse.build.robust import RIVALS, train_robust
from rhparse.build.tagger import train_tagger
from rhparse.inputs.conllu import read_conllu
from rhparse.inputs.penn import read_penn
from rhparse.inputs.segment import Segment
from rhparse.lexicon.derived import LEXICON_FILE, read_derived_lexicon
from rhparse.lexicon.lexicon import Lexicon
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.robust.model import MODEL_FILE as ROBUST_FILE
from rhparse.robust.strategies import LAST_RESORT
from rhparse.support.errors import RhparseError
from rhparse.support.files import atomic_write, make_folder
from rhparse.tags.model import MODEL_FILE
from rhparse.training.corpus import read_corpus
from rhparse.training.evaluation import is_penn


def build_lexicon(
    folder: Path | None,
    treebanks: list[tuple[str, str]],
    wordnet: Path | None,
    verbnet: Path | None,
    output: Path | None,
) -> Path:
    if not (treebanks or wordnet or verbnet):
        raise RhparseError("name at least one source: a treebank, --wordnet or --verbnet")
    project = Project.open(folder)
    target = target_of(project, LEXICON_FILE, output)
    sentences = [sentence for name, text in treebanks for sentence in read_conllu(text, name)]
    lexicon = derive_lexicon(project.compile(), sentences, wordnet, verbnet)
    with atomic_write(target) as stream:
        stream.write(lexicon.encode().encode("utf-8"))
    return target


def build_tagger(folder: Path | None, treebanks: list[tuple[str, str]], output: Path | None) -> Path:
    project = Project.open(folder)
    target = target_of(project, MODEL_FILE, output)
    segments: list[Segment] = []
    penn: list[Segment] = []
    for name, text in treebanks:
        if is_penn(text):
            penn += [sentence.segment for sentence in read_penn(text, name)]
        else:
            segments += [sentence.segment for sentence in read_conllu(text, name)]
    grammar = project.compile()
    lexicon = Lexicon(grammar, read_derived_lexicon(project.find(LEXICON_FILE)))
    train_tagger(grammar, lexicon, segments, penn=penn).write(target)
    return target


def build_robust(
    folder: Path | None,
    files: list[tuple[str, str]],
    mode: str | None,
    tagger: str,
    jobs: int,
    output: Path | None,
) -> Path:
    project = Project.open(folder)
    target = target_of(project, ROBUST_FILE, output)
    options = Options(tagger, robust=LAST_RESORT, n=RIVALS, n_was_asked_for=False)
    pipeline = Pipeline(project, options)
    train_robust(pipeline, read_corpus(pipeline, files, mode), jobs).write(target)
    return target


def target_of(project: Project, name: str, output: Path | None) -> Path:
    if output:
        return output
    if project.own_folder is None:
        raise RhparseError(
            f"say where the result goes: --project DIR writes DIR/{name}, and -o FILE any file"
        )
    target = project.own_folder / name
    make_folder(target.parent)
    return target
