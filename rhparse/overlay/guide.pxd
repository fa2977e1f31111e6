cimport cython
from rhparse.core.paths cimport ParsePath
from rhparse.overlay.dependencies cimport Converter

cdef int READING_BITS, HEAD_MERIT, RELATION_MERIT, FUNCTION_RANGE, DIGEST_FACTOR, DIGEST_OFFSET


@cython.final
cdef class Guide:
    cdef Converter converter
    cdef readonly list heads, relations

    @cython.locals(step=ParsePath)
    cpdef void judge_chunk(self, ParsePath chunk)
    @cython.locals(step=ParsePath, position=int, wanted=cython.longlong)
    cdef void judge(self, ParsePath path)
    cpdef int as_root(self, ParsePath path)
