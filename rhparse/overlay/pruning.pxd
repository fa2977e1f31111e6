cimport cython
from rhparse.core.paths cimport ParsePath
from rhparse.core.tables cimport Mask

cdef int NONE, SAFE, PAPER, HEAD_FACTOR, CONTENT_FACTOR, STATE_FACTOR
cdef double MAX_COUNT, MAX_TOTAL

cpdef bint precedes(ParsePath one, ParsePath other) except -1
cdef int arc_order(ParsePath one, ParsePath other) except? -1
cdef bint goes_on_alike(ParsePath one, ParsePath other) noexcept

@cython.final
cdef class Agenda:
    cdef int mode, keep, furthest
    cdef list buckets
    cdef ParsePath origin

    @cython.locals(worst=ParsePath, other=ParsePath, better=int, alike=int, signature=int)
    cdef bint admit(self, ParsePath path, Mask live, bint finished) except -1
    @cython.locals(other=ParsePath)
    cdef void remove(self, ParsePath path) noexcept
    @cython.locals(path=ParsePath, following=ParsePath)
    cdef void take(self, int end, list paths)
    @cython.locals(path=ParsePath, other=ParsePath, top=int, group=int, better=int, index=int)
    cdef list prune_like_the_paper(self, list paths, int margin)
