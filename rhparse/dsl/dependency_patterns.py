"""Compiles a dependency pattern: orders its links, and asks each condition as soon as its words are known."""

from collections.abc import Iterator

from attrs import frozen

from rhparse.core.program import NO
from rhparse.core.searches import ROOT_SLOT, End, Need, Relations, Search, Step
from rhparse.dsl.pattern_conditions import SEES_OUTPUT, PatternConditions, Vocabulary
from rhparse.dsl.subjects import Context, context
from rhparse.dsl.syntax import Node, Report

# In place of a relation or a name: any. In place of a head: that of the root.
ANY, ROOT = "_", "ROOT"
MAX_LINKS = 50
UNIVERSAL_RELATIONS = frozenset(
    """acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det discourse dislocated
    expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl orphan parataxis punct ref reparandum
    root vocative xcomp""".split()  # noqa: SIM905
)


@frozen(eq=False)
class _Link:
    node: Node
    need: Need
    labels: list[str]
    # A word that stands alone has no head.
    head: Node | None
    dependent: Node

    @property
    def words(self) -> list[Node]:
        return [self.head, self.dependent] if self.head else [self.dependent]

    @property
    def names(self) -> list[str]:
        return [word.name for word in self.words if word.name not in (ANY, ROOT)]


def in_search() -> Context:
    return context("a pattern", "sentence", SEES_OUTPUT)


def in_revision() -> Context:
    return context("a revision", "sentence")


