cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.scene cimport Reading, Scene
from rhparse.trees.labels cimport focus

cdef frozenset MARKED, OF_INTEREST, SUBJECTS, UNSHARED

@cython.final
cdef class Slots:
    cdef int subject, outer_subject, object, indirect_object, complement, stranded, marker, conjunction
    cdef bint is_passive, has_auxiliary

@cython.final
cdef class Enhancer:
    cdef dict facts, marker_facts, relation_numbers
    cdef Machine machine
    cdef list readings, heads, relations, slots, edges

    @cython.locals(word=int)
    cpdef list enhance(self)
    @cython.locals(word=int, slots=Slots, relation=str)
    cdef list fill_slots(self)
    @cython.locals(reading=Reading, marked=str, rest=str, later=int)
    cdef str with_marker(self, str relation, int word)
    @cython.locals(reading=Reading, marker=str)
    cdef str find_marker(self, str relation, int word, str rest)
    @cython.locals(slots=Slots)
    cdef str marked(self, str relation, int word)
    cdef bint has(self, str fact, int word) except -1
    cdef bint holds(self, str fact, int word, str relation, str marker) except -1
    cpdef int depth(self, int word) except -1
    @cython.locals(edges=list)
    cdef void link(self, list words)
    cdef void add(self, int head, int word, str relation)
    @cython.locals(own=Slots, above=Slots)
    cdef void control(self, int word)
    @cython.locals(own=Slots, shared=Slots)
    cdef void share_subject(self, int word)
    @cython.locals(own=Slots, slots=Slots, later=int)
    cdef void share_heads(self, int word)
    @cython.locals(slots=Slots, top=Slots, word=int)
    cdef void fill_gap(self, int clause)
    cdef bint is_directly_in(self, int word, int clause) except -1

cpdef str written(list edges)
