"""Both pictures of a parse, and the style and script that they need."""

from pathlib import Path

from rhparse.pictures.boxes import draw_boxes
from rhparse.pictures.dependencies import draw_dependencies
from rhparse.pipeline.analysis import Analysis
from rhparse.support.markup import element

STYLE, SCRIPT = (Path(__file__).with_name(name) for name in ("trees.css", "trees.js"))
# A sentence with more words is drawn without the labels inside its chunks, and opens on its dependencies.
FOLDED_SENTENCE, LONG_SENTENCE = 12, 24


def draw_sentence(analysis: Analysis) -> str:
    if analysis.tree is None:
        return ""
    grammar = analysis.grammar
    about = [
        f"{token.lemma} · {token.xpos} · {token.upos} · {' '.join(grammar.symbols.features_of(reading))}"
        for token, reading in zip(analysis.tokens, analysis.columns.readings, strict=True)
    ]
    set_by = analysis.columns.set_by
    for position, name in set_by.items():
        about[position] += f" · attached by the revision {name}"
    chunks = set(grammar.category_names[: grammar.symbols.chunk_count])
    boxes = draw_boxes(analysis.tree, about, chunks, len(about) > FOLDED_SENTENCE)
    arcs = draw_dependencies(analysis.tokens, about, {position + 1 for position in set_by})
    pictures = element("div", boxes, class_="boxes") + element("div", arcs, class_="arcs")
    return element("div", pictures, class_="pictures" + " long" * (len(about) > LONG_SENTENCE))
