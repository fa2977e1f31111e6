"""The choices that tests decided outside the networks, each with the tests that spoke."""

from collections.abc import Iterable, Iterator

from attrs import frozen

from rhparse.chunks.brackets import Bracketer
from rhparse.core.encodings import NO_FUNCTION, position_of
from rhparse.core.machine import Machine
from rhparse.core.paths import ParsePath
from rhparse.dsl.blocks import INDEPENDENT, LABEL, OFFER, Test
from rhparse.pipeline.analysis import Analysis


@frozen
class Option:
    """One of the things that could be chosen. Of an over-long sentence, only those of its first piece."""

    # The type and key of the block in which a test of it stands, as in ("LABEL", "COMPOUND").
    block: tuple[str, str]
    # The word that the choice is about, from 0.
    position: int
    # What the tests saw.
    path: ParsePath
    ref: ParsePath
    fired: list[tuple[Test, int]]
    # Only a label has one.
    label: str = ""

    @property
    def score(self) -> int:
        values = [value for _, value in self.fired]
        return -1 if -1 in values else max(values, default=0)


def offers(analysis: Analysis) -> list[Option]:
    """The alternatives to the best chunks, withheld ones too. `ref` is the chunk that each challenges."""
    machine, tests = analysis.machine(), analysis.grammar.choices.blocks.of_type(OFFER)
    options = []
    for name, word, chunk, _ in analysis.pieces[0].offers:
        path = ParsePath().of_word(chunk.category, word)
        machine.focus(path, chunk, NO_FUNCTION)
        fired = _fired(analysis, machine, tests.get(name, ()))
        options.append(Option((OFFER, name), position_of(word), path, chunk, fired))
    return options


def labels(analysis: Analysis) -> dict[int, list[Option]]:
    """By position, the relations that the mapping offers each word, the usual one first."""
    grammar, machine, converter = analysis.grammar, analysis.machine(), analysis.converter(analysis.pieces[0])
    offered = converter.offers = {}
    converter.convert(analysis.roots[0])
    tests = grammar.choices.blocks.of_type(LABEL)
    options: dict[int, list[Option]] = {}
    for position, (parent, child, function, relations) in offered.items():
        machine.focus(parent, child, function)
        for relation in relations:
            machine.relation = grammar.symbols.relations.get(relation, -1)
            fired = _fired(analysis, machine, tests.get(function, ()) if len(relations) > 1 else ())
            option = Option(
                (LABEL, grammar.function_names[function]), position, parent, child, fired, relation
            )
            options.setdefault(position, []).append(option)
    return options


def bracketings(analysis: Analysis) -> dict[int, list[Option]]:
    """By position, the heads that each modifier inside a chunk could have. Each is the head of its `path`."""
    grammar, machine = analysis.grammar, analysis.machine()
    rules = grammar.choices.bracketing
    if rules is None:
        return {}
    bracketer = Bracketer(rules, machine, True, None)
    options: dict[int, list[Option]] = {}
    for chunk in _nodes(analysis.roots[0]):
        if chunk.category not in rules.categories or chunk.arcs < 2:
            continue
        bracketer.read_run(chunk.steps())
        for index, (part, function) in enumerate(zip(bracketer.parts[:-2], bracketer.roles, strict=False)):
            applying = grammar.choices.blocks.for_arc(chunk.category, function, part.category).tests
            tests = [test for test in applying if test.block_type in INDEPENDENT]
            block, position = ("FN1", grammar.function_names[function]), position_of(part.content)
            for governor in bracketer.parts[index + 1 :]:
                bracketer.focus(chunk, part, governor, function)
                option = Option(block, position, machine.path, part, _fired(analysis, machine, tests))
                options.setdefault(position, []).append(option)
    return options


def _nodes(node: ParsePath) -> Iterator[ParsePath]:
    yield node
    for step in node.steps():
        yield from _nodes(step.child())


def _fired(analysis: Analysis, machine: Machine, tests: Iterable[Test]) -> list[tuple[Test, int]]:
    values = ((test, test.value(machine)) for test in tests if analysis.stages.options.preferences)
    return [(test, value) for test, value in values if value]
