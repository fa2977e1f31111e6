"""The syntax tree of a rule file, and the list of problems found in it."""

from collections.abc import Iterable

from attrs import Factory, define, frozen

from rhparse.support.errors import GrammarError, Place, Problem, suggestion


@frozen
class Source:
    name: str
    lines: list[str]

    @classmethod
    def of(cls, name: str, text: str) -> "Source":
        return cls(name, text.replace("\r\n", "\n").replace("\r", "\n").split("\n"))

    def place(self, line: int, column: int) -> Place:
        return Place(self.name, line, column, self.lines[line - 1] if 0 < line <= len(self.lines) else "")


@define(eq=False)
class Node:
    """A rule of rules.lark with its children, or a terminal with its text."""

    kind: str
    text: str
    children: list["Node"]
    source: Source
    line: int
    column: int
    end_line: int = 0

    @property
    def place(self) -> Place:
        return self.source.place(self.line, self.column)

    @property
    def label(self) -> "Node":
        """The name that this declaration declares."""
        first = self.children[0]
        return first if first.kind == "NAME" else self.get("NAME", "STRING")

    @property
    def name(self) -> str:
        return self.label.text

    @property
    def only(self) -> "Node":
        return self.children[0]

    def all(self, *kinds: str) -> list["Node"]:
        return [child for child in self.children if child.kind in kinds]

    def find(self, *kinds: str) -> "Node | None":
        for child in self.children:
            if child.kind in kinds:
                return child
        return None

    def get(self, *kinds: str) -> "Node":
        """A child that the syntax guarantees."""
        return self.all(*kinds)[0]

    def texts(self) -> list[str]:
        return [child.text for child in self.children]


@define
class Report:
    """Gathers problems, so that one run shows them all."""

    problems: list[Problem] = Factory(list)

    def error(self, node: Node, message: str, advice: str) -> None:
        self._add(Problem(node.place, message, advice))

    def warn(self, node: Node, message: str, advice: str) -> None:
        self._add(Problem(node.place, message, advice, "warning"))

    def undefined(self, node: Node, what: str, known: Iterable[str], declaration: str) -> None:
        advice = suggestion(node.text, known, f"A new one is declared with {declaration}.")
        self.error(node, f"undefined {what} '{node.text}'", advice)

    def raise_errors(self) -> None:
        if any(problem.severity == "error" for problem in self.problems):
            raise GrammarError(self.problems)

    def _add(self, problem: Problem) -> None:
        # A named condition or a shared arc is compiled wherever it is used, but reported once.
        if problem not in self.problems:
            self.problems.append(problem)
