# cython: boundscheck=True, wraparound=True
"""Gives each word its UPOS and its UD features, by the grammar's mappings."""

from rhparse.core.machine import Machine, machine_for
from rhparse.core.scene import Reading
from rhparse.dsl.compiler import Grammar


class Labeller:
    def __init__(self, grammar: Grammar) -> None:
        mappings = grammar.mappings
        self.upos = (mappings.upos.address, mappings.upos.labels)
        self.morphology = [
            (choices.address, [f"{name}={value}" if value else "" for value in choices.labels])
            for name, choices in mappings.morphology
        ]
        self.agreement = mappings.agreement
        self.controllers = set(mappings.agreement.controllers if mappings.agreement else ())
        self.through = set(mappings.agreement.through if mappings.agreement else ())
        self.relation_numbers = grammar.symbols.relations
        self.program = grammar.program
        self.merged: dict[tuple[str, str], str] = {}

    def label(self, readings: list[Reading], heads: list[int], relations: list[str]) -> list[tuple[str, str]]:
        """The UPOS and the features of each word. Heads count from 1."""
        machine = machine_for(self.program, readings[0])
        labels = [
            self.own_labels(machine, readings[position], relations[position])
            for position in range(len(readings))
        ]
        controllers = {}
        for position in range(len(readings)):
            if relations[position] in self.controllers:
                controllers[heads[position]] = position
        for position in range(len(readings) if controllers else 0):
            controller = controllers.get(
                heads[position] if relations[position] in self.through else position + 1
            )
            if controller is not None and self.agreement:
                self.focus(machine, readings[position], relations[position])
                if machine.run(self.agreement.address):
                    upos, features = labels[position]
                    labels[position] = (upos, self.agree(features, labels[controller][1]))
        return labels

    def focus(self, machine: Machine, reading: Reading, relation: str) -> None:
        machine.scene.readings[0] = reading
        machine.focus_word(0)
        machine.relation = self.relation_numbers.get(relation, -1)

    def own_labels(self, machine: Machine, reading: Reading, relation: str) -> tuple[str, str]:
        # Relations that no mapping names all give the same labels.
        key = relation if relation in self.relation_numbers else ""
        labels = reading.labels.get(key)
        if labels is None:
            self.focus(machine, reading, relation)
            features = []
            for address, values in self.morphology:
                feature = values[machine.run(address)]
                if feature:
                    features.append(feature)
            labels = reading.labels[key] = (self.upos[1][machine.run(self.upos[0])], "|".join(features))
        return labels

    def agree(self, features: str, controller_features: str) -> str:
        """A word's features, with those that its form leaves open taken from its controller."""
        if self.agreement and (features, controller_features) not in self.merged:
            given = {
                name: value for name, value in _pairs(controller_features) if name in self.agreement.features
            }
            values = self.agreement.defaults | given | dict(_pairs(features))
            written = [f"{name}={values[name]}" for name in sorted(values, key=str.lower)]
            self.merged[features, controller_features] = "|".join(written)
        return self.merged[features, controller_features]


def _pairs(features: str) -> list[tuple[str, str]]:
    return [(pair.partition("=")[0], pair.partition("=")[2]) for pair in features.split("|") if pair]
