cimport cython
from rhparse.shallow.perceptron cimport Perceptron

@cython.final
cdef class Learner:
    cdef Perceptron perceptron
    cdef int margin, dropout_percent
    cdef readonly long long updates
    cdef long long random
    cdef long long[::1] totals

    @cython.locals(position=int, offset=int, number=int)
    cpdef void count_features(self, sheet, list gold, dict counts)
    cpdef tuple allocate(self, keys)
    @cython.locals(position=int, offset=int, number=int, right=int)
    cpdef void learn(self, sheet, list gold)
    @cython.locals(number=int, cell=Py_ssize_t)
    cdef void adjust(self, int tag, int change) noexcept
