cimport cython

cdef bytes CHARACTER_BITS
cdef int SEARCHES_BEFORE_STUDY


@cython.final
cdef class GuardedPattern:
    cdef object _node, _search, _compiled
    cdef str _body, _source
    cdef int _flags, _searches
    cdef Py_ssize_t _safe_length
    cdef list _needs

    cpdef object search(self, str text)
    cpdef list find_all(self, str text)
    cpdef bint is_found_in(self, str text) except -1
    @cython.locals(char=Py_UCS4, present=cython.longlong, one=cython.longlong, chars=cython.longlong, needs=list)
    cdef bint _may_match(self, str text) except -1
