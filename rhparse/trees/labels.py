"""Gives each word its UPOS and its UD features, by the grammar's mappings."""

from rhparse.core.machine import Machine
from rhparse.core.scene import Reading, Scene
from rhparse.dsl.compiler import Grammar


class Labeller:
    def __init__(self, grammar: Grammar) -> None:
        self._mappings = grammar.mappings
        self._relations = grammar.symbols.relations
        self._machine = Machine(grammar.program)

    def label(self, readings: list[Reading], heads: list[int], relations: list[str]) -> list[tuple[str, str]]:
        """The UPOS and the features of each word. Heads count from 1."""
        labels = [
            reading.labels.get(relation) or self._label(reading, relation)
            for reading, relation in zip(readings, relations, strict=True)
        ]
        if agreement := self._mappings.agreement:
            controllers = {
                heads[n]: n for n, relation in enumerate(relations) if relation in agreement.controllers
            }
            for position, relation in enumerate(relations):
                controller = controllers.get(
                    heads[position] if relation in agreement.through else position + 1
                )
                if controller is not None:
                    features = self._agree(readings[position], relation, labels[controller][1])
                    labels[position] = (labels[position][0], features)
        return labels

    def _focus(self, reading: Reading, relation: str) -> Machine:
        self._machine.scene = Scene([reading], [False])
        self._machine.focus_word(0)
        self._machine.relation = self._relations.get(relation, -1)
        return self._machine

    def _label(self, reading: Reading, relation: str) -> tuple[str, str]:
        machine, upos = self._focus(reading, relation), self._mappings.upos
        values = [
            (name, choices.labels[machine.run(choices.address)])
            for name, choices in self._mappings.morphology
        ]
        features = "|".join(f"{name}={value}" for name, value in values if value)
        reading.labels[relation] = (upos.labels[machine.run(upos.address)], features)
        return reading.labels[relation]

    def _agree(self, reading: Reading, relation: str, controller_features: str) -> str:
        """The word's features, with those that its form leaves open taken from its controller."""
        key = f"{relation} {controller_features}"
        if key not in reading.labels:
            upos, features = reading.labels[relation]
            agreement = self._mappings.agreement
            if agreement and self._focus(reading, relation).run(agreement.address):
                given = {
                    name: value for name, value in _pairs(controller_features) if name in agreement.features
                }
                merged = agreement.defaults | given | dict(_pairs(features))
                features = "|".join(f"{name}={merged[name]}" for name in sorted(merged, key=str.lower))
            reading.labels[key] = (upos, features)
        return reading.labels[key][1]


def _pairs(features: str) -> list[tuple[str, str]]:
    return [(name, value) for name, _, value in (pair.partition("=") for pair in features.split("|")) if name]
