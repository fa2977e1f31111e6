# cython: boundscheck=True, wraparound=True
"""Adds what the networks leave out, as enhanced UD: markers, shared arguments, control, and relative gaps."""

import re

import cython

from rhparse.core.encodings import MAX_TOKENS
from rhparse.core.machine import machine_for
from rhparse.core.scene import Reading
from rhparse.dsl.compiler import Grammar
from rhparse.trees.labels import focus

# A word's heads and relations.
Edges = list[tuple[int, str]]

NUMERALS = [str(number) for number in range(MAX_TOKENS + 1)]
MARKED = frozenset({"nmod", "obl", "acl", "advcl"})
SUBJECTS = frozenset({"nsubj", "nsubj:pass", "csubj", "csubj:pass"})
# A later conjunct does not share these with the first.
UNSHARED = frozenset({"root", "conj", "ref", "punct", "parataxis"})
# The relations that fill a slot of their head, or lead to further edges.
OF_INTEREST = SUBJECTS | {
    *(
        "nsubj:outer",
        "obj",
        "iobj",
        "case",
        "mark",
        "advmod",
        "cc",
        "aux",
        "aux:pass",
        "cop",
        "xcomp",
        "ccomp",
    ),
    *("obl", "conj", "acl:relcl"),
}
_IS_MARKER = re.compile(r"[^\W\d_]+(_[^\W\d_]+)*").fullmatch


@cython.no_gc
@cython.freelist(256)
@cython.cclass
class Slots:
    """The dependents of one word that matter here. Words count from 1, and 0 is none."""

    def __init__(self) -> None:
        self.subject = 0
        # The subject of a copula whose predicate is this clause.
        self.outer_subject = 0
        self.object = 0
        self.indirect_object = 0
        self.complement = 0
        self.stranded = 0
        self.is_passive = False
        self.has_auxiliary = False
        self.marker = 0
        self.conjunction = 0


