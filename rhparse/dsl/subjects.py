"""Resolves the dotted names with which a condition picks out a word, and records what it reads."""

from attrs import Factory, define, evolve, frozen

from rhparse.core.program import Program, Root
from rhparse.dsl.symbols import ROOTS, Symbols
from rhparse.dsl.syntax import Node, Report


@define
class Reads:
    """What a condition looks at. Block types are checked, and paths merged, by this."""

    own_memory: int = 0
    ref_memory: int = 0
    needs_reference: bool = False
    # Each fact that depends on the reference's length, as (where, what).
    length_dependent: list[tuple[Node, str]] = Factory(list)


@frozen
class Subject:
    index: int
    root: Root


@frozen
class Context:
    """Where a condition stands, and so what it may read."""

    description: str
    # Any of: sentence, landmarks, head, path, chunk, locator, relation.
    sees: frozenset[str]
    reads: Reads = Factory(Reads)
    # What a bare feature or string is said of: a word, or one of parent, category, function, relation.
    topic: Subject | str | None = None
    # Whether `next` and `previous` start from the topic, rather than from the reference's edges.
    relative: bool = False
    # The uses of named conditions that led here, outermost first.
    through: tuple[Node, ...] = ()

    def about(self, topic: Subject | str) -> "Context":
        return evolve(self, topic=topic, relative=True)

    def fresh(self) -> "Context":
        return evolve(self, reads=Reads())

    def depends_on_length(self, name: Node, what: str) -> None:
        self.reads.needs_reference = True
        self.reads.length_dependent.append((self.through[0] if self.through else name, what))


def context(description: str, *sees: str) -> Context:
    return Context(description, frozenset(sees))


class Subjects:
    def __init__(self, symbols: Symbols, program: Program, report: Report) -> None:
        self._symbols = symbols
        self._program = program
        self._report = report
        self._known: dict[tuple[Root, int, int], Subject] = {}
        # The machine counts on this being subject 0.
        self.ref = self.make(Root.REF)

    def make(self, root: Root, a: int = 0, b: int = 0) -> Subject:
        if (root, a, b) not in self._known:
            self._known[root, a, b] = Subject(len(self._program.subjects), root)
            self._program.subjects.extend((root, a, b))
        return self._known[root, a, b]

    def require(self, where: Context, ability: str, name: Node) -> None:
        if ability not in where.sees:
            self._report.error(
                where.through[0] if where.through else name,
                f"'{name.text or name.kind}' is not known in {where.description}",
                "Remove it, or move the condition to a later stage; see Conditions in the DSL reference.",
            )

    def whole(self, names: list[Node], where: Context) -> Subject:
        """The word that all of a dotted name picks out."""
        subject, rest = self.split(names, where)
        if rest or subject is None:
            known = [*ROOTS, *self._symbols.landmarks, *self._symbols.fields]
            self._report.undefined((rest or names)[0], "word", known, "'nearest' or 'register'")
        return subject or self.ref

    def split(self, names: list[Node], where: Context) -> tuple[Subject | None, list[Node]]:
        """The word that a dotted name begins with, if it does, and the names that are left."""
        subject = self._start(names[0], where)
        if subject is None:
            return None, names
        for used, name in enumerate(names[1:], 1):
            following = self._step(subject, name, where)
            if following is None:
                return subject, names[used:]
            subject = following
        return subject, []

    def _start(self, name: Node, where: Context) -> Subject | None:
        field = self._symbols.fields.get(name.text)
        if name.text == "ref":
            where.reads.needs_reference = True
            return self.ref
        if name.text == "nothing":
            return self.make(Root.NOTHING)
        if name.text in ("head", "content"):
            self.require(where, "head", name)
            return self.make(Root.HEAD if name.text == "head" else Root.CONTENT)
        if field and field.is_register:
            self.require(where, "path", name)
            where.reads.own_memory |= field.bits
            return self.make(Root.REGISTER, field.offset)
        if name.text in ("first", "last"):
            return self._edge(name.text == "first", name, where)
        if name.text not in ("previous", "next") and name.text not in self._symbols.landmarks:
            return None
        if where.relative and isinstance(where.topic, Subject):
            return self._step(where.topic, name, where)
        landmark = self._symbols.landmarks.get(name.text)
        leftward = bool(landmark[1].find("left")) if landmark else name.text == "previous"
        return self._step(self._edge(leftward, name, where), name, where)

    def _edge(self, left: bool, name: Node, where: Context) -> Subject:
        if not left:
            where.depends_on_length(name, name.text)
        return self.make(Root.FIRST if left else Root.LAST)

    def _step(self, subject: Subject, name: Node, where: Context) -> Subject | None:
        if name.text in ("previous", "next"):
            self.require(where, "sentence", name)
            return self.make(Root.NEIGHBOUR, subject.index, 1 if name.text == "next" else -1)
        if name.text in self._symbols.landmarks:
            number, declaration = self._symbols.landmarks[name.text]
            self.require(where, "locator" if declaration.find("heads") else "landmarks", name)
            return self.make(Root.LANDMARK, subject.index, number)
        if subject != self.ref:
            return None
        if name.text == "content":
            return self.make(Root.REF_CONTENT)
        field = self._symbols.fields.get(name.text)
        if field and field.is_register:
            self.read_reference(name, field.bits, f"ref.{name.text}", where)
            return self.make(Root.REF_REGISTER, field.offset)
        return None

    def read_reference(self, name: Node, bits: int, what: str, where: Context) -> None:
        self.require(where, "chunk", name)
        where.reads.ref_memory |= bits
        where.depends_on_length(name, what)
