"""Compiles networks to tables of states and arcs.

Each category gets its own copy of the states that its entry reaches, so a state knows its parent category.
"""

from attrs import Factory, define, evolve, frozen

from rhparse.core.encodings import HEAD
from rhparse.core.program import NO, YES, Root
from rhparse.core.tables import NO_MEMORY, Arc, Mask, Setting, State
from rhparse.dsl.blocks import Blocks, Test, arc_context
from rhparse.dsl.conditions import Conditions
from rhparse.dsl.declarations import Declarations
from rhparse.dsl.layout import NetworkLayout
from rhparse.dsl.subjects import Reads
from rhparse.dsl.syntax import Node


@frozen
class ArcSource:
    """Where an arc was written, and the memory that it reads and writes."""

    node: Node
    tests: list[Test]
    own_reads: int
    ref_reads: int
    inherited: int
    overwritten: int


@define
class Networks:
    states: list[State] = Factory(list)
    # The entry state of each category that a network builds.
    entries: dict[int, int] = Factory(dict)
    arcs: list[Arc] = Factory(list)
    arc_sources: list[ArcSource] = Factory(list)
    state_headers: list[Node] = Factory(list)
    final_reads: dict[int, int] = Factory(dict)
    layouts: list[NetworkLayout] = Factory(list)


@frozen
class _WrittenArc:
    """The parts of an arc that are the same wherever it is borrowed."""

    labels: list[int]
    function: int
    pretest: int
    filter: int
    settings: list[Setting]
    reads: Reads
    inherited: int
    overwritten: int
    copied: Mask


class NetworkCompiler:
    def __init__(self, conditions: Conditions, blocks: Blocks) -> None:
        self._conditions = conditions
        self._symbols = conditions.symbols
        self._blocks = blocks
        self._written: dict[Node, _WrittenArc] = {}
        self._networks = Networks()

    def compile(self, declarations: Declarations) -> Networks:
        report = self._conditions.report
        names = [node.name for node in declarations.all("network")]
        for extension in declarations.all("extension"):
            if extension.name not in names:
                report.undefined(extension.label, "network", names, "'network NAME { }'")
        for node in declarations.all("network"):
            layout = NetworkLayout(node, declarations, report)
            self._networks.layouts.append(layout)
            for name, entry in layout.entries.items():
                self._compile_category(self._symbols.categories[name], layout, entry)
        return self._networks

    def _compile_category(self, category: int, layout: NetworkLayout, entry: str) -> None:
        states = {entry: self._new_state(category, layout, entry)}
        self._networks.entries[category] = states[entry].number
        agenda = [entry]
        while agenda:
            name = agenda.pop()
            for node in layout.arcs(name):
                target = layout.target(node, name)
                if target not in states:
                    states[target] = self._new_state(category, layout, target)
                    agenda.append(target)
                self._add_arcs(node, states[name], states[target])

    def _new_state(self, category: int, layout: NetworkLayout, name: str) -> State:
        networks, written = self._networks, layout.states[name]
        state = State(len(networks.states), category, name)
        state.final = YES if written.is_final else NO
        if written.final_condition:
            where = arc_context("the condition of a final state")
            state.final = self._conditions.compile(written.final_condition, where)
            networks.final_reads[state.number] = where.reads.own_memory | where.reads.ref_memory
        networks.states.append(state)
        networks.state_headers.append(written.header)
        return state

    def _add_arcs(self, node: Node, state: State, target: State) -> None:
        networks = self._networks
        if node not in self._written:
            self._written[node] = self._compile_arc(node)
        written = self._written[node]
        group = len(networks.arcs)
        settle = self._conditions.program.settle
        pretest = settle(written.pretest, state.category, written.function, -1)
        cut, spliced = bool(node.find("cut")), bool(node.find("spliced"))
        strategy = node.get("robust").name if node.find("robust") else ""
        for label in written.labels if pretest != NO else ():
            arc = Arc(len(networks.arcs), label, written.function, target.number)
            arc.group = group
            arc.takes_content = written.function in self._symbols.content_functions
            arc.cut, arc.spliced, arc.strategy = cut, spliced, strategy
            arc.pretest, arc.settings = pretest, written.settings
            arc.filter = settle(written.filter, state.category, written.function, label)
            arc.inherited = written.copied
            own_reads, ref_reads, tests = written.reads.own_memory, written.reads.ref_memory, []
            if not arc.spliced:
                scoring = self._blocks.for_arc(state.category, written.function, label)
                arc.independent, arc.dependent, tests = scoring.independent, scoring.dependent, scoring.tests
                own_reads |= scoring.own_memory
                ref_reads |= scoring.ref_memory
            (state.robust_arcs if arc.strategy else state.arcs).append(arc)
            networks.arcs.append(arc)
            networks.arc_sources.append(
                ArcSource(node, tests, own_reads, ref_reads, written.inherited, written.overwritten)
            )

    def _compile_arc(self, node: Node) -> _WrittenArc:
        conditions, symbols = self._conditions, self._symbols
        label, function_name, _ = node.all("NAME")
        function = symbols.function(function_name)
        if node.find("spliced") and function != HEAD:
            conditions.report.error(function_name, "only a head can be spliced", "Remove 'spliced'.")
        where = arc_context("an arc")
        pretest = after = YES
        when = node.find("when")
        parts = [] if when is None else when.only.children if when.only.kind == "all_of" else [when.only]
        for part in reversed(parts):
            # What does not look at the reference is tested before the work of building one.
            trial = where.fresh()
            conditions.compile(part, trial)
            if trial.reads.needs_reference:
                after = conditions.compile(part, where, after)
            else:
                pretest = conditions.compile(part, where, pretest)
        for bracket in node.all("filter"):
            after = conditions.compile(bracket.only, evolve(where, topic=conditions.subjects.ref), after)
        settings, inherited = [], 0
        if function == HEAD or function in symbols.content_functions:
            for field in symbols.fields.values():
                if field.promoted:
                    inherited |= field.bits
                    if field.is_register:
                        source = conditions.subjects.make(Root.REF_REGISTER, field.offset)
                        settings.append(Setting(field.offset, True, source.index))
        settings += conditions.settings(node, where)
        written = {setting.offset for setting in settings}
        overwritten = sum(field.bits for field in symbols.fields.values() if field.offset in written)
        labels = symbols.members(label)
        copied = Mask(inherited & ~overwritten) if inherited else NO_MEMORY
        return _WrittenArc(
            labels, function, pretest, after, settings, where.reads, inherited, overwritten, copied
        )
