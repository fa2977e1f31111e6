cimport cython


@cython.final
@cython.no_gc
cdef class Openings:
    cdef object sieve
    cdef long long[::1] first, second
