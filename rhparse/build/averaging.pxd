cimport cython
from rhparse.tags.perceptron cimport Perceptron, Table

cdef int SHIFT_A, SHIFT_B, SHIFT_C, OUT_OF_REACH
cdef long long LOW_32_BITS

@cython.final
cdef class Learner:
    cdef Perceptron perceptron
    cdef int margin, dropout_percent
    cdef Py_ssize_t kept, dropped
    cdef readonly long long updates
    cdef unsigned long long random
    cdef long long[::1] totals
    cdef short[::1] weights, sums
    cdef int[::1] naming, rows

    @cython.locals(position=Py_ssize_t, offset=Py_ssize_t, number=Py_ssize_t)
    cpdef Py_ssize_t list_features(self, sheet, list gold, Py_ssize_t used, int[::1] keys, Py_ssize_t count) except -1
    @cython.locals(table=Table, index=Py_ssize_t)
    cpdef tuple allocate(self, list keys)
    @cython.locals(position=Py_ssize_t, offset=Py_ssize_t, tag=Py_ssize_t, right=int, score=int, is_close=bint)
    cpdef void learn(self, sheet, list choices, list gold, list forgetting, Py_ssize_t used)
    @cython.locals(number=Py_ssize_t)
    cdef void deal(self, Py_ssize_t used, bint is_forgotten) noexcept
    cdef inline bint chance(self, unsigned int percent) noexcept
    @cython.locals(tag=Py_ssize_t, number=Py_ssize_t, count=Py_ssize_t, start=Py_ssize_t)
    cdef void add_rows(self, Py_ssize_t first, Py_ssize_t last) noexcept
    @cython.locals(number=Py_ssize_t, cell=Py_ssize_t)
    cdef void adjust(self, int tag, int change) noexcept
