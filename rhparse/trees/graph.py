"""A graph of predicates and their arguments, read off enhanced UD, so gold trees give one as parses do."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from attrs import Factory, define, frozen

from rhparse.trees.enhanced import Edges

# These words have no predicate of their own. The last two are parts of their head's.
SILENT = frozenset({"punct", "aux", "cop", "expl", "cc", "case", "mark", "goeswith", "flat", "fixed"})
ARGUMENTS = frozenset({"nsubj", "csubj", "obj", "iobj", "ccomp", "xcomp"})
SUBJECTS = ("nsubj", "csubj")
AGENT = "obl:agent"
MODIFIERS = {"det": "BV", "amod": "ARG1", "advmod": "ARG1", "nummod": "ARG1", "discourse": "ARG1"}
# Any other relation is a predicate itself: its marker's, or one of these, or else its own name.
LINKS = {"nmod:poss": "poss", "obl": "loc_nonsp", "nmod": "loc_nonsp", "advcl": "subord", "dep": "fragment"}
PARTS = {"NOUN": "n", "VERB": "v", "AUX": "v", "ADJ": "a", "ADV": "a", "DET": "q", "ADP": "p", "CCONJ": "c"}
CONSTANTS = {"PROPN": "named", "NUM": "card", "PRON": "pron"}
_IS_PLAIN = re.compile(r"[^\W_]+([-+][^\W_]+)*").fullmatch


@frozen
class GraphWord:
    lemma: str
    upos: str
    head: int
    relation: str
    edges: Edges
    features: str = ""

    def has(self, feature: str) -> bool:
        return feature in self.features.split("|")


@define(eq=False)
class Predicate:
    name: str
    # Its first and last words, from 1.
    first: int
    last: int
    constant: str | None = None
    is_event: bool = True
    arguments: dict[str, "Predicate"] = Factory(dict)

    def take(self, role: str, argument: "Predicate") -> None:
        """A role has one filler, so a second one gets the next free number."""
        if argument is not self and argument not in self.arguments.values():
            roles = (role if number == 1 else f"ARG{number}" for number in count(1))
            self.arguments[next(free for free in roles if free not in self.arguments)] = argument


@frozen
class Graph:
    top: Predicate
    predicates: list[Predicate]


def graph_of(words: Sequence[GraphWord]) -> Graph:
    return _Builder(words).build()


def _roles(arguments: list[tuple[str, Predicate]], is_passive: bool) -> list[tuple[str, Predicate]]:
    """The roles of the active clause, whatever the voice and the order of the words."""
    bases = [relation.partition(":")[0] for relation, _ in arguments]
    # The subject of a passive is an object of the active.
    kinds = [
        ("ccomp" if base == "csubj" else "promoted") if is_passive and base in SUBJECTS else base
        for base in bases
    ]
    has_object = bool({"obj", "iobj", "promoted"} & set(kinds))
    roles = {"nsubj": "ARG1", "csubj": "ARG1", "obl": "ARG1", "obj": "ARG2", "ccomp": "ARG2", "iobj": "ARG3"}
    roles["promoted"] = "ARG3" if "obj" in kinds or "ccomp" in kinds else "ARG2"
    roles["xcomp"] = "ARG3" if has_object or "ccomp" in kinds else "ARG2"
    # UD calls the one object beside a clause now direct and now indirect.
    if "ccomp" in kinds:
        roles["obj"] = "ARG3"
    elif "xcomp" in kinds and "obj" not in kinds and "promoted" not in kinds:
        roles["iobj"] = "ARG2"
    return sorted(
        ((roles[kind], argument) for kind, (_, argument) in zip(kinds, arguments, strict=True)),
        key=lambda pair: pair[0],
    )


class _Builder:
    def __init__(self, words: Sequence[GraphWord]) -> None:
        self._words = dict(enumerate(words, 1))
        self._children: dict[tuple[int, str], list[int]] = defaultdict(list)
        for number, word in self._words.items():
            self._children[word.head, word.relation].append(number)
            if word.edges and word.edges[0][1] == "ref":
                self._children[word.edges[0][0], "ref"].append(number)
        self._predicates: list[Predicate] = []
        self._own = {number: self._lexical(number) for number in self._words if self._speaks(number)}
        # A coordination stands for its first conjunct wherever that is an argument.
        self._whole = dict(self._own)
        # By a predicate's word: the relation and the predicate of each argument.
        self._arguments: dict[int, list[tuple[str, Predicate]]] = defaultdict(list)

    def build(self) -> Graph:
        for number in reversed(self._own):
            self._coordinate(number)
        for number in self._own:
            word = self._words[number]
            shared = self._words[word.head].edges if word.relation == "conj" and word.head else []
            passed_on = {head for head, _ in shared}
            for head, relation in sorted(word.edges, key=lambda edge: edge[0] != word.head):
                if head and head not in passed_on and not relation.startswith("conj"):
                    self._relate(head, number, relation)
        for number, arguments in self._arguments.items():
            for role, argument in _roles(arguments, self._is_passive(number)):
                self._own[number].take(role, argument)
        root = next((number for number in self._own if not self._words[number].head), 0)
        top = self._whole.get(root) or self._add(Predicate("unknown", 1, len(self._words)))
        self._connect(top)
        return Graph(top, sorted(self._predicates, key=lambda each: (each.first, each.last)))

    def _speaks(self, number: int) -> bool:
        word = self._words[number]
        is_relative = bool(word.edges) and word.edges[0][1] == "ref"
        if word.head and (
            is_relative or word.relation.split(":")[0] in SILENT or word.relation == "compound:prt"
        ):
            return False
        return all(self._words[above].relation != "reparandum" for above in self._upward(number))

    def _upward(self, number: int) -> list[int]:
        """A word and its ancestors. A gold tree may have a cycle."""
        chain: dict[int, None] = {}
        while number and number not in chain:
            chain[number] = None
            number = self._words[number].head
        return list(chain)

    def _add(self, predicate: Predicate) -> Predicate:
        self._predicates.append(predicate)
        return predicate

    def _lexical(self, number: int, part: str | None = None) -> Predicate:
        word = self._words[number]
        members = sorted([number, *self._children[number, "flat"], *self._children[number, "fixed"]])
        lemmas = [self._words[member].lemma for member in members]
        particles = [self._words[each].lemma.lower() for each in self._children[number, "compound:prt"]]
        stem, part = "+".join(lemmas).lower(), part or PARTS.get(word.upos, "x")
        predicate = Predicate(
            "_".join(["", stem, part, *filter(_IS_PLAIN, particles)]), members[0], members[-1]
        )
        if word.upos in CONSTANTS or not _IS_PLAIN(stem):
            predicate.name, predicate.constant = CONSTANTS.get(word.upos, "symbol"), " ".join(lemmas)
        predicate.is_event = word.upos not in ("NOUN", *CONSTANTS)
        return self._add(predicate)

    def _coordinate(self, first: int) -> None:
        for later in self._children[first, "conj"]:
            if later in self._own:
                conjunctions = self._children[later, "cc"]
                link = (
                    self._lexical(conjunctions[0], "c")
                    if conjunctions
                    else self._abstract("implicit_conj", later)
                )
                link.arguments = {"L-INDEX": self._whole[first], "R-INDEX": self._whole[later]}
                link.is_event = self._own[first].is_event
                self._whole[first] = link

    def _abstract(self, name: str, number: int) -> Predicate:
        return self._add(Predicate(name, self._own[number].first, self._own[number].last))

    def _relate(self, head: int, number: int, relation: str) -> None:
        above = next((above for above in self._upward(head) if above in self._own), number)
        base, *subtypes = relation.split(":")
        if above == number:
            return
        governor, word = self._own[above], self._words[number]
        is_participle = word.upos == "VERB" and (word.has("VerbForm=Part") or word.has("VerbForm=Ger"))
        if "outer" in subtypes and self._children[head, "cop"]:
            copula = self._lexical(self._children[head, "cop"][0])
            copula.arguments = {"ARG1": self._whole[number], "ARG2": governor}
            self._whole[above] = copula
        elif base in ARGUMENTS or relation == AGENT:
            self._arguments[above].append((relation, self._whole[number]))
        elif is_participle and relation in ("acl", "amod") and not self._children[number, "nsubj"]:
            for each in (number, *self._children[number, "conj"]):
                if each in self._own:
                    self._arguments[each].append(("nsubj", governor))
        elif base in MODIFIERS:
            self._own[number].take(MODIFIERS[base], governor)
        elif not (relation == "acl:relcl" and self._has_gap(head)):
            holders = [number] if head == self._words[number].head else self._children[number, "ref"]
            markers = [
                each for word in holders for kind in ("case", "mark") for each in self._children[word, kind]
            ]
            if markers and relation != "nmod:poss":
                link = self._lexical(max(markers), "p")
            else:
                link = self._abstract(
                    LINKS.get(relation) or LINKS.get(base, base if _IS_PLAIN(base) else "dep"), number
                )
            link.arguments = {"ARG1": governor, "ARG2": self._whole[number]}
            self._children[number, "linked"] += markers

    def _is_passive(self, number: int) -> bool:
        relations = [relation for relation, _ in self._arguments[number]]
        is_marked = any(relation == AGENT or ":pass" in relation for relation in relations)
        return is_marked or bool(self._children[number, "aux:pass"]) or self._words[number].has("Voice=Pass")

    def _has_gap(self, antecedent: int) -> bool:
        return any(antecedent in self._upward(head) for head, _ in self._words[antecedent].edges)

    def _connect(self, top: Predicate) -> None:
        """Give a predicate to each preposition that links nothing, and join any loose part to the top."""
        for number in self._own:
            word = self._words[number]
            if not self._children[number, "linked"] and word.relation not in (AGENT, "iobj", "nmod:poss"):
                for marker in self._children[number, "case"][-1:]:
                    self._lexical(marker, "p").take("ARG2", self._own[number])
        neighbours: dict[Predicate, list[Predicate]] = defaultdict(list)
        for predicate in self._predicates:
            for argument in predicate.arguments.values():
                neighbours[predicate].append(argument)
                neighbours[argument].append(predicate)
        reached: set[Predicate] = set()
        for start in [top, *self._predicates]:
            if start not in reached:
                if start is not top:
                    self._add(
                        Predicate("fragment", start.first, start.last, arguments={"ARG1": top, "ARG2": start})
                    )
                agenda = [start]
                while agenda:
                    reached.add(predicate := agenda.pop())
                    agenda += [each for each in neighbours[predicate] if each not in reached]
