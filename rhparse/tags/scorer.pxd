cimport cython
from rhparse.lexicon.lexicon cimport WordType
from rhparse.tags.choices cimport Choices
from rhparse.tags.network cimport Network

@cython.final
cdef class NetworkScorer:
    cdef readonly list tags
    cdef readonly int unit
    cdef object grammar, lexicon, vectors
    cdef Choices choices
    cdef list layers, idle

    @cython.locals(network=Network, word=WordType)
    cpdef tuple run(self, list words, list glued, int margin)
