cimport cython


@cython.final
cdef class Openings:
    cdef long long first[6]
    cdef long long second[6]
