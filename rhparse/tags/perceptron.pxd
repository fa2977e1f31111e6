cimport cython

cdef long long LOW_42_BITS
cdef int FIRST_ROW, RECENT_WORDS, HASH_PRIME, HASH_FOLD, LOW_31_BITS, TAG_BITS, TAG_MASK

@cython.final
cdef class Perceptron:
    cdef public int[::1] templates, watched, scores, rows, sheet, entries, features, slots, numbers, recent
    cdef readonly int template_count, word_templates, width, column, word_column, tag_count
    cdef readonly bint backward
    cdef int slot_mask

    @cython.locals(slot=int, index=int)
    cpdef void set_model(self, list keys, list rows, entries)
    cpdef void share_model(self, Perceptron other)
    @cython.locals(slot=int)
    cdef int slot(self, int key) noexcept
    @cython.locals(key=cython.longlong, number=int, cell=int, base=int)
    cdef void look_up(self, int position, int first, int last) noexcept
    @cython.locals(cell=int, behind=int)
    cdef int arrive(self, int position) noexcept
    @cython.locals(index=Py_ssize_t, entry=int, number=int)
    cdef void add_rows(self, int position, int first, int last) noexcept
    @cython.locals(tag=Py_ssize_t, count=Py_ssize_t, kept=Py_ssize_t, cell=int)
    cdef void score(self, int position) noexcept
    @cython.locals(best=int, tag=int, highest=int)
    cdef int best(self, int excluded, int also_excluded) noexcept
    cdef void decide(self, int position, int tag) noexcept
    @cython.locals(position=int, offset=int, second=int, is_close=bint)
    cpdef tuple tag(self, sheet, int length, int margin)
