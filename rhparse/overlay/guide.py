"""Steers a parse toward wanted dependencies. Pins, `explain --want` and the oracle all rest on this."""

from rhparse.core.encodings import READING_BITS
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.dsl.compiler import Grammar
from rhparse.overlay.dependencies import Converter

# In place of a wanted head's position.
ROOT, FREE, ANY_HEAD = -1, -2, -3
HEAD_MERIT, RELATION_MERIT = 1, 3
# The digest of open wants mixes each one's head and function with these, so that sums seldom collide.
FUNCTION_RANGE, DIGEST_FACTOR, DIGEST_OFFSET = 256, 7919, 104729


class Guide:
    """Gives each path a merit, which outranks its score: some for a wanted head, more with its relation."""

    def __init__(
        self,
        grammar: Grammar,
        machine: Machine,
        heads: list[int],
        relations: list[frozenset[str]],
        weights: list[int],
    ) -> None:
        self.converter = Converter(grammar, machine, False, relations)
        self.converter.clear(len(heads))
        # For each token: its wanted head, and the relations that will do.
        self.heads = heads
        self.relations = relations
        # What each token's dependency counts for.
        self.weights = weights

    def judge_chunk(self, chunk: ParsePath) -> None:
        chunk.inner_merit = 0
        for step in chunk.steps():
            self.judge_chunk(step.child())
            chunk.inner_merit += step.child().merit
        self.judge(chunk)

    def judge(self, path: ParsePath) -> None:
        """Judge a path as if it ended here. What a later arc could still change goes into `open_wants`."""
        path.merit = path.inner_merit
        path.open_wants = 0
        if path.arcs < 2 and path.head >= 0:
            return
        steps = path.steps()
        if path.content >= 0:
            self.converter.attach(path, steps, False)
        for step in steps:
            position = step.child().content >> READING_BITS
            wanted, weight = self.heads[position], self.weights[position]
            if wanted in (ROOT, FREE) or position == path.content >> READING_BITS:
                continue
            is_met = path.content >= 0 and self.converter.heads[position] == wanted
            if wanted == ANY_HEAD:
                if path.content >= 0 and self.converter.relations[position] in self.relations[position]:
                    path.merit += weight * HEAD_MERIT
            elif wanted >= path.end and not is_met:
                digest = (wanted * FUNCTION_RANGE + step.function + 1) * (
                    wanted * DIGEST_FACTOR + DIGEST_OFFSET
                )
                path.open_wants += weight * digest
            elif is_met:
                has_relation = self.converter.relations[position] in self.relations[position]
                path.merit += weight * (RELATION_MERIT if has_relation else HEAD_MERIT)
                # A later arc may take the content, and these dependents with it.
                path.open_wants += weight * (wanted == path.content >> READING_BITS)

    def as_root(self, path: ParsePath) -> int:
        """The merit of a path that spans the sentence."""
        position = path.content >> READING_BITS
        return path.merit + RELATION_MERIT * self.weights[position] * (self.heads[position] == ROOT)
