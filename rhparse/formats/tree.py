"""Indented trees: categories, `*` on heads, non-zero scores in brackets, and functions."""

from rhparse.analysis import Analysis
from rhparse.trees.tree import printable


def heading(analysis: Analysis) -> str:
    rank = f", rank = {analysis.rank}" if analysis.engine.options.n > 1 else ""
    strategy = f", robust = {analysis.strategy}" if analysis.strategy else ""
    return (
        f"# {printable(analysis.segment.text)}\n"
        f"# status = {analysis.status}, score = {analysis.score}, ties = {analysis.ties}{strategy}{rank}\n"
    )


def render(analysis: Analysis, number: int | str) -> str:
    return heading(analysis) + (f"{analysis.tree}\n\n" if analysis.tree else "\n")
