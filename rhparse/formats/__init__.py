"""The output formats. Each module's `render` gives the text for one parse of the nth sentence."""

from collections.abc import Callable

from rhparse.formats import chunks, conllu, eds, html, json, network, ptb, texttree, tree
from rhparse.pipeline.analysis import Analysis

FORMATS: dict[str, Callable[[Analysis, int | str], str]] = {
    "tree": tree.render,
    "conllu": conllu.render,
    "ptb": ptb.render,
    "json": json.render,
    "chunks": chunks.render,
    "network": network.render,
    "texttree": texttree.render,
    "html": html.render,
    "eds": eds.render,
}
# What comes before the first sentence.
PROLOGUES: dict[str, Callable[[], str]] = {"html": html.prologue}
