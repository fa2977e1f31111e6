cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.scene cimport Reading, Scene

@cython.final
cdef class Labeller:
    cdef tuple upos
    cdef list morphology
    cdef object agreement, program
    cdef set controllers, through
    cdef dict relation_numbers, merged

    @cython.locals(machine=Machine)
    cpdef list label(self, list readings, list heads, list relations)
    cdef void focus(self, Machine machine, Reading reading, str relation)
    @cython.locals(values=list)
    cdef tuple own_labels(self, Machine machine, Reading reading, str relation)
    cdef str agree(self, str features, str controller_features)
