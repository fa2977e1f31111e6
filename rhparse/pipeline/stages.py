"""What each stage needs that outlasts a sentence. Nothing here holds the state of a parse."""

from attrs import frozen

from rhparse.dsl.compiler import Grammar
from rhparse.lexicon.derived import LEXICON_FILE, read_derived_lexicon
from rhparse.lexicon.lexicon import Lexicon
from rhparse.pipeline.options import Options
from rhparse.project.folders import Project
from rhparse.robust.chart import Tools
from rhparse.robust.model import MODEL_FILE, ModelFile
from rhparse.robust.strategies import LAST_RESORT, Cascade
from rhparse.tags.taggers import Tagger, make_tagger
from rhparse.trees.labels import Labeller


@frozen
class Stages:
    """Threads share it. Its parts fill caches as they go, but only with what any thread would put there."""

    project: Project
    options: Options
    grammar: Grammar
    lexicon: Lexicon
    tagger: Tagger
    tools: Tools
    robust_stage: Cascade
    last_resort: Cascade
    labeller: Labeller


def load_stages(project: Project, options: Options, grammar: Grammar, like: Stages | None) -> Stages:
    """`like` has the same project, and lends its derived lexicon, its tagger and its robust models."""
    derived = like.lexicon.derived if like else read_derived_lexicon(project.find(LEXICON_FILE))
    lexicon = Lexicon(grammar, derived)
    tagger = like.tagger if like else make_tagger(options.tagger, project, grammar, lexicon)
    models = like.tools.models if like else ModelFile(project.find(MODEL_FILE))
    tools = Tools(grammar, options.preferences, options.max_steps, models)
    cascades = Cascade(options.robust, tools), Cascade(LAST_RESORT, tools)
    return Stages(project, options, grammar, lexicon, tagger, tools, *cascades, Labeller(grammar))
