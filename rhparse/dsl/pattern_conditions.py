"""Compiles the conditions of a dependency pattern, whose words are the pattern's names.

They add no fact to the lexicon, so a pattern can be compiled after the sentences have been parsed.
"""

from collections.abc import Callable

from attrs import evolve, frozen

from rhparse.core.program import Op, Root
from rhparse.core.searches import Aspect, Relations
from rhparse.dsl.conditions import Conditions
from rhparse.dsl.regexes import GuardedPattern
from rhparse.dsl.subjects import Context, Subject, Subjects
from rhparse.dsl.symbols import Symbols
from rhparse.dsl.syntax import Node, Report
from rhparse.support.errors import suggestion

# `WORD.relation is "obl"` and the like.
LABELS = {"relation": Aspect.RELATION, "upos": Aspect.UPOS, "morphology": Aspect.MORPHOLOGY}
# The ability to see what is read off the tree after the revisions.
SEES_OUTPUT = "output"


@frozen
class Vocabulary:
    """What a pattern can mention."""

    symbols: Symbols
    # Without their subtypes.
    relations: frozenset[str]
    normalise: Callable[[str], str]
    patterns: dict[str, Node]


class PatternSubjects(Subjects):
    """A name is a `Root.REGISTER` whose operand is its slot. `Root.HEAD` is a step to a word's head."""

    slots: dict[str, int]
    # The slots that have been asked about.
    used: set[int]

    def named(self, slot: int) -> Subject:
        self.used.add(slot)
        return self.make(Root.REGISTER, slot)

    def whole(self, names: list[Node], where: Context) -> Subject:
        subject, rest = self.split(names, where)
        if subject is None:
            self.unknown_word(names[0])
        elif rest:
            steps = ["head", "previous", "next", *self._symbols.landmarks]
            self._report.undefined(rest[0], "step", steps, "'nearest'")
        return subject or self.ref

    def unknown_word(self, name: Node) -> None:
        advice = suggestion(name.text, self.slots, f"Its names are {', '.join(self.slots)}.")
        self._report.error(name, f"the pattern has no word '{name.text}'", advice)

    def _start(self, name: Node, where: Context) -> Subject | None:
        if name.text in self.slots and not where.through:
            return self.named(self.slots[name.text])
        is_step = name.text in ("previous", "next", "head") or name.text in self._symbols.landmarks
        if is_step and where.relative and isinstance(where.topic, Subject):
            return self._step(where.topic, name, where)
        if name.text == "nothing":
            return self.make(Root.NOTHING)
        if where.through and (is_step or super()._start(name, evolve(where, sees=frozenset()))):
            self.require(where, "an arc", name)
            return self.ref
        return None

    def _step(self, subject: Subject, name: Node, where: Context) -> Subject | None:
        if name.text == "head":
            return self.make(Root.HEAD, subject.index)
        if name.text in self._symbols.landmarks:
            return self.make(Root.LANDMARK, subject.index, self._symbols.landmarks[name.text][0])
        return super()._step(subject, name, where)


