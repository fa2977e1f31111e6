cimport cython

cdef int NO_LINE


@cython.final
cdef class LineIndex:
    cdef str text
    cdef Py_ssize_t mask
    cdef int[::1] starts

    @cython.locals(start=Py_ssize_t, end=Py_ssize_t)
    cdef void fill(self)
    cdef Py_ssize_t end_of_key(self, Py_ssize_t start) except -1
    @cython.locals(slot=Py_ssize_t, start=Py_ssize_t)
    cdef Py_ssize_t slot_of(self, str key) except -1
    @cython.locals(start=Py_ssize_t)
    cpdef str get(self, str key)
