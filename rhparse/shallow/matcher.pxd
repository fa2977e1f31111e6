cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport Path
from rhparse.core.tables cimport Rule

@cython.final
cdef class Matcher:
    cdef Machine machine
    cdef int stamp, head
    cdef Py_ssize_t capacity
    cdef int[::1] visited, choices, functions

    cdef void reserve(self, Py_ssize_t capacity)
    @cython.locals(item=Path, step=int, index=int, pending=int)
    cpdef int match(self, Rule rule, list items, int start) except -2
    @cython.locals(head=Path, first=Path, last=Path, index=int)
    cdef bint accepts(self, Rule rule, list items, int start, int end) except -1
