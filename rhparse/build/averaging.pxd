cimport cython
from rhparse.tags.perceptron cimport Perceptron

@cython.final
cdef class Learner:
    cdef Perceptron perceptron
    cdef int margin, dropout_percent
    cdef readonly long long updates
    cdef long long random
    cdef long long[::1] totals
    cdef int[::1] weights
    cdef list naming_the_word

    @cython.locals(position=int, offset=int, number=int)
    cpdef void count_features(self, sheet, list gold, dict counts)
    cpdef tuple allocate(self, list keys)
    @cython.locals(position=int, offset=int, number=int, right=int)
    cpdef void learn(self, sheet, list gold, list forgetting)
    cdef bint chance(self, int percent) noexcept
    @cython.locals(tag=int, number=int)
    cdef void add_rows(self) noexcept
    @cython.locals(tag=Py_ssize_t, count=Py_ssize_t)
    cdef void add_row(self, Py_ssize_t row, int sign) noexcept
    @cython.locals(number=int, cell=Py_ssize_t)
    cdef void adjust(self, int tag, int change) noexcept
