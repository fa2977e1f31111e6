cimport cython
from rhparse.core.paths cimport Path
from rhparse.core.tables cimport Mask

cdef int NONE, SAFE, PAPER
cdef double MAX_COUNT, MAX_TOTAL

cpdef bint precedes(Path one, Path other) except -1
cdef int arc_order(Path one, Path other) except? -1
cdef bint goes_on_alike(Path one, Path other) noexcept

@cython.final
cdef class Agenda:
    cdef int mode, keep, furthest
    cdef list buckets, taken
    cdef Path origin

    @cython.locals(worst=Path, other=Path, better=int, alike=int)
    cdef bint admit(self, Path path, Mask live, bint finished) except -1
    @cython.locals(other=Path)
    cdef void remove(self, Path path)
    @cython.locals(path=Path, following=Path)
    cdef void take(self, int end, list paths)
    @cython.locals(path=Path, other=Path, top=int, group=int, better=int, index=int)
    cdef list prune_like_the_paper(self, list paths, int margin)
