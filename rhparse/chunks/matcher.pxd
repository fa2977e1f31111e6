cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport ParsePath
from rhparse.core.tables cimport PatternRule

cdef int FORK, HEAD, NO_FUNCTION


@cython.final
cdef class Matcher:
    cdef Machine machine
    cdef int stamp, head
    cdef Py_ssize_t capacity
    cdef int[::1] visited, choices, functions

    cdef void reserve(self, Py_ssize_t capacity)
    @cython.locals(item=ParsePath, step=int, index=int, pending=int)
    cpdef int match(self, PatternRule rule, list items, int start) except -2
    @cython.locals(head=ParsePath, first=ParsePath, last=ParsePath, index=int)
    cdef bint accepts(self, PatternRule rule, list items, int start, int end) except -1
