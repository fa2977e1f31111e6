"""The examples that stand beside rules and in suites."""

import re
from collections.abc import Callable

from attrs import evolve, frozen

from rhparse.dsl.syntax import Node

# What a claim calls a whole sentence.
SENTENCE = "sentence"


@frozen
class Claim:
    """That a parse has, or lacks, a dependency `label(head, dependent)` or a phrase `label["text"]`."""

    node: Node
    wanted: bool
    label: str
    arguments: tuple[str, ...]

    def reworded(self, change: Callable[[str], str]) -> "Claim":
        return evolve(self, arguments=tuple(map(change, self.arguments)))

    def __str__(self) -> str:
        """In a form that reads back the same."""
        if len(self.arguments) == 1:
            return f"{self.label}[{quoted(self.arguments[0])}]"
        return f"{self.label}({', '.join(map(as_word, self.arguments))})"


@frozen
class Example:
    node: Node
    owner: str
    text: str
    claims: list[Claim]
    # The input mode by which the text is read.
    mode: str
    needs_full_parse: bool
    is_known_failure: bool
    # The robust strategy that must give the tree, in place of a full parse.
    strategy: str
    # The named pattern that must match it.
    pattern: str = ""


def read_examples(owner: Node) -> list[Example]:
    return [read_example(node, owner) for node in owner.all("example")]


def read_example(node: Node, owner: Node) -> Example:
    claims = [
        Claim(claim, group.kind == "has", claim.only.text, tuple(claim.texts()[1:]))
        for group in node.all("has", "lacks")
        for claim in group.children
    ]
    # A recorded sentence is one sentence, whatever its status.
    is_recorded = owner.kind in ("case", "pin")
    mode = "tokens" if node.find("tokenised") else "lines" if is_recorded else "text"
    # An example that shows only what is absent may be of something that the grammar rejects.
    shows_a_parse = any(claim.wanted and claim.label != SENTENCE for claim in claims)
    needs_full_parse = not claims or (shows_a_parse and not is_recorded)
    strategy = node.get("robust").name if node.find("robust") else ""
    is_known = bool(owner.find("known"))
    pattern = owner.name if owner.kind == "named_pattern" else ""
    return Example(
        node,
        owner.name,
        node.name,
        claims,
        mode,
        needs_full_parse and not strategy,
        is_known,
        strategy,
        pattern,
    )


def quoted(text: str) -> str:
    """Any text as a string of the rule language."""
    return '"' + " ".join(text.split()).replace("\\", "\\\\").replace('"', '\\"') + '"'


def as_word(text: str) -> str:
    """A word as an argument of a dependency, quoted only if it must be."""
    return quoted(text) if re.search(r'[\s(),"#]', text) else text
