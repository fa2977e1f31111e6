"""The entry point. spaCy imports it for every pipeline, so the parser is imported only if it is asked for."""

from typing import Any

from spacy.language import Language

from rhparse.support.defaults import DEFAULT_MAX_STEPS, DEFAULT_PRUNE, DEFAULT_ROBUST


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

    return Component(nlp.vocab, project, Options(tagger, prune, robust, preferences, max_steps))
