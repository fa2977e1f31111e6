"""One self-contained page, with a switch between trees and dependency arcs."""

from rhparse.formats.tree import summary
from rhparse.pictures.sentence import SCRIPT, STYLE, draw_sentence
from rhparse.pipeline.analysis import Analysis
from rhparse.support.markup import element, escape

LEGEND = (
    ("By length", "shows a short sentence as a tree, and a long one as dependencies"),
    ("CATEGORY FUNCTION", "a phrase, and what it does in the phrase around it; * marks the head"),
    ("A › B", "a phrase A whose only child is B"),
    ("↳ B", "B is the last child of the phrase before it on that level"),
    ("(1), (-1)", "the preference score of the parent, up to and including this phrase"),
    ("shaded box", "a chunk: a word or a short phrase that the shallow parser built"),
    ("dashed box", "put together by the robust stage; a percentage is its confidence in a fragment"),
    ("arrow", "from a head to its dependent, with the UD relation; dashed if a revision set it"),
    ("nsubj of said", "the head, “said”, is on another line"),
    ("full, robust, limit", "the grammar spans the sentence; it does not; the step budget ran out"),
    ("ties", "how many full parses share the top score"),
)


def prologue() -> str:
    """HTML needs no end tags for these, so sentences can be streamed after it."""
    legend = "".join(element("dt", escape(sign)) + element("dd", escape(sense)) for sign, sense in LEGEND)
    return f"""<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>rhparse</title>
<style>{STYLE.read_text(encoding="utf-8")}</style>
<script>{SCRIPT.read_text(encoding="utf-8")}</script>
</head>
<body class="report">
<header>
<label><input type="radio" name="view" id="show-best" checked> By length</label>
<label><input type="radio" name="view"> Trees</label>
<label><input type="radio" name="view" id="show-arcs"> Dependencies</label>
</header>
<details class="legend" open><summary>Legend</summary><dl>{legend}</dl></details>
<div id="about" role="status">Point at a word for its lemma, tags and features.</div>
"""


def render(analysis: Analysis, number: int | str) -> str:
    segment = analysis.segment
    # The number may be a stand-in that the writer fills in, so it does not go through `escape`.
    sent_id = escape(segment.sent_id) if segment.sent_id else str(number)
    sent_id += f"#{analysis.rank}" if analysis.rank > 1 else ""
    is_first = segment.starts_document and segment.document and analysis.rank == 1
    document = element("h1", escape(segment.document)) if is_first else ""
    heading = element("h2", element("small", sent_id) + " " + escape(segment.text))
    status = element("p", escape(summary(analysis)), class_="status")
    anchor = "s-" + sent_id.replace(" ", "_").replace("#", "-")
    return f'{document}<section id="{anchor}">{heading}{status}{draw_sentence(analysis)}</section>\n'
