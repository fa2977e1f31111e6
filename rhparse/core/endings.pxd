cimport cython


@cython.final
cdef class Ending:
    cdef readonly str suffix, replacement
    cdef readonly bint for_unknown_words

    cpdef str stem(self, str word)
