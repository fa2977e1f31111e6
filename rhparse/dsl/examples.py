"""The examples that stand beside rules and in suites."""

from attrs import frozen

from rhparse.dsl.syntax import Node


@frozen
class Claim:
    """That a parse has, or lacks, a dependency `label(head, dependent)` or a phrase `label["text"]`."""

    node: Node
    wanted: bool
    label: str
    arguments: tuple[str, ...]

    def __str__(self) -> str:
        if len(self.arguments) == 2:
            return f"{self.label}({', '.join(self.arguments)})"
        return f'{self.label}["{self.arguments[0]}"]'


@frozen
class Example:
    node: Node
    owner: str
    text: str
    claims: list[Claim]


def read_examples(owner: Node) -> list[Example]:
    return [
        Example(
            node,
            owner.name,
            node.name,
            [
                Claim(claim, group.kind == "has", claim.only.text, tuple(claim.texts()[1:]))
                for group in node.all("has", "lacks")
                for claim in group.children
            ],
        )
        for node in owner.all("example")
    ]
