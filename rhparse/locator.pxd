cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport Path
from rhparse.core.tables cimport Rule
from rhparse.shallow.matcher cimport Matcher

@cython.final
cdef class Locator:
    cdef int ends_span
    cdef list allowances, bars
    cdef Machine machine
    cdef Matcher matcher

    @cython.locals(chunk=Path)
    cpdef void locate(self, list chunks)
    @cython.locals(chunk=Path, facts=cython.longlong, bit=cython.longlong, position=int)
    cdef void allow_in_spans(self, list chunks)
    @cython.locals(chunk=Path, run=Rule, end=int, index=int, position=int)
    cdef void bar_in_runs(self, list chunks)
