"""Compiles conditions to branching programs."""

from collections.abc import Callable, Iterable

from attrs import evolve

from rhparse.core.program import INSTRUCTION_SIZE, NO, YES, Op, Program, result
from rhparse.core.tables import Setting
from rhparse.dsl.regexes import GuardedPattern
from rhparse.dsl.subjects import Context, Subject, Subjects, context
from rhparse.dsl.symbols import Symbols
from rhparse.dsl.syntax import Node, Report

MAX_INSTRUCTIONS = 100_000
MAX_NESTING = 120
# What a word's UD labels can ask of the finished tree, as in `dependent is "fixed"`.
TREE_TOPICS = ("dependent", "sibling", "governor", "upos", "marker")


class Conditions:
    """Each method compiles one form of condition, given where to go when it holds and when it fails."""

    def __init__(self, symbols: Symbols, report: Report, subjects: type[Subjects] = Subjects) -> None:
        self.symbols = symbols
        self.report = report
        self.program = Program()
        self.subjects = subjects(symbols, self.program, report)
        self._groups: dict[str, int] = {}
        for name, facts in symbols.groups.items():
            self._groups[name] = len(self.program.groups)
            self.program.groups.extend((facts.start, facts.stop))
        self._patterns: dict[str, int] = {}
        # By topic and string: the facts that hold of a word whose place in the tree has it.
        self.tree_facts: dict[str, dict[str, int]] = {topic: {} for topic in TREE_TOPICS}
        self._nesting = 0

    def word_context(self, description: str, *sees: str) -> Context:
        """A context whose conditions are about one word."""
        return context(description, *sees).about(self.subjects.ref)

    def optional(self, holder: Node | None, where: Context) -> int:
        """The condition inside an `if` or the like, which holds if there is none."""
        return self.compile(holder.children[-1], where) if holder else YES

    def first_that_holds(self, cases: Iterable[tuple[Node | None, int]], default: int, where: Context) -> int:
        """A program whose result is the value of the first case whose condition holds."""
        address = result(default)
        for condition, value in reversed(list(cases)):
            address = self.compile(condition, where, result(value), address) if condition else result(value)
        return address

    def compile(self, node: Node, where: Context, yes: int = YES, no: int = NO) -> int:
        if len(self.program.code) > INSTRUCTION_SIZE * MAX_INSTRUCTIONS or self._nesting > MAX_NESTING:
            culprit = where.through[0] if where.through else node
            self.report.error(culprit, "the conditions are too large", "Nest named conditions less deeply.")
            self.report.raise_errors()
        method: Callable[[Node, Context, int, int], int] = getattr(self, f"_{node.kind.lower()}")
        self._nesting += 1
        address = method(node, where, yes, no)
        self._nesting -= 1
        return address

    def settings(self, owner: Node, where: Context) -> list[Setting]:
        settings = []
        for node in (setting for group in owner.all("settings") for setting in group.children):
            name, *value = node.children
            field = self.symbols.fields.get(name.text)
            if field is None:
                self.report.undefined(name, "flag or register", self.symbols.fields, "'flag' or 'register'")
            elif not field.is_register:
                settings.append(Setting(field.offset, False, self.compile(value[0], where) if value else YES))
            elif value and value[0].kind == "path":
                subject = self.subjects.whole(value[0].children, where)
                settings.append(Setting(field.offset, True, subject.index))
            else:
                self.report.error(name, "a register holds a word", f"Write, for one: set {name.text} = ref.")
        return settings

    def categories(self, name: Node, op: Op, yes: int, no: int) -> int:
        for category in self.symbols.members(name):
            no = self.program.emit(op, yes, no, category)
        return no

    def _any_of(self, node: Node, where: Context, yes: int, no: int) -> int:
        for child in reversed(node.children):
            no = self.compile(child, where, yes, no)
        return no

    def _all_of(self, node: Node, where: Context, yes: int, no: int) -> int:
        for child in reversed(node.children):
            yes = self.compile(child, where, yes, no)
        return yes

    def _not(self, node: Node, where: Context, yes: int, no: int) -> int:
        return self.compile(node.only, where, no, yes)

    def _is(self, node: Node, where: Context, yes: int, no: int) -> int:
        path, condition = node.children
        name = path.only
        declared = name.text in self.symbols.landmarks or name.text in self.symbols.fields
        is_own_word = declared and "landmarks" in where.sees
        if (
            len(path.children) == 1
            and name.text in TREE_TOPICS
            and "tree_facts" in where.sees
            and not is_own_word
        ):
            return self._tree_fact(name.text, condition, yes, no)
        if len(path.children) == 1 and name.text in ("parent", "category", "function", "relation"):
            ability = {"category": "chunk", "relation": "relation"}.get(name.text, "path")
            self.subjects.require(where, ability, name)
            where.reads.needs_reference |= name.text == "category"
            return self.compile(condition, where.about(name.text), yes, no)
        return self.compile(condition, where.about(self._word(path, where)), yes, no)

    def _tree_fact(self, topic: str, node: Node, yes: int, no: int) -> int:
        if node.kind not in ("STRING", "word_set"):
            self.report.error(node, f"this cannot follow '{topic} is'", 'Give a "string", or a set of them.')
        fact, facts = self.symbols.new_fact(), self.tree_facts[topic]
        for text in node.texts() or [node.text]:
            facts[text] = facts.get(text, 0) | 1 << fact
        return self.program.emit(Op.HAS, yes, no, self.subjects.ref.index, fact)

    def _path(self, node: Node, where: Context, yes: int, no: int) -> int:
        name = node.only
        if isinstance(where.topic, str):
            if where.topic == "relation" or len(node.children) > 1:
                return self._misplaced(node, where.topic, no)
            if where.topic == "function":
                return self.program.emit(Op.FUNCTION, yes, no, self.symbols.function(name))
            return self.categories(name, Op.PARENT if where.topic == "parent" else Op.CATEGORY, yes, no)
        if name.text == "here" and len(node.children) == 2:
            fact = node.children[1]
            self.subjects.require(where, "locator", name)
            if fact.text not in self.symbols.here:
                self.report.undefined(fact, "locator fact", self.symbols.here, "'allow' or 'bar'")
            return self.program.emit(Op.HERE, yes, no, self.symbols.here.get(fact.text, 0))
        subject, rest = self.subjects.split(node.children, where)
        if not rest:
            written = ".".join(node.texts())
            advice = f"Say something about it, as in '{written}.FEATURE' or '{written} exists'."
            self.report.error(node, f"'{written}' is a word, not a condition", advice)
            return no
        if len(rest) > 1:
            self.subjects.whole(node.children[:-1], where)
            return no
        return self._named(rest[0], where.about(subject) if subject else where, yes, no)

    def _named(self, name: Node, where: Context, yes: int, no: int) -> int:
        kind = self.symbols.kinds.get(name.text)
        if kind == "feature":
            return self._has(name, self.symbols.features[name.text], where, yes, no)
        if name.text == "glued":
            return self.program.emit(Op.GLUED, yes, no, self._topic(name, where).index)
        if kind == "flag":
            return self._flag(name, where, yes, no)
        if kind not in ("class", "condition"):
            kinds = ("feature", "class", "condition", "flag", "landmark")
            known = [known for known, kind in self.symbols.kinds.items() if kind in kinds]
            self.report.undefined(name, "feature", known, "'features', 'class', 'condition' or 'flag'")
            return no
        if any(use.text == name.text for use in where.through):
            cycle = " -> ".join(use.text for use in (*where.through, name))
            self.report.error(name, f"'{name.text}' is defined by itself: {cycle}", "Break the cycle.")
            return no
        if kind == "class":
            inner = where.about(self._topic(name, where))
        else:
            inner = evolve(where, topic=None, relative=False)
        body = self.symbols.macros[name.text].children[-1]
        return self.compile(body, evolve(inner, through=(*where.through, name)), yes, no)

    def _flag(self, name: Node, where: Context, yes: int, no: int) -> int:
        field = self.symbols.fields[name.text]
        if where.topic is None:
            self.subjects.require(where, "path", name)
            where.reads.own_memory |= field.bits
            return self.program.emit(Op.OWN_BIT, yes, no, field.offset)
        if where.topic != self.subjects.ref:
            advice = f"Write '{name.text}' for the path's flag, or 'ref.{name.text}' for the reference's."
            self.report.error(name, f"'{name.text}' is a flag, which no word has", advice)
        self.subjects.read_reference(name, field.bits, f"ref.{name.text}", where)
        return self.program.emit(Op.REF_BIT, yes, no, field.offset)

    def _string(self, node: Node, where: Context, yes: int, no: int) -> int:
        words = node.texts() or [node.text]
        if where.topic != "relation":
            return self._has(node, self.set_fact("word", words), where, yes, no)
        for word in words:
            number = self.symbols.relations.setdefault(word, len(self.symbols.relations))
            no = self.program.emit(Op.RELATION, yes, no, number)
        return no

    _word_set = _string

    def _lemma(self, node: Node, where: Context, yes: int, no: int) -> int:
        return self._has(node, self.set_fact("lemma", node.only.texts() or [node.only.text]), where, yes, no)

    def _regex(self, node: Node, where: Context, yes: int, no: int) -> int:
        if node.text not in self._patterns:
            self._patterns[node.text] = len(self.program.patterns)
            self.program.patterns.append(GuardedPattern(node, self.report).is_found_in)
        return self.program.emit(
            Op.MATCHES, yes, no, self._topic(node, where).index, self._patterns[node.text]
        )

    def _tagged(self, node: Node, where: Context, yes: int, no: int) -> int:
        if not self.symbols.check_tag(node.only):
            return no
        return self._has(node, self.symbols.tags[node.only.text], where, yes, no)

    def _can_be(self, node: Node, where: Context, yes: int, no: int) -> int:
        tag, path = node.label, node.find("path")
        if self.symbols.check_tag(tag) and tag.text not in self.symbols.possible_tags:
            self.symbols.possible_tags[tag.text] = self.symbols.new_fact()
        where = where.about(self._word(path, where)) if path else where
        return self._has(node, self.symbols.possible_tags.get(tag.text, 0), where, yes, no)

    def _exists(self, node: Node, where: Context, yes: int, no: int) -> int:
        return self.program.emit(Op.EXISTS, yes, no, self._word(node.only, where).index)

    def _same(self, node: Node, where: Context, yes: int, no: int) -> int:
        return self._compare(Op.SAME, node, where, yes, no)

    def _precedes(self, node: Node, where: Context, yes: int, no: int) -> int:
        return self._compare(Op.PRECEDES, node, where, yes, no)

    def _shares(self, node: Node, where: Context, yes: int, no: int) -> int:
        of_text = {"lemma": Op.SAME_LEMMA, "spelling": Op.SAME_SPELLING}
        if node.name in of_text:
            return self._compare(of_text[node.name], node, where, yes, no)
        if node.name not in self._groups:
            self.report.undefined(node.label, "feature group", [*self._groups, *of_text], "'features'")
        return self._compare(Op.SHARES, node, where, yes, no, self._groups.get(node.name, 0))

    def _listed(self, node: Node, where: Context, yes: int, no: int) -> int:
        item, path = node.children
        *owner, name = path.children
        if name.text not in self.symbols.lists:
            self.report.undefined(name, "list", self.symbols.lists, "'lists { name }'")
            return no
        subject = self.subjects.whole(owner, where) if owner else self._topic(name, where)
        number = self.symbols.lists[name.text]
        return self.program.emit(Op.LISTED, yes, no, self._word(item, where).index, subject.index, number)

    def _contains(self, node: Node, where: Context, yes: int, no: int) -> int:
        if node.only.texts() != ["ref"]:
            advice = "Write 'ref has FUNCTION', or 'seen FUNCTION' for the path."
            self.report.error(node, "only the reference has functions", advice)
        function = self.symbols.function(node.label)
        self.subjects.read_reference(node.only.only, 1 << function, f"ref has {node.name}", where)
        return self.program.emit(Op.REF_BIT, yes, no, function)

    def _seen(self, node: Node, where: Context, yes: int, no: int) -> int:
        function = self.symbols.function(node.label)
        self.subjects.require(where, "path", node)
        where.reads.own_memory |= 1 << function
        return self.program.emit(Op.OWN_BIT, yes, no, function)

    def _length(self, node: Node, where: Context, yes: int, no: int) -> int:
        where.depends_on_length(node, "length")
        bound, yes, no = self._as_greater_than(node, yes, no)
        return self.program.emit(Op.LONGER, yes, no, bound)

    def _distance(self, node: Node, where: Context, yes: int, no: int) -> int:
        bound, farther, nearer = self._as_greater_than(node, yes, no)
        address = self._compare(Op.FARTHER, node, where, farther, nearer, bound)
        # Like every statement about a missing word, a distance to one is false either way.
        for path in node.all("path"):
            address = self.program.emit(Op.EXISTS, address, no, self._word(path, where).index)
        return address

    def _as_greater_than(self, node: Node, yes: int, no: int) -> tuple[int, int, int]:
        comparison, number = node.get("COMPARISON").text, whole_number(node.get("NUMBER"), self.report)
        bound = number if comparison in (">", "<=") else number - 1
        return (bound, yes, no) if comparison.startswith(">") else (bound, no, yes)

    def _compare(self, op: Op, node: Node, where: Context, yes: int, no: int, operand: int = 0) -> int:
        one, other = (self._word(path, where).index for path in node.all("path"))
        return self.program.emit(op, yes, no, one, other, operand)

    def _has(self, node: Node, fact: int, where: Context, yes: int, no: int) -> int:
        return self.program.emit(Op.HAS, yes, no, self._topic(node, where).index, fact)

    def _word(self, path: Node, where: Context) -> Subject:
        return self.subjects.whole(path.children, where)

    def _topic(self, node: Node, where: Context) -> Subject:
        if isinstance(where.topic, Subject):
            where.reads.needs_reference |= where.topic == self.subjects.ref
            return where.topic
        if where.topic:
            self._misplaced(node, where.topic, NO)
        else:
            advice = "Name the word, as in 'head.FEATURE' or 'ref is \"word\"'."
            self.report.error(node, "this does not say which word it is about", advice)
        return self.subjects.ref

    def _misplaced(self, node: Node, topic: str, no: int) -> int:
        wanted = 'a "string"' if topic == "relation" else "a name"
        self.report.error(node, f"this cannot follow '{topic} is'", f"Give {wanted}, or several with 'or'.")
        return no

    def set_fact(self, kind: str, words: list[str]) -> int:
        key = (kind, frozenset(word.lower() for word in words))
        if key not in self.symbols.word_sets:
            self.symbols.word_sets[key] = self.symbols.new_fact()
        return self.symbols.word_sets[key]


def whole_number(node: Node, report: Report) -> int:
    if "." in node.text:
        report.error(node, f"{node.text} is not a whole number", "Round it.")
    return int(node.text.partition(".")[0])
