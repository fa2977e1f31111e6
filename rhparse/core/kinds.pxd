cimport cython

cdef int UNKNOWN_CATEGORY


@cython.final
cdef class WordKind:
    cdef int category
    cdef bytearray landmarks
    cdef list openings
    cdef dict labels
    cdef bytes facts

@cython.locals(kept=bytearray, index=Py_ssize_t)
cpdef bytes masked(bytes facts, bytes mask)
