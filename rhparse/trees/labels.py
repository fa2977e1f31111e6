# cython: boundscheck=True, wraparound=True
"""Gives each word its UPOS and its UD features, by the grammar's mappings."""

from rhparse.core.machine import Machine, machine_for
from rhparse.core.scene import Reading
from rhparse.dsl.compiler import Grammar


class RelationFacts:
    """What a word's relation lets the mappings know of its head, its siblings and its dependents."""

    def __init__(self, grammar: Grammar, relation: str) -> None:
        facts = grammar.mappings.tree_facts
        self.number = grammar.symbols.relations.get(relation, -1)
        self.for_head = facts["dependent"].get(relation, 0)
        self.for_siblings = facts["sibling"].get(relation, 0)
        self.for_dependents = facts["governor"].get(relation, 0)


class Labeller:
    def __init__(self, grammar: Grammar) -> None:
        mappings = grammar.mappings
        self.grammar = grammar
        self.upos = (mappings.upos.address, mappings.upos.labels)
        self.morphology = [
            (choices.address, [f"{name}={value}" if value else "" for value in choices.labels])
            for name, choices in mappings.morphology
        ]
        self.agreement = mappings.agreement
        self.controllers = set(mappings.agreement.controllers if mappings.agreement else ())
        self.through = set(mappings.agreement.through if mappings.agreement else ())
        self.upos_facts = mappings.tree_facts["upos"]
        self.relation_facts: dict[str, RelationFacts] = {}
        self.merged: dict[tuple[str, str], str] = {}

    def label(self, readings: list[Reading], heads: list[int], relations: list[str]) -> list[tuple[str, str]]:
        """The UPOS and the features of each word. Heads count from 1."""
        machine = machine_for(self.grammar.program, readings[0])
        known = [self.facts_of(relation) for relation in relations]
        facts = place_facts(heads, known)
        labels = []
        for position in range(len(readings)):
            own = known[position]
            labels.append(self.own_labels(machine, readings[position], own.number, facts[position]))
        controllers = {}
        for position in range(len(readings)):
            if relations[position] in self.controllers:
                controllers[heads[position]] = position
        for position in range(len(readings) if controllers else 0):
            word = heads[position] if relations[position] in self.through else position + 1
            if word not in controllers and relations[word - 1] == "conj":
                word = heads[word - 1]
            controller = controllers.get(word)
            if controller is not None and self.agreement:
                own = known[position]
                focus(machine, readings[position], own.number, 0)
                if machine.run(self.agreement.address):
                    features = self.agree(labels[position][1], labels[controller][1])
                    if relations[word - 1] == "acl:relcl" and "PronType=Rel" in labels[controller][1]:
                        features = self.agree(labels[position][1], labels[heads[word - 1] - 1][1])
                    labels[position] = (labels[position][0], features)
        return labels

    def facts_of(self, relation: str) -> RelationFacts:
        facts = self.relation_facts.get(relation)
        if facts is None:
            facts = self.relation_facts[relation] = RelationFacts(self.grammar, relation)
        return facts

    def own_labels(self, machine: Machine, reading: Reading, relation: int, facts: int) -> tuple[str, str]:
        key = (relation, facts)
        labels = reading.labels.get(key)
        if labels is None:
            focus(machine, reading, relation, facts)
            upos = self.upos[1][machine.run(self.upos[0])]
            focus(machine, reading, relation, facts | self.upos_facts.get(upos, 0))
            features = []
            for address, values in self.morphology:
                feature = values[machine.run(address)]
                if feature:
                    features.append(feature)
            labels = reading.labels[key] = (upos, "|".join(features))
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


def place_facts(heads: list[int], known: list[RelationFacts]) -> list[int]:
    """For each word, the facts that its place in the tree gives it."""
    facts, passed_down = [0] * len(heads), [0] * len(heads)
    for position in range(len(heads)):
        own, above = known[position], heads[position] - 1
        if own.for_dependents:
            passed_down[position] |= own.for_dependents
        if above >= 0 and own.for_head:
            facts[above] |= own.for_head
        if above >= 0 and own.for_siblings:
            passed_down[above] |= own.for_siblings
    for position in range(len(heads)):
        above = heads[position] - 1
        if above >= 0 and passed_down[above]:
            facts[position] |= passed_down[above]
    return facts


def focus(machine: Machine, reading: Reading, relation: int, facts: int) -> None:
    """Show a machine for one word this reading, with a relation and some further facts."""
    if facts:
        merged = (int.from_bytes(reading.facts, "little") | facts).to_bytes(len(reading.facts), "little")
        reading = Reading(reading.text, reading.tag, reading.lemma, merged, reading.lists, reading.matches)
    machine.scene.readings[0] = reading
    machine.focus_word(0)
    machine.relation = relation


def _pairs(features: str) -> list[tuple[str, str]]:
    return [(pair.partition("=")[0], pair.partition("=")[2]) for pair in features.split("|") if pair]
