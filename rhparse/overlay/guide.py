"""Steers a parse toward wanted dependencies. Pins, `explain --want` and the oracle all rest on this."""

from rhparse.core.machine import Machine
from rhparse.core.paths import Path
from rhparse.dsl.compiler import Grammar
from rhparse.trees.dependencies import Converter

# In place of a wanted head's position.
ROOT, FREE = -1, -2


class Guide:
    """Gives each path a merit, which outranks its score: 1 for a wanted head, and 3 with its relation."""

    def __init__(
        self, grammar: Grammar, machine: Machine, heads: list[int], relations: list[frozenset[str]]
    ) -> None:
        self.converter = Converter(grammar, machine)
        self.converter.clear(len(heads))
        # For each token: its wanted head, and the relations that will do.
        self.heads = heads
        self.relations = relations

    def judge_chunk(self, chunk: Path) -> None:
        chunk.inner_merit = 0
        for step in chunk.steps():
            self.judge_chunk(step.child())
            chunk.inner_merit += step.child().merit
        self.judge(chunk)

    def judge(self, path: Path) -> None:
        """Judge a path as if it ended here. What a later arc could still change goes into `open_wants`."""
        path.merit = path.inner_merit
        path.open_wants = 0
        if path.arcs < 2 and path.head >= 0:
            return
        steps = path.steps()
        if path.content >= 0:
            self.converter.attach(path, steps, False)
        for step in steps:
            position = step.child().content >> 2
            wanted = self.heads[position]
            if wanted < 0 or position == path.content >> 2:
                continue
            is_met = path.content >= 0 and self.converter.heads[position] == wanted
            if wanted >= path.end and not is_met:
                path.open_wants += (wanted * 256 + step.function + 1) * (wanted * 7919 + 104729)
            elif is_met:
                path.merit += 3 if self.converter.relations[position] in self.relations[position] else 1
                # A later arc may take the content, and these dependents with it.
                path.open_wants += wanted == path.content >> 2

    def as_root(self, path: Path) -> int:
        """The merit of a path that spans the sentence."""
        return path.merit + (3 if self.heads[path.content >> 2] == ROOT else 0)
