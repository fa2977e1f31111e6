"""Predicates with spans and arguments, in the native notation of Elementary Dependency Structures."""

from rhparse.pipeline.analysis import Analysis
from rhparse.support.escaping import printable
from rhparse.trees.graph import GraphWord, graph_of


def render(analysis: Analysis, number: int | str) -> str:
    if not analysis.has_tree:
        return "{}\n\n"
    tokens = analysis.tokens
    graph = graph_of(
        [
            GraphWord(token.lemma, token.upos, token.head, token.deprel, edges)
            for token, edges in zip(tokens, analysis.enhanced, strict=True)
        ]
    )
    names = {each: f"{'e' if each.is_event else 'x'}{n}" for n, each in enumerate(graph.predicates, 1)}
    lines = ["{" + names[graph.top] + ":"]
    for predicate, name in names.items():
        span = f"<{tokens[predicate.first - 1].start}:{tokens[predicate.last - 1].end}>"
        constant = "" if predicate.constant is None else f'("{_escaped(predicate.constant)}")'
        arguments = ", ".join(f"{role} {names[each]}" for role, each in sorted(predicate.arguments.items()))
        lines.append(f" {name}:{predicate.name}{span}{constant}[{arguments}]")
    return "\n".join(lines) + "\n}\n\n"


def _escaped(text: str) -> str:
    return printable(text).replace("\\", "\\\\").replace('"', '\\"')