class PatternCompiler:
    """Serves one pattern."""

    def __init__(self, vocabulary: Vocabulary, where: Context, report: Report) -> None:
        self._patterns = vocabulary.patterns
        self._where = where
        self._report = report
        self._conditions = PatternConditions(vocabulary, report)
        self._subjects = self._conditions.subjects
        self._links: list[_Link] = []
        self._clauses: list[Node] = []
        self._slots: dict[str, int] = {}
        self._slot_count = 0

    def compile(self, search: Node, title: str) -> Search:
        self._gather(search, ())
        names = list(
            dict.fromkeys(name for link in self._of(Need.REQUIRED, Need.OPTIONAL) for name in link.names)
        )
        if not any(link.names for link in self._of(Need.REQUIRED)):
            self._report.error(search, "the pattern requires no named word", "Name one, as in obj(v, _).")
        self._slots = {name: slot for slot, name in enumerate(names, ROOT_SLOT + 1)}
        self._subjects.slots = self._slots
        self._slot_count = ROOT_SLOT + 1 + len(names)
        steps, filled_after = [], []
        filled = {ROOT_SLOT}
        for link in self._in_order():
            steps.append(self._step(link, filled))
            filled_after.append(set(filled))
        for clause in reversed(self._clauses if steps else []):
            # It is compiled once to learn which words it is about.
            self._subjects.used = set()
            self._conditions.compile(clause, self._where)
            step = next(
                step for step, known in zip(steps, filled_after, strict=True) if self._subjects.used <= known
            )
            step.check = self._conditions.compile(clause, self._where, step.check, NO)
        return Search(title, names, self._slot_count, steps, self._conditions.program)

    def _of(self, *needs: Need) -> list[_Link]:
        return [link for link in self._links if link.need in needs]

    def _gather(self, search: Node, within: tuple[str, ...]) -> None:
        """Collect the links and the clauses, with those of the named patterns that are mentioned."""
        for node in search.all("link", "placeholder"):
            is_bare = node.kind == "placeholder" and not node.find("filter")
            if len(self._links) >= MAX_LINKS or len(within) >= MAX_LINKS:
                self._report.error(node, f"the pattern has more than {MAX_LINKS} links", "Remove some.")
                self._report.raise_errors()
            elif is_bare and node.name in within:
                self._report.error(node, f"pattern '{node.name}' contains itself", "Break the cycle.")
                self._report.raise_errors()
            elif is_bare and node.name in self._patterns:
                self._gather(self._patterns[node.name].get("search"), (*within, node.name))
            elif is_bare and not search.find("when"):
                self._report.undefined(node.label, "pattern", self._patterns, "'pattern NAME { match ... }'")
                self._report.raise_errors()
            else:
                self._links.append(self._link(node))
        if when := search.find("when"):
            self._clauses += when.only.children if when.only.kind == "all_of" else [when.only]

    def _link(self, node: Node) -> _Link:
        if node.kind == "placeholder":
            link = _Link(node, Need.REQUIRED, [], None, node)
        else:
            need = (
                Need.ABSENT
                if node.find("absent")
                else Need.OPTIONAL
                if node.find("optional")
                else Need.REQUIRED
            )
            labels = list(map(self._conditions.relation, node.get("labels").children))
            head, dependent = node.all("placeholder")
            link = _Link(node, need, [] if ANY in labels else labels, head, dependent)
            if labels == ["root"] and head.name not in (ANY, ROOT):
                self._report.error(
                    head, "no word is the head of the root", f"Write root(ROOT, {dependent.name})."
                )
            if head.name == dependent.name != ANY:
                self._report.error(dependent, "no word depends on itself", "Use two names.")
        if link.dependent.name == ROOT:
            self._report.error(
                link.dependent, "ROOT depends on nothing", "The head comes first: root(ROOT, v)."
            )
        if (enhanced := node.find("enhanced_link")) and SEES_OUTPUT not in self._where.sees:
            message = f"enhanced relations are not known in {self._where.description}"
            self._report.error(enhanced, message, "They are read off the revised tree. Match the basic ones.")
        return link

    def _in_order(self) -> Iterator[_Link]:
        """Required links first, each next to what is known if it can be. The others stay as written."""
        waiting, known = self._of(Need.REQUIRED), set[str]()
        while waiting:
            link = min(
                waiting,
                key=lambda link: (
                    not known.issuperset(link.names),
                    known.isdisjoint(link.names),
                    not link.labels,
                ),
            )
            waiting.remove(link)
            known.update(link.names)
            yield link
        for link in self._of(Need.OPTIONAL):
            if known.issuperset(link.names):
                self._report.error(
                    link.node, "this optional link names no new word", "Name one, or remove it."
                )
            known.update(link.names)
            yield link
        yield from self._of(Need.ABSENT)

    def _step(self, link: _Link, filled: set[int]) -> Step:
        # A name that only an absent link has means something only there.
        slots = self._slots | {name: self._new_slot() for name in link.names if name not in self._slots}
        head, dependent = (self._end(word, slots, filled) for word in (link.head, link.dependent))
        step = Step(link.need, Relations(link.labels), bool(link.node.find("enhanced_link")), head, dependent)
        known = filled | {head.slot, dependent.slot}
        self._subjects.slots = slots
        for word, end in ((link.head, head), (link.dependent, dependent)):
            if word and (written := word.find("filter")):
                self._subjects.used = set()
                about = self._where.about(self._subjects.named(end.slot))
                step.filter = self._conditions.compile(written.only, about, step.filter, NO)
                if link.need == Need.REQUIRED and not self._subjects.used <= {head.slot, dependent.slot}:
                    advice = "Move the condition to an 'if' at the end of the pattern."
                    self._report.error(written, "these brackets see only the words of their link", advice)
                elif not self._subjects.used <= known:
                    self._report.error(
                        written, "this is about a word of a later link", "Put that link first."
                    )
        self._subjects.slots = self._slots
        filled.update(slots[name] for name in link.names if name in self._slots)
        return step

    def _end(self, word: Node | None, slots: dict[str, int], filled: set[int]) -> End:
        if word is None or word.name == ANY:
            return End(self._new_slot(), True, False)
        if word.name == ROOT:
            return End(ROOT_SLOT, False, False)
        return End(slots[word.name], slots[word.name] not in filled, True)

    def _new_slot(self) -> int:
        self._slot_count += 1
        return self._slot_count - 1
