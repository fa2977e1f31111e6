"""Keeps Python's cycle collector out of the way of long runs."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


@contextmanager
def rare_collections() -> Iterator[None]:
    """Parsing makes many objects and no cycles. By default a tenth of its time goes on looking for some."""
    thresholds = gc.get_threshold()
    gc.set_threshold(max(thresholds[0], ALLOCATIONS_BETWEEN_COLLECTIONS) if thresholds[0] else 0)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
