cimport cython

cdef long long LOW_42_BITS
cdef int FIRST_ROW, CELLS, RECENT_WORDS, IDENTITY_CELLS, HASH_PRIME, HASH_FOLD, LOW_31_BITS, TAG_BITS, TAG_MASK
cdef int EMPTY, MAX_OFFERS, TAKEN
cdef Py_ssize_t SLOT_SIZE, ROW_CELL

@cython.final
cdef class Table:
    cdef int[::1] slots
    cdef short[::1] rows
    cdef Py_ssize_t size, tag_count

    @cython.locals(slot=Py_ssize_t)
    cdef inline Py_ssize_t slot(self, int key) noexcept
    @cython.locals(slot=Py_ssize_t)
    cpdef Py_ssize_t claim(self, int key, int row) noexcept
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t, rows=Py_ssize_t, index=Py_ssize_t, at=Py_ssize_t)
    cpdef void fill(self, int[::1] keys, int[::1] entries)

@cython.final
cdef class Perceptron:
    cdef public int[::1] templates
    cdef int[::1] watched, scores, found, sheet, features, numbers, recent, places, group_starts
    cdef readonly Py_ssize_t template_count, group_count, width, column, word_column, tag_count
    cdef readonly bint backward
    cdef readonly Table table

    cpdef void use(self, Table table)
    @cython.locals(key=cython.longlong, number=Py_ssize_t, cell=Py_ssize_t, base=Py_ssize_t)
    cdef void hash_features(self, Py_ssize_t position, Py_ssize_t first, Py_ssize_t last) noexcept
    @cython.locals(table=Table, number=Py_ssize_t)
    cdef void look_up(self, Py_ssize_t position, Py_ssize_t first, Py_ssize_t last) noexcept
    @cython.locals(cell=Py_ssize_t, behind=Py_ssize_t)
    cdef int arrive(self, Py_ssize_t position) noexcept
    @cython.locals(
        tag=Py_ssize_t, count=Py_ssize_t, kept=Py_ssize_t, sums=Py_ssize_t, cell=Py_ssize_t, group=Py_ssize_t,
        offset=Py_ssize_t, is_known=bint,
    )
    cdef void score(self, Py_ssize_t position) noexcept
    @cython.locals(
        table=Table, count=Py_ssize_t, long_rows=Py_ssize_t, number=Py_ssize_t, slot=Py_ssize_t, is_short=int,
        at=Py_ssize_t, entry=int, row=Py_ssize_t, tag=Py_ssize_t,
    )
    cdef void add_rows(self, Py_ssize_t position, Py_ssize_t first, Py_ssize_t last) noexcept
    @cython.locals(best=int, tag=int, highest=int)
    cdef int best(self) noexcept
    cdef void decide(self, Py_ssize_t position, int tag) noexcept
    @cython.locals(position=Py_ssize_t, offset=Py_ssize_t, highest=int)
    cpdef tuple tag(self, sheet, Py_ssize_t length, int margin)
