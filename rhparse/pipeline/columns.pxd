cimport cython


@cython.final
cdef class Columns:
    cdef public list readings, heads, relations
    cdef public dict set_by

    cpdef Columns copy(self)
