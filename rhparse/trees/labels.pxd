cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.scene cimport Reading, Scene

@cython.final
cdef class RelationFacts:
    cdef int number
    cdef object for_head, for_siblings, for_dependents

@cython.final
cdef class Labeller:
    cdef tuple upos
    cdef list morphology
    cdef object agreement, grammar
    cdef set controllers, through
    cdef dict upos_facts, relation_facts, merged

    @cython.locals(machine=Machine, own=RelationFacts, position=int, word=int, controllers=dict, labels=list, known=list, facts=list)
    cpdef list label(self, list readings, list heads, list relations)
    cdef RelationFacts facts_of(self, str relation)
    @cython.locals(values=list)
    cdef tuple own_labels(self, Machine machine, Reading reading, int relation, object facts)
    cdef str agree(self, str features, str controller_features)

@cython.locals(own=RelationFacts, position=int, above=int, facts=list, passed_down=list)
cdef list place_facts(list heads, list known)
cpdef void focus(Machine machine, Reading reading, int relation, object facts)
