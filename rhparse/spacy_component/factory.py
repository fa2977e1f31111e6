"""The entry point. spaCy imports it for every pipeline, so the parser is imported only if it is asked for."""

from traceback import walk_stack
from typing import Any

from spacy.language import Language

from rhparse.spacy_component.noun_chunks import serve_new_vocabularies
from rhparse.support.defaults import DEFAULT_MAX_STEPS, DEFAULT_PRUNE, DEFAULT_ROBUST

serve_new_vocabularies()


@Language.factory(
    "rhparse",
    default_config={
        "project": None,
        "tagger": "builtin",
        "prune": DEFAULT_PRUNE,
        "robust": DEFAULT_ROBUST,
        "preferences": True,
        "max_steps": DEFAULT_MAX_STEPS,
    },
    assigns=[
        "token.tag",
        "token.pos",
        "token.lemma",
        "token.morph",
        "token.head",
        "token.dep",
        "doc.sents",
        "doc.spans",
    ],
    default_score_weights={
        "dep_uas": 0.5,
        "dep_las": 0.5,
        "dep_las_per_type": None,
        "sents_p": None,
        "sents_r": None,
        "sents_f": 0.0,
        "tag_acc": 0.0,
        "pos_acc": 0.0,
        "morph_acc": 0.0,
        "morph_per_feat": None,
        "lemma_acc": 0.0,
    },
)
def make_component(
    nlp: Language,
    name: str,
    project: str | None,
    tagger: str,
    prune: str,
    robust: str,
    preferences: bool,
    max_steps: int,
) -> Any:
    from rhparse.pipeline.options import Options
    from rhparse.spacy_component.component import Component

    options = Options(tagger, prune, robust, preferences, max_steps)
    component = Component(nlp.vocab, project, options, _is_from_config())
    component.name = name
    component.set_error_handler(nlp.default_error_handler)
    return component


def _is_from_config() -> bool:
    """Whether a config asks for the component, as in every way of loading, and not the program's `add_pipe`.

    spaCy tells a factory nothing of this, and calls no method of a component that the saved bytes leave out.
    """
    return any(frame.f_code is Language.from_config.__code__ for frame, _ in walk_stack(None))