class PatternConditions(Conditions):
    subjects: PatternSubjects

    def __init__(self, vocabulary: Vocabulary, report: Report) -> None:
        super().__init__(vocabulary.symbols, report, PatternSubjects)
        self.subjects.slots, self.subjects.used = {}, set()
        self._vocabulary = vocabulary
        # Inside `WORD.relation is ...`: which label the strings are compared with.
        self._label: Aspect | None = None

    def relation(self, label: Node) -> str:
        """One in quotes may be unknown to the grammar, as those of a treebank can be."""
        text = ":".join(label.texts()) or label.text
        known = self._vocabulary.relations
        if (label.children or [label])[0].kind == "NAME" and text.partition(":")[0] not in {*known, "_"}:
            advice = suggestion(text, sorted(known), f'If it is meant, write it in quotes: "{text}".')
            self.report.error(label, f"unknown relation '{text}'", advice)
        return text

    def _is(self, node: Node, where: Context, yes: int, no: int) -> int:
        path, condition = node.children
        *owner, last = path.children
        is_a_word = last.text in self.symbols.landmarks or (not owner and self._is_name(last, where))
        if is_a_word and not owner:
            return self.compile(condition, where.about(self._word(path, where)), yes, no)
        if is_a_word or last.text not in LABELS:
            return super()._is(node, where, yes, no)
        if last.text != "relation" and SEES_OUTPUT not in where.sees:
            advice = "It is read off the revised tree. Ask for the word's tag or features."
            self.report.error(last, f"'{last.text}' is not known in {where.description}", advice)
        subject = self.subjects.whole(owner, where) if owner else self._topic(last, where)
        outer, self._label = self._label, LABELS[last.text]
        address = self.compile(condition, where.about(subject), yes, no)
        self._label = outer
        return address

    def _path(self, node: Node, where: Context, yes: int, no: int) -> int:
        name = node.only
        if self._label is not None:
            self.report.error(node, "a label is written in quotes", f'Write "{name.text}".')
            return no
        if len(node.children) == 1 and where.topic and name.text in self.symbols.kinds:
            # In `v is noun`, `noun` is the feature even if the pattern has a word of that name.
            return self._named(name, where, yes, no)
        if len(node.children) > 1 and name.text != "here":
            subject, rest = self.subjects.split(node.children, where)
            if subject is None:
                self.subjects.unknown_word(name)
                return no
            if len(rest) == 1:
                return self._named(rest[0], where.about(subject), yes, no)
        return super()._path(node, where, yes, no)

    def _string(self, node: Node, where: Context, yes: int, no: int) -> int:
        if self._label is None:
            return self._among(node, node, Aspect.SPELLING, where, yes, no)
        return self._ask(
            node, frozenset(node.texts() or [node.text]).__contains__, self._label, where, yes, no
        )

    _word_set = _string

    def _lemma(self, node: Node, where: Context, yes: int, no: int) -> int:
        return self._among(node, node.only, Aspect.LEMMA, where, yes, no)

    def _regex(self, node: Node, where: Context, yes: int, no: int) -> int:
        aspect = Aspect.TEXT if self._label is None else self._label
        return self._ask(node, GuardedPattern(node, self.report).is_found_in, aspect, where, yes, no)

    def _can_be(self, node: Node, where: Context, yes: int, no: int) -> int:
        self.symbols.check_tag(node.label)
        path = node.find("path")
        where = where.about(self._word(path, where)) if path else where
        return self._ask(node, frozenset([node.name]).__contains__, Aspect.POSSIBLE_TAG, where, yes, no)

    def _contains(self, node: Node, where: Context, yes: int, no: int) -> int:
        label = self.relation(node.label)
        accepts = Relations([] if label == "_" else [label]).accepts
        where = where.about(self._word(node.only, where))
        return self._ask(node, accepts, Aspect.DEPENDENT_RELATION, where, yes, no)

    def _length(self, node: Node, where: Context, yes: int, no: int) -> int:
        self.subjects.require(where, "an arc", node)
        return no

    def _among(self, node: Node, words: Node, aspect: Aspect, where: Context, yes: int, no: int) -> int:
        wanted = frozenset(self._vocabulary.normalise(word.lower()) for word in words.texts() or [words.text])
        return self._ask(node, wanted.__contains__, aspect, where, yes, no)

    def _ask(
        self, node: Node, predicate: Callable[[str], bool], aspect: Aspect, where: Context, yes: int, no: int
    ) -> int:
        self.program.patterns.append(predicate)
        subject, number = self._topic(node, where).index, len(self.program.patterns) - 1
        return self.program.emit(Op.MATCHES, yes, no, subject, number, aspect)

    def _is_name(self, name: Node, where: Context) -> bool:
        return name.text in self.subjects.slots and not where.through
