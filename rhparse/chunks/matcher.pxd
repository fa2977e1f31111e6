cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport ParsePath
from rhparse.core.tables cimport PatternRule

cdef int FORK, HEAD, NO_FUNCTION


@cython.final
cdef class Scratch:
    cdef long long stamp
    cdef Py_ssize_t capacity
    cdef long long[::1] visited
    cdef int[::1] choices, functions

    cdef void reserve(self, Py_ssize_t capacity)

@cython.final
cdef class Matcher:
    cdef Machine machine
    cdef Scratch scratch
    cdef int head

    @cython.locals(item=ParsePath, scratch=Scratch, step=int, index=int, pending=int)
    cpdef int match(self, PatternRule rule, list items, int start) except -2
    @cython.locals(head=ParsePath, first=ParsePath, last=ParsePath, index=int)
    cdef bint accepts(self, PatternRule rule, list items, int start, int end) except -1
