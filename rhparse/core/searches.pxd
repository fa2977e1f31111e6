cimport cython

cdef dict _LABEL_BITS

cpdef int bit_of(str label) except -1


@cython.final
cdef class Relations:
    cdef readonly frozenset labels
    cdef readonly tuple prefixes
    cdef readonly long long bits

    cpdef bint accepts(self, str relation) except -1

@cython.final
cdef class End:
    cdef readonly int slot
    cdef readonly bint is_new, is_named

@cython.final
cdef class Step:
    cdef readonly int need
    cdef readonly Relations relations
    cdef readonly bint is_enhanced
    cdef readonly End head, dependent
    cdef public int filter, check

@cython.final
cdef class Search:
    cdef readonly str title
    cdef readonly list names, steps, predicates, needs
    cdef readonly int slot_count
    cdef object program
    cdef int[::1] code, subjects, groups
