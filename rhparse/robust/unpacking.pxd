cimport cython
from rhparse.robust.forest cimport ForestNode, Way

@cython.final
cdef class Ancestry:
    cdef readonly tuple ancestors
    cdef readonly list rules
    cdef object weights
    cdef dict known, rule_weights, inner

    cdef double weight(self, int rule) except? -1
    @cython.locals(inner=Ancestry)
    cdef Ancestry inside(self, int rule)

@cython.final
cdef class Unpacker:
    cdef object weigh_leaf
    cdef readonly long long steps, max_steps
    cdef int depth
    cdef dict rankings

    @cython.locals(way=Way, part=ForestNode, above=Ancestry, agenda=list, is_ready=bint)
    cdef double best(self, ForestNode node, Ancestry context) except? -1
    @cython.locals(way=Way, best=double)
    cdef double highest(self, ForestNode node, Ancestry context) except? -1
    cdef void descend(self)
    @cython.locals(score=double)
    cdef double best_by(self, Way way, Ancestry context) except? -1
    cdef void spend(self, long long steps)
    cdef double score_at(self, ForestNode node, Ancestry context, int rank) except? -1
    @cython.locals(way=Way)
    cdef choice(self, ForestNode node, Ancestry context, int rank)
    @cython.locals(way=Way)
    cdef void propose(self, ranking, ForestNode node, Ancestry context, tuple ranks)
    @cython.locals(way=Way, part=ForestNode)
    cdef derivation(self, ForestNode node, Ancestry context, int rank)
