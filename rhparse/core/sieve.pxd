cimport cython

from rhparse.core.kinds cimport WordKind, masked
from rhparse.core.openings cimport Openings
from rhparse.core.tables cimport Layer, PatternRule

cdef int ACCEPT, FORK, NO_FUNCTION, NO, YES, HAS, CATEGORY, MAX_GUESSES


@cython.final
cdef class Sieve:
    cdef object program
    cdef list items, layers
    cdef dict known, by_category
    cdef Openings end

    @cython.locals(layer=Layer, rule=PatternRule, index=object, step=int, rule_set=int, shift=object, width=object)
    cdef void read(self, list layers)
    cdef tuple for_category(self, int category)
    @cython.locals(openings=Openings)
    cdef Openings of(self, WordKind kind, int category)
    @cython.locals(code=cython.int[::1], items=cython.longlong[::1], index=Py_ssize_t, openings=Openings)
    cdef Openings work_out(self, bytes facts, int category)


@cython.locals(holds=bint, fact=int)
cdef bint may_hold(int[::1] code, int address, bytes facts, int category, int guesses) except -1
@cython.locals(step=int)
cdef list items_from(PatternRule rule, list starts)
