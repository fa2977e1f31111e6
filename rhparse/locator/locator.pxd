cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport ParsePath
from rhparse.core.tables cimport PatternRule
from rhparse.chunks.matcher cimport Matcher

cdef int NO_FUNCTION, READING_BITS


@cython.final
cdef class Locator:
    cdef int ends_span
    cdef list allowances, bars
    cdef Machine machine
    cdef Matcher matcher

    @cython.locals(chunk=ParsePath)
    cpdef void locate(self, list chunks, list off_best)
    @cython.locals(chunk=ParsePath, facts=cython.longlong, position=int, here=list)
    cdef void allow_in_spans(self, list chunks, list off_best)
    cdef bint ends_a_span(self, ParsePath chunk) except -1
    @cython.locals(facts=cython.longlong, bit=cython.longlong)
    cdef long long allowed(self) except? 0
    @cython.locals(chunk=ParsePath, run=PatternRule, end=int, index=int, position=int)
    cdef void bar_in_runs(self, list chunks)
