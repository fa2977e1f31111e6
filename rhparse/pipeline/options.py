"""How a pipeline parses."""

from attrs import frozen

from rhparse.overlay.pruning import MODES
from rhparse.support.defaults import DEFAULT_MAX_STEPS, DEFAULT_PRUNE, DEFAULT_ROBUST
from rhparse.support.errors import RhparseError

MAX_STEPS, MAX_PARSES = 10**15, 10**6


@frozen
class Options:
    tagger: str = "builtin"
    prune: str = DEFAULT_PRUNE
    robust: str = DEFAULT_ROBUST
    preferences: bool = True
    max_steps: int = DEFAULT_MAX_STEPS
    n: int = 1
    # Output networks take much memory, so a sentence keeps them only on request.
    keep_networks: bool = False
    # False where the rivals are only for a command's own use, and their absence is worth no warning.
    n_was_asked_for: bool = True
    # Off only to show that the cache of output networks changes no result.
    caching: bool = True

    def __attrs_post_init__(self) -> None:
        if self.prune not in MODES:
            raise RhparseError(f"unknown prune mode '{self.prune}'. Use one of: {', '.join(MODES)}.")
        if not (1 <= self.max_steps <= MAX_STEPS and 1 <= self.n <= MAX_PARSES):
            raise RhparseError("the step budget and the number of parses must be from 1 to 10^15 and 10^6")
