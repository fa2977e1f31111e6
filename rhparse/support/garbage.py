"""Keeps Python's cycle collector out of the way of long runs."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


@contextmanager
def rare_collections() -> Iterator[None]:
    """Parsing makes many objects and no cycles. By default a tenth of its time goes on looking for some."""
    thresholds = gc.get_threshold()
    if not 0 < thresholds[0] < ALLOCATIONS_BETWEEN_COLLECTIONS:
        # It is off, or an outer call or another thread has raised the threshold and will put it back.
        yield
        return
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
