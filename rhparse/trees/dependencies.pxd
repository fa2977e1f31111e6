cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport Path

@cython.final
cdef class Converter:
    cdef Machine machine
    cdef set content_functions
    cdef dict choices
    cdef list words, heads, relations, postponed

    cpdef tuple convert(self, Path root)
    cpdef void clear(self, int length)
    @cython.locals(step=Path)
    cdef void visit(self, Path node)
    @cython.locals(step=Path, child=Path, index=int, usurper=int, function=int, outcomes=list)
    cdef void attach(self, Path node, list steps, bint is_whole)
    @cython.locals(step=Path, head=int)
    cdef void move(self, Path node, list steps, int index, int target, list moved, bint is_whole)
    @cython.locals(step=Path)
    cdef int sibling(self, Path node, list steps, int index, int direction) except -2
    @cython.locals(ancestor=int)
    cdef void reattach(self, int dependent, int head)
