cimport cython

from rhparse.core.openings cimport Openings

cdef int HEAD, NO_FUNCTION, NO_WORD, READING_BITS


@cython.final
cdef class ParsePath:
    # What an agenda compares comes first, so that it lies in one line of the processor's cache.
    cdef public ParsePath link
    cdef int signature
    cdef public int end, head, content, height, state, pending, score, distance, merit
    cdef long long memory[6]
    cdef public long long open_wants
    cdef public int category, start, arcs, function, arc, context_score, rule, inner_merit, relaxed
    cdef public double count, total
    cdef public ParsePath previous, reference
    cdef Openings openings

    cpdef ParsePath at(self, int category, int position)
    cpdef ParsePath of_word(self, int category, int word)
    cpdef void follow(self, ParsePath previous, ParsePath reference, int function, bint takes_content) noexcept
    cpdef void relax(self, int how) noexcept
    cpdef long long load(self, int offset, long long mask) noexcept
    cpdef void store(self, int offset, long long mask, long long value) noexcept
    @cython.locals(state=ParsePath)
    cpdef list steps(self)
    cpdef ParsePath child(self)
