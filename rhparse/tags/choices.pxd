cimport cython
from rhparse.lexicon.lexicon cimport WordType

cdef object _bit(object number)
cpdef bint is_sign(str text) except -1

@cython.final
cdef class Choices:
    cdef dict bits, sure_words, attested, known
    # Sets of tags are wider than any C integer.
    cdef object every, closed, for_signs, for_words

    @cython.locals(allowed=object, number=object)
    cpdef bytes of(self, WordType word)
