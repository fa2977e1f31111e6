cimport cython
from rhparse.core.paths cimport ParsePath
from rhparse.core.scene cimport Reading, Scene

cdef int LANDMARK_SIZE, ASKED, SOUGHT, STOPS
cdef bytes NO_FACTS
cdef int FAILS, HOLDS, NO_FUNCTION, NO_WORD, READING_BITS, REGISTER_MASK, UNTRIED
cdef int HAS, EXISTS, GLUED, SAME, PRECEDES, FARTHER, LISTED, SHARES, SAME_LEMMA, SAME_SPELLING
cdef int OWN_BIT, REF_BIT, HERE, LONGER, CATEGORY, PARENT, FUNCTION, RELATION, MATCHES
cdef int REF, HEAD, CONTENT, REF_CONTENT, FIRST, LAST, REGISTER, REF_REGISTER, NEIGHBOUR, NOTHING

@cython.final
cdef class Machine:
    cdef readonly object program
    cdef int[::1] code, subjects, groups, landmarks
    cdef readonly Scene scene
    cdef public ParsePath path, ref
    cdef ParsePath probe
    cdef public int first, last, function, relation

    cpdef void focus(self, ParsePath path, ParsePath ref, int function) noexcept
    cpdef void focus_word(self, int word) noexcept
    @cython.locals(holds=bint, subject=int, facts=cython.p_const_uchar, is_word=bint, reading=Reading, word=int, fact=int)
    cpdef int run(self, int address) except -1
    @cython.locals(reading=Reading)
    cpdef bint has(self, int word, int fact) noexcept
    @cython.locals(reading=Reading)
    cdef bint matches(self, int word, int pattern) except -1
    @cython.locals(facts=cython.longlong)
    cdef bint context_holds(self, int op, int operand) except -1
    @cython.locals(fact=int)
    cdef bint words_hold(self, int op, int word, int subject, int operand) except -1
    cpdef int word(self, int subject) except -2
    cpdef int word_at(self, int position) noexcept
    @cython.locals(table=list, position=int, offset=int, nearest=int, kind=int, leftward=bint)
    cpdef list landmark(self, int number)
    @cython.locals(reading=Reading, index=cython.uint, kind=int)
    cdef int to_landmark(self, int position, int number) except -1
