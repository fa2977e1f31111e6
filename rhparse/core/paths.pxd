cimport cython

@cython.final
@cython.no_gc
@cython.freelist(4096)
cdef class Path:
    cdef public int category, state, start, end, head, content, score, distance, pending
    cdef public int height, arcs, function, arc, context_score, rule, merit, inner_merit, relaxed
    cdef public long long open_wants
    cdef public double count, total
    cdef long long memory[4]
    cdef public Path previous, reference, link

    cpdef Path at(self, int category, int position)
    cpdef Path of_word(self, int category, int word)
    cpdef void follow(self, Path previous, Path reference, int function, bint takes_content)
    cpdef void relax(self, int how) noexcept
    cpdef long long load(self, int offset, long long mask) noexcept
    cpdef void store(self, int offset, long long mask, long long value) noexcept
    @cython.locals(state=Path)
    cpdef list steps(self)
    cpdef Path child(self)
