cimport cython

from rhparse.core.tables cimport Arc, State

cdef int WORD_BITS


@cython.final
cdef class Outlooks:
    cdef tuple made_from
    cdef list states, arcs
    cdef int root, category_count, block_count
    cdef int[::1] entries, finals, first_blocks, first_arcs, rows
    cdef long long[::1] first_chunks, started, awaited

    @cython.locals(arc=Arc, bit=cython.ulonglong, chunks=cython.longlong, number=int, category=int)
    cdef void fill(self, int state, int block)