class Enhancer:
    """Serves one tree."""

    def __init__(
        self, grammar: Grammar, readings: list[Reading], heads: list[int], relations: list[str]
    ) -> None:
        self.facts = grammar.mappings.enhanced
        self.marker_facts = grammar.mappings.tree_facts["marker"]
        self.relation_numbers = grammar.symbols.relations
        self.machine = machine_for(grammar.program, readings[0])
        self.readings, self.heads, self.relations = readings, [0, *heads], ["", *relations]
        self.slots: list[Slots] = []
        self.edges: list[Edges] = []

    def enhance(self) -> list[Edges]:
        """The edges of each word, in CoNLL-U's order."""
        linked = self.fill_slots()
        self.edges = [[]]
        for word in range(1, len(self.heads)):
            self.edges.append([(self.heads[word], self.marked(self.relations[word], word))])
        if linked:
            self.link(sorted(linked, key=self.depth))
        return self.edges[1:]

    def fill_slots(self) -> list[int]:
        """Returns the conjuncts, open complements and relative clauses."""
        self.slots = [Slots() for _ in self.heads]
        linked = []
        for word in range(1, len(self.heads)):
            relation = self.relations[word]
            if relation not in OF_INTEREST:
                continue
            slots = self.slots[self.heads[word]]
            if relation in SUBJECTS:
                slots.subject = slots.subject or word
                slots.is_passive |= relation.endswith(":pass")
            elif relation == "nsubj:outer":
                slots.outer_subject = word
            elif relation == "obj":
                slots.object = word
            elif relation == "iobj":
                slots.indirect_object = word
            elif relation in ("case", "mark"):
                slots.marker = word
            elif relation == "advmod" and not slots.marker and self.relations[self.heads[word]] == "advcl":
                slots.marker = word if self.has("relative", word) else 0
            elif relation == "cc":
                slots.conjunction = word
            elif relation in ("aux", "aux:pass", "cop"):
                slots.has_auxiliary = True
                slots.is_passive |= relation == "aux:pass"
            elif relation in ("xcomp", "ccomp"):
                slots.complement = word
            elif relation == "obl" and self.has("stranded", word):
                slots.stranded = word
            if relation in ("conj", "xcomp", "acl:relcl"):
                linked.append(word)
        return linked

    def marked(self, relation: str, word: int) -> str:
        slots = self.slots[word]
        return self.with_marker(relation, slots.marker) if slots.marker and relation in MARKED else relation

    def with_marker(self, relation: str, word: int) -> str:
        """The relation, with the word's spelling or else its lemma as a subtype, if UD has such a label."""
        reading, rest = self.readings[word - 1], ""
        for later in range(word + 1, len(self.heads)):
            if self.heads[later] != word or self.relations[later] != "fixed":
                break
            rest += "_" + self.readings[later - 1].spelling
        if rest:
            return self.find_marker(relation, word, rest)
        marked: str | None = reading.recall(relation)
        if marked is None:
            marked = self.find_marker(relation, word, "")
            reading.note(relation, marked)
        return marked

    def find_marker(self, relation: str, word: int, rest: str) -> str:
        reading = self.readings[word - 1]
        for marker in (reading.spelling + rest, reading.key + rest):
            if (
                marker.islower()
                and _IS_MARKER(marker)
                and not self.holds("unknown_marker", word, relation, marker)
            ):
                return f"{relation}:{marker}"
        return relation

    def has(self, fact: str, word: int) -> bool:
        return self.holds(fact, word, self.relations[word], "")

    def holds(self, fact: str, word: int, relation: str, marker: str) -> bool:
        number = self.relation_numbers.get(relation, -1)
        focus(self.machine, self.readings[word - 1], number, self.marker_facts.get(marker, 0))
        return self.machine.run(self.facts[fact]) == 1

    def is_recipient(self, verb: int, word: int, relation: str) -> bool:
        """Whether an enhanced oblique says what an indirect object would."""
        base, _, marker = relation.partition(":")
        return base == "obl" and self.holds("recipient", word, base, marker) and self.has("gives", verb)

    def depth(self, word: int) -> int:
        depth = 0
        while word:
            word, depth = self.heads[word], depth + 1
        return depth

    def link(self, words: list[int]) -> None:
        """Higher words come first, so that what they gain is passed down."""
        for word in words:
            if self.relations[word] == "xcomp":
                self.control(word)
            elif self.relations[word] == "conj":
                self.share_subject(word)
        for word in words:
            if self.relations[word] == "acl:relcl":
                self.fill_gap(word)
        for word in words:
            if self.relations[word] == "conj":
                self.share_heads(word)
        for edges in self.edges:
            if len(edges) > 1:
                edges[:] = sorted(set(edges))

    def add(self, head: int, word: int, relation: str) -> None:
        if head != word:
            self.edges[word].append((head, relation))

    def control(self, word: int) -> None:
        own, above = self.slots[word], self.slots[self.heads[word]]
        controller = above.indirect_object or above.object
        if not controller or self.has("subject_controller", self.heads[word]):
            controller = above.subject or above.outer_subject
        if controller and not own.subject:
            own.subject = controller
            self.add(word, controller, "nsubj:xsubj")

    def share_subject(self, word: int) -> None:
        first = self.heads[word]
        own, shared = self.slots[word], self.slots[first]
        if shared.outer_subject and not own.outer_subject:
            own.outer_subject = shared.outer_subject
            self.add(word, own.outer_subject, "nsubj:outer")
        if shared.subject and not own.subject:
            own.subject = shared.subject
            if not own.has_auxiliary and self.readings[word - 1].tag == self.readings[first - 1].tag:
                own.is_passive = shared.is_passive
            relation = "csubj" if self.relations[own.subject].startswith("csubj") else "nsubj"
            relation += ":xsubj" if self.relations[first] == "xcomp" else ":pass" * own.is_passive
            self.add(word, own.subject, relation)

    def share_heads(self, word: int) -> None:
        first = self.heads[word]
        own = self.slots[word]
        # A member of a list takes the conjunction of the next member that has one.
        for later in range(word, len(self.heads)):
            slots = self.slots[later]
            if slots.conjunction and self.heads[later] == first and self.relations[later] == "conj":
                self.edges[word][0] = (first, self.with_marker("conj", slots.conjunction))
                break
        for head, relation in self.edges[first]:
            base, _, subtype = relation.partition(":")
            if base not in UNSHARED:
                has_own_marker = (
                    own.marker and base in MARKED and (not subtype or relation == self.marked(base, first))
                )
                self.add(head, word, self.marked(base, word) if has_own_marker else relation)

    def fill_gap(self, clause: int) -> None:
        antecedent = self.heads[clause]
        for word in range(antecedent + 1, clause):
            if self.has("relative", word) and self.is_directly_in(word, clause):
                for head, relation in self.edges[word]:
                    self.add(head, antecedent, "obl" if relation == "advmod" else relation)
                self.edges[word] = [(antecedent, "ref")]
                return
        verb = clause
        top = slots = self.slots[clause]
        while slots.complement and not slots.stranded:
            verb, slots = slots.complement, self.slots[slots.complement]
        if not (top.subject or top.outer_subject):
            self.add(clause, antecedent, "nsubj")
        elif slots.stranded:
            self.add(verb, antecedent, self.with_marker("obl", slots.stranded))
        elif (
            not slots.object
            and self.has("gives" if slots.is_passive else "object_gap", verb)
            and not (slots.is_passive and self.has("adverbial_antecedent", antecedent))
        ):
            self.add(verb, antecedent, "obj")
        elif self.has("adverbial_antecedent", antecedent):
            self.add(clause, antecedent, "obl")

    def is_directly_in(self, word: int, clause: int) -> bool:
        """Below the clause, and in no other relative clause on the way."""
        while word and word != clause and self.relations[word] != "acl:relcl":
            word = self.heads[word]
        return word == clause


def written(edges: Edges) -> str:
    if len(edges) == 1:
        head, relation = edges[0]
        return f"{NUMERALS[head] if head < len(NUMERALS) else head}:{relation}"
    return "|".join([f"{head}:{relation}" for head, relation in edges]) or "_"
