cimport cython
from rhparse.core.kinds cimport WordKind, masked
from rhparse.core.machine cimport Machine
from rhparse.core.scene cimport Reading, Scene

@cython.final
cdef class RelationFacts:
    cdef int number
    cdef object place, for_head, for_siblings, for_dependents
    cdef bint tells_others, is_conjunct, is_controller, agrees_through_head

@cython.final
cdef class Labels:
    cdef tuple pair
    cdef bint agrees

cdef Labels DEPENDS_ON_TEXT

@cython.final
cdef class Labeller:
    cdef tuple upos
    cdef list morphology, patterns
    cdef object agreement, program
    cdef bytes asked
    cdef dict relation_numbers, tree_facts, place_bits, known, relation_facts, merged

    @cython.locals(machine=Machine, own=RelationFacts, found=Labels, position=int, word=int, controllers=dict, labels=list,
                   known=list, places=list, agreeing=list)
    cpdef list label(self, list readings, list heads, list relations)
    @cython.locals(facts=RelationFacts)
    cdef RelationFacts facts_of(self, str relation)
    @cython.locals(kind=WordKind, labels=Labels)
    cdef Labels own_labels(self, Machine machine, Reading reading, int relation, object place)
    @cython.locals(values=list, facts=object)
    cdef Labels work_out(self, Machine machine, Reading reading, int relation, object place)
    cdef str agree(self, str features, str controller_features)

@cython.locals(own=RelationFacts, position=int, above=int, places=list, passed_down=list)
cdef list places_of(list heads, list known)
cpdef void focus(Machine machine, Reading reading, int relation, object facts)
