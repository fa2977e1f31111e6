"""Predicates with spans and arguments, in the native notation of Elementary Dependency Structures."""

from collections.abc import Iterator

from rhparse.pipeline.analysis import Analysis
from rhparse.support.escaping import printable
from rhparse.trees.enhanced import Enhancer
from rhparse.trees.graph import GraphWord, graph_of


def render(analysis: Analysis, number: int | str) -> str:
    if not analysis.has_tree:
        return "{}\n\n"
    tokens = analysis.tokens
    graph = graph_of(list(_words(analysis)))
    names = {each: f"{'e' if each.is_event else 'x'}{n}" for n, each in enumerate(graph.predicates, 1)}
    lines = ["{" + names[graph.top] + ":"]
    for predicate, name in names.items():
        span = f"<{tokens[predicate.first - 1].start}:{tokens[predicate.last - 1].end}>"
        constant = "" if predicate.constant is None else f'("{_escaped(predicate.constant)}")'
        arguments = ", ".join(f"{role} {names[each]}" for role, each in sorted(predicate.arguments.items()))
        lines.append(f" {name}:{predicate.name}{span}{constant}[{arguments}]")
    return "\n".join(lines) + "\n}\n\n"


def _words(analysis: Analysis) -> Iterator[GraphWord]:
    """A recipient after a preposition counts as an indirect object."""
    columns = analysis.columns
    enhancer = Enhancer(analysis.grammar, columns.readings, columns.heads, columns.relations)
    for number, (token, usual) in enumerate(zip(analysis.tokens, analysis.enhanced, strict=True), 1):
        edges = [
            (head, "iobj" if enhancer.is_recipient(head, number, label) else label) for head, label in usual
        ]
        relation = "iobj" if edges != usual and token.deprel == "obl" else token.deprel
        yield GraphWord(token.lemma, token.upos, token.head, relation, edges, token.feats)


def _escaped(text: str) -> str:
    return printable(text).replace("\\", "\\\\").replace('"', '\\"')
