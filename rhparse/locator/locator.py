"""The locator: facts about each position, which arcs and tests then read in constant time.

The nearest landmarks to the left and right are found by `Machine.nearest`, from the heads marked here.
"""

from rhparse.chunks.matcher import Matcher
from rhparse.core.encodings import NO_FUNCTION, READING_BITS
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.dsl.locator_rules import LocatorRules


class Locator:
    def __init__(self, rules: LocatorRules, machine: Machine) -> None:
        self.ends_span = rules.ends_span
        self.allowances = rules.allowances
        self.bars = rules.bars
        self.machine = machine
        self.matcher = Matcher(machine)

    def locate(self, chunks: list[ParsePath], off_best: list[ParsePath]) -> None:
        """Fill in the machine's scene from its best chunks."""
        scene = self.machine.scene
        for chunk in chunks:
            scene.chunk_heads[chunk.head >> READING_BITS] = True
        self.allow_in_spans(chunks, off_best)
        self.bar_in_runs(chunks)

    def allow_in_spans(self, chunks: list[ParsePath], off_best: list[ParsePath]) -> None:
        """Each span has the facts whose conditions hold at the chunk that ends it, or at an off-best one."""
        here = self.machine.scene.here
        span_starts = {0}
        facts = 0
        for chunk in reversed(chunks):
            if self.ends_a_span(chunk):
                facts = self.allowed()
                span_starts.add(chunk.end)
            for position in range(chunk.start, chunk.end):
                here[position] = facts
        for chunk in off_best:
            if chunk.end not in span_starts and self.ends_a_span(chunk):
                facts = self.allowed()
                for position in range(max([start for start in span_starts if start < chunk.end]), chunk.end):
                    here[position] |= facts

    def ends_a_span(self, chunk: ParsePath) -> bool:
        self.machine.focus(chunk, chunk, NO_FUNCTION)
        return self.machine.run(self.ends_span) == 1

    def allowed(self) -> int:
        facts = 0
        for bit, condition in self.allowances:
            if self.machine.run(condition):
                facts |= bit
        return facts

    def bar_in_runs(self, chunks: list[ParsePath]) -> None:
        """Each barrable fact holds everywhere, except inside a run that its pattern matches."""
        machine = self.machine
        for bit, run, exception in self.bars:
            end = 0
            for index in range(len(chunks)):
                if index >= end:
                    end = self.matcher.match(run, chunks, index)
                chunk = chunks[index]
                machine.focus(chunk, chunk, NO_FUNCTION)
                if index >= end or machine.run(exception):
                    for position in range(chunk.start, chunk.end):
                        machine.scene.here[position] |= bit
