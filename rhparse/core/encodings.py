"""How the inner loops pack words, memory and marks into small integers.

Compiled modules import these names and declare them in their .pxd files, which makes them C variables.
"""

# A word id is a token's position shifted left by this, plus the number of one of its readings.
READING_BITS = 2
READINGS_PER_TOKEN = 1 << READING_BITS
NO_WORD = -1
# The longest stretch whose word ids fit in a register.
MAX_TOKENS = 1000

# A path's memory. The sign bit of each 64-bit word stays clear. paths.pxd and tables.pxd repeat the size.
MEMORY_WORDS = 6
WORD_BITS = 63
SET_RANGE = 1 << WORD_BITS
# A register holds a word id plus one, so that 0 is no word.
REGISTER_BITS = 12
REGISTER_MASK = (1 << REGISTER_BITS) - 1

# The only functions that the engine knows. The robust stage gives the second.
HEAD = 0
FRAGMENT = 1
NO_FUNCTION = -1
UNKNOWN_CATEGORY = -1

# How the robust stage made an arc that the grammar does not license. Ending early is added to the others.
ROBUST_ARC, FAILED_CONDITION, NO_ARC, EARLY_END = 1, 2, 3, 4

# The number of a set's lowest member is LOWEST_BIT[(members & -members) % 67], since each power of two leaves
# a remainder of its own. The 67 is written out wherever it is used, so that C can do without dividing.
_BY_REMAINDER = {(1 << bit) % 67: bit for bit in range(WORD_BITS)}
LOWEST_BIT = bytes(_BY_REMAINDER.get(remainder, 0) for remainder in range(67))

# What is known of a question whose answer is kept.
UNTRIED, FAILS, HOLDS = 0, 1, 2

# In a pattern's steps: the step that accepts, and the number from which a fork's preferred step is taken.
ACCEPT = -1
FORK = -3


def position_of(word: int) -> int:
    return word >> READING_BITS


def best_word(position: int) -> int:
    """The id of a token's best reading."""
    return position << READING_BITS
