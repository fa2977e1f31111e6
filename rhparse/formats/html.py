"""One self-contained page, with a switch between trees and dependency arcs."""

from rhparse.formats.tree import summary
from rhparse.pictures.sentence import SCRIPT, STYLE, draw_sentence
from rhparse.pipeline.analysis import Analysis
from rhparse.support.markup import element, escape


def prologue() -> str:
    """HTML needs no end tags for these, so sentences can be streamed after it."""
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
<label><input type="radio" name="view" checked> Trees</label>
<label><input type="radio" name="view" id="show-arcs"> Dependencies</label>
</header>
<div id="about" role="tooltip" hidden></div>
"""


def render(analysis: Analysis, number: int | str) -> str:
    heading = element("h2", escape(analysis.segment.text)) + element(
        "p", escape(summary(analysis)), class_="status"
    )
    return element("section", heading + draw_sentence(analysis)) + "\n"
