cimport cython
from rhparse.core.paths cimport Path
from rhparse.trees.dependencies cimport Converter

@cython.final
cdef class Guide:
    cdef Converter converter
    cdef list heads, relations

    @cython.locals(step=Path)
    cpdef void judge_chunk(self, Path chunk)
    @cython.locals(step=Path, position=int, wanted=cython.longlong)
    cdef void judge(self, Path path)
    cpdef int as_root(self, Path path)
