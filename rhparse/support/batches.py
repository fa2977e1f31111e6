"""Groups the items of a stream by their weight."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")


def in_batches(items: Iterable[Item], weigh: Callable[[Item], float], full: float) -> Iterator[list[Item]]:
    """If the stream fails, the items before the failure come out first."""
    batch: list[Item] = []
    weight = 0.0
    try:
        for item in items:
            batch.append(item)
            weight += weigh(item)
            if weight >= full:
                yield batch
                batch, weight = [], 0.0
    except Exception:
        if batch:
            yield batch
        raise
    if batch:
        yield batch
