"""Names that are stored outside a project's rules follow its edition too."""

import shutil
from pathlib import Path

from support import dependencies, write_project

import rhparse
from rhparse import commands
from rhparse.dsl.cache import read_rules_cached
from rhparse.dsl.compiler import compile_grammar
from rhparse.dsl.editions import CURRENT_EDITION
from rhparse.dsl.reader import read_rules
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project, builtin_folder
from rhparse.project.manifest import read_manifest

ESPERANTO = Path(__file__).parent / "projects" / "esperanto"


def features(pipeline, form, tag):
    lexicon = pipeline.lexicon
    return pipeline.grammar.symbols.features_of(lexicon.reading(lexicon.word_type(form), tag))


def test_a_projects_derived_lexicon_follows_a_renamed_feature(tmp_path):
    base = shutil.copytree(ESPERANTO, tmp_path / "base")
    words = base / "lexicon" / "words.rh"
    later = words.read_text("utf-8").replace("transitive", "takes_object")
    words.write_text(later + "rename feature transitive to takes_object", "utf-8")
    own = write_project(tmp_path / "own")
    shutil.copytree(ESPERANTO / "lexicon", own / "lexicon", ignore=shutil.ignore_patterns("*.rh"))
    assert "takes_object" in features(Pipeline(Project((base, own)), Options()), "vidas", "VERB")


def test_the_built_in_derived_lexicon_does_not_grant_a_projects_own_feature(tmp_path):
    """As if `instrument` were newer than the project."""
    own = write_project(tmp_path, 'features mine { instrument } entry noun "violin" { instrument }')

    def read(name, text):
        is_edition = Path(name).is_relative_to(builtin_folder() / "grammars" / "editions")
        return (
            read_rules(name, text.replace('"instrument"', ""))
            if is_edition
            else read_rules_cached(name, text)
        )

    project = Project.open(own)
    pipeline = Pipeline(project, Options(), compile_grammar(project.read_rules(read)))
    assert {"builtin_instrument", "instrument"} & set(features(pipeline, "knife", "NN")) == {
        "builtin_instrument"
    }
    assert "instrument" in features(pipeline, "violin", "NN")


def test_a_new_project_has_the_current_edition(tmp_path):
    commands.init(tmp_path)
    assert read_manifest(tmp_path).edition == CURRENT_EDITION


def test_what_suggest_writes_into_an_old_project_has_the_current_edition(tmp_path):
    project = shutil.copytree(ESPERANTO, tmp_path / "project")
    text, want = "La hundo vidas la katon kun la knabo.", "obl(vidas, knabo)"
    for file in commands.suggest(text=text, want=[want], apply=True, project=project)["files"]:
        first = read_rules(file, Path(file).read_text("utf-8"))[0]
        assert (first.kind, first.texts()) == ("edition", [str(CURRENT_EDITION)])
    assert want in dependencies(rhparse.load(project).parse(text)[0])
