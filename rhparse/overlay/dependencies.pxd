cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport ParsePath
from rhparse.core.scene cimport Reading
from rhparse.core.tables cimport Tests

cdef int HEAD, READING_BITS, TO_HEAD


@cython.final
cdef class Converter:
    cdef Machine machine
    cdef public dict offers
    cdef set content_functions
    cdef dict choices, label_tests, relation_numbers
    cdef list words, heads, relations, postponed, wanted

    cpdef tuple convert(self, ParsePath root)
    @cython.locals(word=int, head=int)
    cpdef tuple columns(self, ParsePath root, int offset)
    cpdef void clear(self, int length)
    @cython.locals(step=ParsePath)
    cdef void visit(self, ParsePath node)
    @cython.locals(step=ParsePath, child=ParsePath, index=int, usurper=int, function=int, outcomes=list, others=tuple,
                   moved=list, target=int, address=int)
    cdef void attach(self, ParsePath node, list steps, bint is_whole)
    @cython.locals(tests=Tests, highest=int, score=int)
    cdef str choose(self, str usual, tuple others, int function, int position)
    cdef int score(self, Tests tests, str label) except -2
    @cython.locals(step=ParsePath, head=int)
    cdef void move(self, ParsePath node, list steps, int index, int target, list moved, bint is_whole)
    @cython.locals(step=ParsePath)
    cdef int sibling(self, ParsePath node, list steps, int index, int direction) except -2
    @cython.locals(ancestor=int)
    cdef void reattach(self, int dependent, int head)
