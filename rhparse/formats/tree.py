"""Indented trees: categories, `*` on heads, non-zero scores in brackets, and functions."""

from rhparse.pipeline.analysis import Analysis
from rhparse.support.escaping import printable


def summary(analysis: Analysis) -> str:
    strategy = f", robust = {analysis.strategy}" if analysis.strategy else ""
    rank = f", rank = {analysis.rank}" if analysis.stages.options.n > 1 else ""
    return f"status = {analysis.status}, score = {analysis.score}, ties = {analysis.ties}{strategy}{rank}"


def heading(analysis: Analysis) -> str:
    return f"# {printable(analysis.segment.text)}\n# {summary(analysis)}\n"


def render(analysis: Analysis, number: int | str) -> str:
    return heading(analysis) + (f"{analysis.tree}\n\n" if analysis.tree else "\n")
