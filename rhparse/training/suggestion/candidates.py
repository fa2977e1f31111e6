"""A proposed rule."""

import re

from attrs import Factory, define


@define
class Candidate:
    # The project folder in which it belongs.
    folder: str
    name: str
    # An entry or a mapping is its body alone.
    # A test or a tag rule has a block or a layer, and a keyword before its name.
    body: list[str]
    container: str = ""
    keyword: str = ""
    # How many wrong decisions it bears on, and its estimated net gain in dependencies.
    support: int = 0
    promise: float = 0.0
    # The lemma or word, in lower case, without which it cannot apply. A general rule has none.
    trigger: str | None = None
    # The training sentences in which it is known to apply.
    sentences: set[int] = Factory(set)

    @property
    def text(self) -> str:
        if not self.container:
            return "\n".join(self.body)
        lines = "".join(f"    {line}\n" for line in self.body)
        return f"{self.container} {{\n  {self.keyword} {self.name} {{\n{lines}  }}\n}}"


def as_name(*parts: str) -> str:
    words = re.findall(r"[^\W_]+", " ".join(parts).lower())
    return "_".join(word for word in words if word not in ("is", "lemma", "ref"))
