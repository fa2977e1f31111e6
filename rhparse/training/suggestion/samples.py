"""A sentence to learn from, and how a parse of it is scored."""

from attrs import frozen

from rhparse.inputs.segment import Segment
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Dependency

# What a right head with a wrong relation is worth. It lets one rule move a word and a later one label it.
HEAD_CREDIT = 0.3
# Rules are chosen for what they gain on these very sentences, so on others their losses weigh more.
LOSS_WEIGHT = 1.5
# A sentence of the guard corpus has no gold. Its parse is presumed right, and counts for this much.
GUARD_WEIGHT = 0.05


@frozen(eq=False)
class Sample:
    segment: Segment
    # One for each word, without subtypes.
    gold: list[Dependency] | None

    @property
    def weight(self) -> float:
        return GUARD_WEIGHT if self.gold is None else 1

    def wanted(self, parse: Analysis) -> list[Dependency]:
        if self.gold is not None:
            return self.gold
        pairs = enumerate(zip(parse.columns.relations, parse.columns.heads, strict=True), 1)
        return [Dependency(base(relation), head, word) for word, (relation, head) in pairs]

    def gain(self, before: Analysis, after: Analysis) -> float:
        wanted = self.wanted(before)
        return self.weight * (_credit(wanted, after) - _credit(wanted, before))

    def correct(self, parse: Analysis) -> int:
        return sum(map(parse.meets, self.gold or ()))


def _credit(wanted: list[Dependency], parse: Analysis) -> float:
    return sum(
        (1 if each.relation == base(relation) else HEAD_CREDIT)
        for each, head, relation in zip(wanted, parse.columns.heads, parse.columns.relations, strict=True)
        if each.head == head
    )


def base(relation: str) -> str:
    """Without its subtype."""
    return relation.partition(":")[0]
