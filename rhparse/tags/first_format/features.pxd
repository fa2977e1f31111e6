cimport cython
from rhparse.lexicon.lexicon cimport Lexicon, WordType

cdef unsigned long long FNV_START, FNV_PRIME, LOW_32_BITS
cdef Py_ssize_t WIDTH, STYLE, WORD, FIRST_CELL, LONGEST_END, LONGEST_START
cdef int NO_CAPITALS, FEW_CAPITALS, MANY_CAPITALS, ALL_CAPITALS

@cython.final
cdef class Sheets:
    cdef Lexicon lexicon
    cdef dict parts, sure_words

    @cython.locals(
        word=WordType, initial=Py_UCS4, capitalised=int, lower_case=int, cells=cython.int[::1], style=int,
        position=Py_ssize_t,
    )
    cpdef of(self, list words)
    @cython.locals(lower=str, tags=list, frequencies=list, highest=long, size=Py_ssize_t, length=Py_ssize_t)
    cdef describe(self, WordType word)

@cython.locals(char=Py_UCS4, kind=long, previous=long, run=int, shape=list)
cdef str _shape(str text, int longest_run)
@cython.locals(value=cython.ulonglong, index=Py_ssize_t)
cdef long _hash(str text, Py_ssize_t start, Py_ssize_t end) except -1
