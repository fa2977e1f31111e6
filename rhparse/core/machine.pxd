cimport cython
from rhparse.core.kinds cimport WordKind, masked
from rhparse.core.paths cimport ParsePath
from rhparse.core.scene cimport Reading, Scene

cdef int LANDMARK_SIZE, ASKED, SOUGHT, STOPS, NOWHERE, NOT_LOOKED_FOR, UNKNOWN_CATEGORY
cdef bytes NO_FACTS
cdef int FAILS, HOLDS, NO_FUNCTION, NO_WORD, READING_BITS, REGISTER_MASK, UNTRIED
cdef int HAS, EXISTS, GLUED, SAME, PRECEDES, FARTHER, LISTED, SHARES, SAME_LEMMA, SAME_SPELLING
cdef int OWN_BIT, REF_BIT, HERE, LONGER, CATEGORY, PARENT, FUNCTION, RELATION, MATCHES
cdef int REF, HEAD, CONTENT, REF_CONTENT, FIRST, LAST, REGISTER, REF_REGISTER, NEIGHBOUR, LANDMARK

@cython.final
cdef class Linked:
    cdef int[::1] code, subjects, groups, landmarks
    cdef int landmark_count
    cdef list patterns
    cdef bytes kind_facts
    cdef dict kinds

@cython.final
cdef class Machine:
    cdef Linked linked
    cdef readonly Scene scene
    cdef public ParsePath path, ref
    cdef ParsePath probe, scout
    cdef public int first, last, function, relation
    cdef bint looked_further, read_path
    cdef int[::1] code, subjects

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
    @cython.locals(kind=WordKind, linked=Linked)
    cdef WordKind kind_of(self, Reading reading)
    @cython.locals(kind=WordKind)
    cdef int category_of(self, int word, int address) except -1
    @cython.locals(scene=Scene, linked=Linked, kind=WordKind, table=list, number=int, step=int, at=int, found=int, role=int)
    cpdef int nearest(self, int landmark, int position) except -2
    @cython.locals(role=int)
    cdef int ask_role(self, int position, int landmark, WordKind kind) except -1

cdef bint is_same(str one, str other) except -1
