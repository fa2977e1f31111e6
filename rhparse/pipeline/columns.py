"""A sentence's dependencies as lists."""

from rhparse.core.scene import Reading


class Columns:
    """One entry for each word. Heads count from 1."""

    def __init__(
        self,
        readings: list[Reading],
        heads: list[int],
        relations: list[str],
        set_by: dict[int, str] | None = None,
    ) -> None:
        self.readings = readings
        self.heads = heads
        self.relations = relations
        # By position from 0: the name of the revision that gave a word its head or relation.
        self.set_by = set_by or {}

    def copy(self) -> "Columns":
        return Columns(self.readings, self.heads[:], self.relations[:], dict(self.set_by))
