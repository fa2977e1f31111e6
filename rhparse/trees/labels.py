# cython: boundscheck=True, wraparound=True
"""Gives each word its UPOS and its UD features, by the grammar's mappings."""

from rhparse.core.kinds import as_mask, masked
from rhparse.core.machine import Machine, machine_for
from rhparse.core.scene import Reading
from rhparse.dsl.compiler import Grammar

# The topics of what a relation tells the head, the siblings and the dependents of its word.
TOPICS = ("dependent", "sibling", "governor")


class RelationFacts:
    """What a word's relation means to the mappings.

    A word's *place* is a small integer that stands for its relation and for the facts that the relations
    around it give it. It is the union of `place` and of what those have for it.
    """

    def __init__(self, relation: str, number: int, for_others: list[int]) -> None:
        self.number = number
        self.place = number + 1
        self.for_head, self.for_siblings, self.for_dependents = for_others
        self.tells_others = any(for_others)
        self.is_conjunct = relation == "conj"
        self.is_controller = False
        self.agrees_through_head = False


class Labels:
    def __init__(self, upos: str, features: str, agrees: bool) -> None:
        self.pair = (upos, features)
        # Whether a controller may add to the features.
        self.agrees = agrees


DEPENDS_ON_TEXT = Labels("", "", False)


class Labeller:
    def __init__(self, grammar: Grammar) -> None:
        mappings = grammar.mappings
        self.program = grammar.program
        self.relation_numbers = grammar.symbols.relations
        self.upos = (mappings.upos.address, mappings.upos.labels)
        self.morphology = [
            (choices.address, [f"{name}={value}" if value else "" for value in choices.labels])
            for name, choices in mappings.morphology
        ]
        self.agreement = mappings.agreement
        self.tree_facts = mappings.tree_facts
        given = sorted({facts for topic in TOPICS for facts in mappings.tree_facts[topic].values()})
        first_bit = len(self.relation_numbers).bit_length()
        self.place_bits = {facts: 1 << bit for bit, facts in enumerate(given, first_bit)}
        self.asked = as_mask(mappings.label_facts)
        self.patterns = mappings.label_patterns
        # By the facts that the mappings ask about; then by place, and if need be by the patterns that match.
        self.known: dict[bytes, dict[object, Labels]] = {}
        self.relation_facts: dict[str, RelationFacts] = {}
        self.merged: dict[tuple[str, str], str] = {}

    def label(self, readings: list[Reading], heads: list[int], relations: list[str]) -> list[tuple[str, str]]:
        """The UPOS and the features of each word. Heads count from 1."""
        machine = machine_for(self.program, readings[0])
        known = [self.facts_of(relation) for relation in relations]
        places = places_of(heads, known)
        labels, agreeing, controllers = [], [], {}
        for position in range(len(readings)):
            own = known[position]
            found = self.own_labels(machine, readings[position], own.number, places[position])
            labels.append(found.pair)
            if found.agrees:
                agreeing.append(position)
            if own.is_controller:
                controllers[heads[position]] = position
        for position in agreeing:
            own = known[position]
            word = heads[position] if own.agrees_through_head else position + 1
            own = known[word - 1]
            if own.is_conjunct and word not in controllers:
                word = heads[word - 1]
            controller = controllers.get(word)
            if controller is not None:
                if relations[word - 1] == "acl:relcl" and "PronType=Rel" in labels[controller][1]:
                    controller = heads[word - 1] - 1
                labels[position] = (
                    labels[position][0],
                    self.agree(labels[position][1], labels[controller][1]),
                )
        return labels

    def facts_of(self, relation: str) -> RelationFacts:
        facts = self.relation_facts.get(relation)
        if facts is None:
            bits = [self.place_bits.get(self.tree_facts[topic].get(relation, 0), 0) for topic in TOPICS]
            facts = RelationFacts(relation, self.relation_numbers.get(relation, -1), bits)
            if self.agreement:
                facts.is_controller = relation in self.agreement.controllers
                facts.agrees_through_head = relation in self.agreement.through
            self.relation_facts[relation] = facts
        return facts

    def own_labels(self, machine: Machine, reading: Reading, relation: int, place: int) -> Labels:
        kind = machine.kind_of(reading)
        if kind.labels is None:
            kind.labels = self.known.setdefault(masked(kind.facts, self.asked), {})
        labels: Labels | None = kind.labels.get(place)
        if labels is None:
            machine.looked_further = False
            labels = self.work_out(machine, reading, relation, place)
            labels = kind.labels[place] = DEPENDS_ON_TEXT if machine.looked_further else labels
        if labels is DEPENDS_ON_TEXT:
            focus(machine, reading, relation, 0)
            key = (place, *[machine.matches(0, pattern) for pattern in self.patterns])
            labels = kind.labels.get(key)
            if labels is None:
                labels = kind.labels[key] = self.work_out(machine, reading, relation, place)
        return labels

    def work_out(self, machine: Machine, reading: Reading, relation: int, place: int) -> Labels:
        facts = 0
        for given, bit in self.place_bits.items():
            if place & bit:
                facts |= given
        focus(machine, reading, relation, facts)
        upos = self.upos[1][machine.run(self.upos[0])]
        focus(machine, reading, relation, facts | self.tree_facts["upos"].get(upos, 0))
        features = []
        for address, values in self.morphology:
            feature = values[machine.run(address)]
            if feature:
                features.append(feature)
        focus(machine, reading, relation, 0)
        agrees = self.agreement is not None and machine.run(self.agreement.address) == 1
        return Labels(upos, "|".join(features), agrees)

    def agree(self, features: str, controller_features: str) -> str:
        """A word's features, with those that its form leaves open taken from its controller."""
        merged = self.merged.get((features, controller_features), "")
        if self.agreement and not merged:
            given = {
                name: value for name, value in _pairs(controller_features) if name in self.agreement.features
            }
            values = self.agreement.defaults | given | dict(_pairs(features))
            written = [f"{name}={values[name]}" for name in sorted(values, key=str.lower)]
            merged = self.merged[features, controller_features] = "|".join(written)
        return merged


def places_of(heads: list[int], known: list[RelationFacts]) -> list[int]:
    places, passed_down = [own.place for own in known], [0] * len(heads)
    for position in range(len(heads)):
        own = known[position]
        if not own.tells_others:
            continue
        above = heads[position]
        if own.for_dependents:
            passed_down[position] |= own.for_dependents
        if above > 0 and own.for_head:
            places[above - 1] |= own.for_head
        if above > 0 and own.for_siblings:
            passed_down[above - 1] |= own.for_siblings
    for position in range(len(heads)):
        above = heads[position]
        if above > 0 and passed_down[above - 1]:
            places[position] |= passed_down[above - 1]
    return places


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
