cimport cython
from rhparse.lexicon.lexicon cimport Lexicon, WordType

cdef unsigned long long FNV_START, FNV_PRIME, LOW_32_BITS
cdef Py_ssize_t WIDTH, STYLE, ENDING, SPACING, WORD, BRIEF, FIRST_CELL, LONGEST_END, LONGEST_START
cdef int NO_CAPITALS, FEW_CAPITALS, MANY_CAPITALS, ALL_CAPITALS, UNKNOWN_SPACING, SPACED, GLUED_BEFORE, GLUED_AFTER

@cython.final
cdef class Sheets:
    cdef Lexicon lexicon
    cdef dict parts, sure_words
    cdef object choices

    @cython.locals(
        word=WordType, initial=Py_UCS4, capitalised=int, lower_case=int, cells=cython.int[::1], style=int,
        length=Py_ssize_t, has_spacing=bint, position=Py_ssize_t, row=Py_ssize_t,
    )
    cpdef tuple of(self, list words, list glued)
    @cython.locals(lower=str, tags=list, frequencies=list, highest=long, size=Py_ssize_t, length=Py_ssize_t)
    cdef describe(self, WordType word)

@cython.locals(index=Py_ssize_t, ratio=long)
cdef str _odds(list tags, list frequencies, long highest)
@cython.locals(char=Py_UCS4, kind=long, previous=long, run=int, shape=list)
cdef str _shape(str text, int longest_run)
@cython.locals(value=cython.ulonglong, index=Py_ssize_t)
cdef long _hash(str text, Py_ssize_t start, Py_ssize_t end) except -1
