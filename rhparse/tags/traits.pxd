cimport cython
from rhparse.lexicon.lexicon cimport Lexicon, WordType

ctypedef unsigned long long Hash

cdef Hash FNV_START, FNV_PRIME, LOW_32_BITS, LOW_31_BITS
cdef int FOLD, UPPER, LOWER, DIGIT, SPACE, EQUALS, LONGEST_RUN, BRIEF_LENGTH, LONGEST_ODDS, COMMONEST, LIKELY_ODDS
cdef int WORD, CASED, LEMMA, SHAPE, BRIEF_SHAPE, LENGTH, END, START, SCRIPT, TAGS, ODDS, FREQUENCY, FEATURE, KIND_BITS
cdef Py_ssize_t MAX_TRAITS, LONGEST_WORD, LONGEST_END, LONGEST_START

@cython.final
cdef class Traits:
    cdef Lexicon lexicon
    cdef dict parts
    cdef int[::1] keys
    cdef Py_ssize_t count

    cdef void describe(self, WordType word)
    cdef inline void add(self, int kind, Hash value)
    @cython.locals(size=Py_ssize_t, index=Py_ssize_t, end=Hash, start=Hash)
    cdef void add_spelling(self, str text, str lower)
    @cython.locals(shape=Hash, brief=Hash, previous=long, kind=long, run=Py_ssize_t, runs=Py_ssize_t, char=Py_UCS4)
    cdef void add_shapes(self, str text)
    @cython.locals(
        tags=Hash, name=Hash, highest=long, frequency=long, odds=int, index=Py_ssize_t, frequencies=list,
        commonest=str, tag=str, lemma=str, part=str, features=str, last_features=str,
    )
    cdef void add_entries(self, WordType word)
    @cython.locals(value=Hash, char=Py_UCS4)
    cdef void add_features(self, Hash part, str features)

cdef inline str _lower(str lemma, WordType word)
cdef inline long _kind(Py_UCS4 char) noexcept
@cython.locals(digits=int)
cdef inline int _digits(long number, int most) noexcept
cdef inline Hash _mix(Hash value, Hash item) noexcept
@cython.locals(char=Py_UCS4)
cdef inline Hash _hash(Hash value, str text) except? 0
