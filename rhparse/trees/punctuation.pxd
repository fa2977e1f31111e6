cimport cython

from rhparse.core.scene cimport Reading


@cython.final
cdef class Punctuator:
    cdef int length
    cdef list heads, relations, leftmost, rightmost
    cdef bytearray is_mark
    cdef dict enclosed
    cdef frozenset stop_tags
    cdef bint is_projective

    @cython.locals(start=int, end=int)
    cpdef void attach(self, list readings, dict pairs, set settled, dict pinned)
    @cython.locals(position=int, head=int, relation=str)
    cdef void find_marks(self)
    @cython.locals(position=int, above=int, head=int, low=int, high=int, between=int)
    cdef void measure(self)
    @cython.locals(position=int, depth=int, reading=Reading, opened=list)
    cdef void find_pairs(self, list readings, dict pairs)
    @cython.locals(position=int)
    cdef void enclose(self, int opening, int closing)
    @cython.locals(mark=int, site=int, later=int, usual=int, earliest=int, sites=list, chosen=list, reading=Reading)
    cdef void attach_run(self, list readings, int start, int end, set settled)
    @cython.locals(head=int)
    cdef list climb(self, int word, int start, int end)
    @cython.locals(position=int, head=int, low=int, high=int)
    cdef bint can_reach(self, int word, int start, int end) except -1
    cdef bint dominates(self, int above, int word) except -1
    @cython.locals(before=int, after=int, first=int)
    cdef bint goes_left(self, list left, list right) except -1

@cython.locals(head=int, positions=list)
cpdef list with_marks_attached(list readings, list heads, list relations, dict pairs, frozenset stop_tags, set settled, dict pinned)
