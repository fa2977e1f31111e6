cimport cython

from rhparse.dsl.regexes cimport GuardedPattern


@cython.final
cdef class Affixes:
    cdef readonly dict exceptions
    cdef object _tables
    cdef list _prefixes, _suffixes, _infixes, _keeps
    cdef dict _for_ascii, _for_any, _apart
    cdef set _beginnings

    cdef object _spacys(self, str kind, str text)
    cpdef object prefix(self, str text)
    cpdef object suffix(self, str text)
    cpdef object keep(self, str text)
    cpdef object url(self, str text)
    @cython.locals(pattern=GuardedPattern)
    cpdef list infixes(self, str text)
    cpdef list quick_cut(self, str text)
    cdef list _peeled(self, str text, dict exceptions)
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t, joined=str)
    cdef list _exceptions_among(self, list tokens)
    cdef list _taken_apart(self, str exception)

cdef bint _is_bare(str text) except -1
cdef str _matched(object match)
@cython.locals(pattern=GuardedPattern)
cdef object _first_match(list patterns, str text)
