cimport cython

from rhparse.core.openings cimport Openings
from rhparse.core.scene cimport Reading
from rhparse.core.tables cimport Layer, PatternRule

cdef int ACCEPT, FORK, NO_FUNCTION, NO, YES, HAS, CATEGORY, MAX_GUESSES


@cython.final
cdef class Sieve:
    cdef object program
    cdef int layer_count
    cdef list lone, items
    cdef dict known, by_category

    @cython.locals(layer=Layer, rule=PatternRule, index=object, step=int)
    cdef void read(self, list layers)
    @cython.locals(step=int)
    cdef void add_items(self, PatternRule rule, list steps, int place)
    @cython.locals(at=int, fact=object)
    cdef tuple for_category(self, int category)
    @cython.locals(openings=Openings)
    cdef Openings of(self, Reading reading, int category)
    @cython.locals(code=cython.int[::1], items=cython.longlong[::1], index=Py_ssize_t, masks=cython.longlong[::1])
    cdef Openings work_out(self, bytes facts, int category)


@cython.locals(holds=bint, fact=int)
cdef bint may_hold(int[::1] code, int address, bytes facts, int category, int guesses) except -1
@cython.locals(step=int)
cdef list items_from(PatternRule rule, list starts)
