cimport cython
from rhparse.core.paths cimport Path

@cython.final
@cython.no_gc
cdef class Node:
    cdef readonly int start
    cdef readonly Path edge
    cdef readonly list ways
    cdef readonly dict best

@cython.final
@cython.no_gc
cdef class Way:
    cdef readonly int rule
    cdef readonly Node left, right

@cython.final
cdef class State:
    cdef readonly str symbol
    cdef public int end_rule
    cdef readonly list moves

@cython.final
cdef class Cky:
    cdef object cfg
    cdef readonly long long steps, max_steps
    cdef list waiting, predicted, unfinished

    @cython.locals(cell=dict, longer=dict, state=State, node=Node, phrase=Node, left=Node, lefts=list, rule=int,
                   predicted=set, agenda=list)
    cdef dict fill(self, int start, dict phrases)
    @cython.locals(phrase=Node)
    cdef void finish(self, State state, Node node, dict phrases, list agenda)
    cdef void add(self, Node node, int rule, Node left, Node right)
    @cython.locals(state=State, cell=dict)
    cdef void wait(self)
