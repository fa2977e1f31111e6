cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.scene cimport Reading, Scene

cdef frozenset MARKED, SUBJECTS, UNSHARED

@cython.final
@cython.no_gc
@cython.freelist(256)
cdef class Slots:
    cdef int subject, object, indirect_object, complement, stranded
    cdef bint is_passive, has_auxiliary
    cdef str marker, conjunction

@cython.final
cdef class Enhancer:
    cdef dict facts
    cdef Machine machine
    cdef list readings, heads, relations, slots, edges

    @cython.locals(word=int)
    cpdef list enhance(self)
    @cython.locals(word=int, slots=Slots, relation=str)
    cdef list fill_slots(self)
    @cython.locals(reading=Reading, marker=str, later=int)
    cdef str marker(self, int word)
    @cython.locals(slots=Slots)
    cdef str marked(self, str relation, int word)
    cdef bint has(self, str fact, int word) except -1
    cpdef int depth(self, int word) except -1
    @cython.locals(edges=list)
    cdef void link(self, list words)
    cdef void add(self, int head, int word, str relation)
    @cython.locals(own=Slots, above=Slots)
    cdef void control(self, int word)
    @cython.locals(own=Slots, shared=Slots)
    cdef void share_subject(self, int word)
    @cython.locals(own=Slots, slots=Slots, shared=Slots, later=int)
    cdef void share_heads(self, int word)
    @cython.locals(slots=Slots, top=Slots, word=int)
    cdef void fill_gap(self, int clause)
    cdef bint is_directly_in(self, int word, int clause) except -1

cpdef str written(list edges)
