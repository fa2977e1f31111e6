"""Which shallow rules a word or a chunk could begin, and which it could go on with."""

from array import array


class Openings:
    """For each layer, sets of `PatternRule.bit`. They may hold rules that then fail, but never lack one."""

    def __init__(self, sieve: object, first: "array[int]", second: "array[int]") -> None:
        self.sieve = sieve
        self.first = first
        self.second = second
