"""Which shallow rules a word or a chunk could begin, and which it could go on with."""

import cython

# The rules of all layers are laid over this many sets of bits. openings.pxd repeats the number.
RULE_SETS = 6


@cython.no_gc
@cython.cclass
class Openings:
    """Sets of rules, as `Layer` numbers them. They may hold rules that then fail, but never lack one."""

    def __init__(self) -> None:
        self.first = [0, 0, 0, 0, 0, 0]
        self.second = [0, 0, 0, 0, 0, 0]
