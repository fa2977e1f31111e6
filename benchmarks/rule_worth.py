"""Counts how often each arc and shallow rule is used on treebanks, and what the parses lose without it.

    python benchmarks/rule_worth.py ewt-train.conllu gum-train.conllu craft/train/*.tree [--worth 300]

A rule is used if a best parse has it. One that no treebank uses is listed with what does: a suite in
`corpora/`, an example beside a rule, or nothing. Penn trees count as uses, with their given tags.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path

from idle_examples import replace, without_shallow_rule

from rhparse.core.program import NO
from rhparse.dsl.compiler import Grammar
from rhparse.dsl.syntax import Node
from rhparse.inputs.penn import read_penn
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.options import Options
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.support.garbage import rare_collections
from rhparse.training.corpus import Item, read_corpus
from rhparse.training.evaluation import is_penn


def used_rules(analysis: Analysis) -> Iterator[Node]:
    """The arcs of a full parse, and the shallow rules behind its tags, cuts and chunks."""
    arcs, rules = analysis.grammar.networks.arc_sources, analysis.grammar.shallow.sources
    piece, agenda = analysis.pieces[0], [analysis.roots[0]]
    yield from (rules[number] for number, _ in piece.corrections)
    while agenda:
        phrase = agenda.pop()
        if phrase.rule >= 0:
            yield rules[phrase.rule]
        if phrase in piece.origins:
            yield from (rule for rule in rules if rule.name == piece.origins[phrase][0])
        for step in phrase.steps():
            agenda.append(step.child())
            if step.arc >= 0 and analysis.status == FULL:
                yield arcs[step.arc].node


@contextmanager
def without_arc(grammar: Grammar, node: Node) -> Iterator[None]:
    with ExitStack() as undo:
        for arc, source in zip(grammar.networks.arcs, grammar.networks.arc_sources, strict=True):
            if source.node is node:
                replace(undo, arc, "filter", NO)
        yield


def without(grammar: Grammar, node: Node) -> AbstractContextManager[None]:
    return without_shallow_rule(grammar, node) if node.kind == "rule" else without_arc(grammar, node)


class Uses:
    """By rule: the treebank sentences that use it, and the kinds of example that do."""

    def __init__(self, pipeline: Pipeline, files: list[Path]) -> None:
        self.pipeline = pipeline
        self.counts: dict[Node, int] = defaultdict(int)
        # Each sentence with gold dependencies, and how many of them its parse has.
        self.scored: dict[Node, list[tuple[Item, int]]] = defaultdict(list)
        self.examples: dict[Node, set[str]] = defaultdict(set)
        given = Pipeline(pipeline.project, Options(tagger="given"), pipeline.grammar)
        for file in files:
            text = file.read_text(encoding="utf-8")
            if is_penn(text):
                for tree in read_penn(text, file.name):
                    self._note(given.analyse(tree.segment), None)
            else:
                for item in read_corpus(pipeline, [(file.name, text)], None):
                    self._note(pipeline.analyse(item.segment), item)
        for example in pipeline.grammar.examples:
            kind = "corpora" if "corpora" in Path(example.node.place.file).parts else "example"
            for segment in pipeline.segments(example.text, example.mode):
                for node in used_rules(pipeline.analyse(segment)):
                    self.examples[node].add(kind)

    def _note(self, analysis: Analysis, item: Item | None) -> None:
        scored = [(item, item.correct(analysis))] if item else []
        for node in set(used_rules(analysis)):
            self.counts[node] += 1
            self.scored[node] += scored

    def worth(self, node: Node) -> int:
        """The right dependencies that the sentences which use a rule lose without it."""
        with without(self.pipeline.grammar, node):
            parse = self.pipeline.analyse
            return sum(correct - item.correct(parse(item.segment)) for item, correct in self.scored[node])

    def kept_by(self, node: Node) -> str:
        return min(self.examples[node], default="nothing")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("files", nargs="+", type=Path)
    options.add_argument("--project", type=Path)
    options.add_argument("--worth", type=int, default=0, help="weigh the rules with up to this many uses")
    arguments = options.parse_args()
    pipeline = Pipeline(Project.open(arguments.project), Options())
    grammar = pipeline.grammar
    arcs = zip(grammar.networks.arcs, grammar.networks.arc_sources, strict=True)
    kinds = {
        "arcs": list(dict.fromkeys(source.node for arc, source in arcs if not arc.strategy)),
        "shallow rules": list(grammar.shallow.sources),
    }
    with rare_collections():
        uses = Uses(pipeline, arguments.files)
        print("uses\tworth\tkept by\trule")
        for node in (node for nodes in kinds.values() for node in nodes):
            if uses.counts[node] <= arguments.worth:
                place = f"{Path(node.place.file).name}:{node.place.line} {node.place.source_line.strip()}"
                print(uses.counts[node], uses.worth(node), uses.kept_by(node), place, sep="\t")
    for kind, nodes in kinds.items():
        unused = [uses.kept_by(node) for node in nodes if not uses.counts[node]]
        print(
            f"Unused {kind}: {len(unused)} of {len(nodes)}. Suites in corpora/ use {unused.count('corpora')}"
            f" of these, and examples beside rules {unused.count('example')} more."
        )


if __name__ == "__main__":
    main()
