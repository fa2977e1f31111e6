cimport cython
from rhparse.core.paths cimport ParsePath
from rhparse.overlay.dependencies cimport Converter

cdef int READING_BITS, HEAD_MERIT, RELATION_MERIT, FUNCTION_RANGE, DIGEST_FACTOR, DIGEST_OFFSET


@cython.final
cdef class Guide:
    cdef Converter converter
    cdef readonly list heads, relations, weights

    @cython.locals(step=ParsePath)
    cpdef void judge_chunk(self, ParsePath chunk)
    @cython.locals(step=ParsePath, position=int, wanted=cython.longlong, weight=int)
    cdef void judge(self, ParsePath path)
    cpdef int as_root(self, ParsePath path)
