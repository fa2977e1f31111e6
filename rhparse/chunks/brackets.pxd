cimport cython

from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport ParsePath
from rhparse.core.tables cimport Tests

cdef int HEAD, READING_BITS, MAX_PARTS, WANTED, SCORED, PROPOSED


@cython.final
cdef class Bracketer:
    cdef frozenset categories, functions
    cdef int group_category
    cdef dict tests
    cdef readonly Machine machine
    cdef bint preferences
    cdef list wanted, splits
    cdef readonly list parts, roles, proposed

    cpdef void settle_all(self, list lattice)
    @cython.locals(step=ParsePath, path=ParsePath, steps=list, first=int, last=int)
    cpdef void settle(self, ParsePath chunk)
    @cython.locals(step=ParsePath, modifier=ParsePath, first=int, last=int, index=int)
    cpdef tuple read_run(self, list steps)
    @cython.locals(step=ParsePath)
    cdef void add_parts(self, ParsePath node, int function, int head)
    cdef bint is_group(self, ParsePath node) except -1
    @cython.locals(part=ParsePath, governor=ParsePath, tests=Tests)
    cpdef int score(self, ParsePath chunk, int modifier, int head) except -2
    @cython.locals(path=ParsePath)
    cpdef void focus(self, ParsePath chunk, ParsePath part, ParsePath governor, int function)
    @cython.locals(part=ParsePath, governor=ParsePath, count=int, head=int, modifier=int, position=int, value=int,
                   width=int, first=int, last=int, split=int, is_contested=bint, is_proposed=bint)
    cdef bint search(self, ParsePath chunk) except -1
    @cython.locals(split=int, group=ParsePath)
    cdef ParsePath with_parts(self, ParsePath path, int first, int last)


@cython.locals(longer=ParsePath)
cdef ParsePath extended(ParsePath path, ParsePath child, int function)
