cimport cython

from rhparse.core.tables cimport Arc, State

cdef int FAILS, HOLDS, UNTRIED, NO


@cython.final
cdef class Outlook:
    cdef bytes viable
    cdef str strategy
    cdef bytearray goes_on
    cdef list arcs_by_state

    @cython.locals(arcs=list, arc=Arc)
    cdef list arcs(self, State state)
    cdef bint is_dead_end(self, State state) except -1


@cython.final
cdef class Outlooks:
    cdef readonly list states, entries, first_chunks
    cdef readonly int root
    cdef readonly str strategy
    cdef dict known

    @cython.locals(outlook=Outlook)
    cdef Outlook before(self, present)
