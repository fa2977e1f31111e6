cimport cython

@cython.final
cdef class ForestNode:
    cdef readonly int start
    cdef readonly list edges
    cdef readonly list ways
    cdef readonly dict best

@cython.final
cdef class Way:
    cdef readonly int rule
    cdef readonly ForestNode left, right

@cython.final
cdef class CfgState:
    cdef readonly str symbol
    cdef public int end_rule
    cdef readonly list moves

@cython.final
cdef class Cky:
    cdef object cfg
    cdef readonly long long steps, max_steps
    cdef list waiting, predicted, unfinished

    @cython.locals(cell=dict, longer=dict, state=CfgState, node=ForestNode, phrase=ForestNode, left=ForestNode, lefts=list, rule=int,
                   predicted=set, agenda=list)
    cdef dict fill(self, int start, dict phrases)
    @cython.locals(phrase=ForestNode)
    cdef void finish(self, CfgState state, ForestNode node, dict phrases, list agenda)
    cdef void add(self, ForestNode node, int rule, ForestNode left, ForestNode right)
    @cython.locals(state=CfgState, cell=dict)
    cdef void wait(self)
