cimport cython

from rhparse.core.kinds cimport WordKind

cdef int NO_WORD, READING_BITS, READINGS_PER_TOKEN


@cython.final
cdef class Reading:
    cdef const unsigned char* bits
    cdef WordKind kind
    cdef bytearray matches
    cdef readonly str text, tag, lemma, key, spelling
    cdef readonly bytes facts
    cdef readonly tuple lists
    cdef dict notes

    cdef object recall(self, object key)
    cdef void note(self, object key, object value)

@cython.final
cdef class Scene:
    cdef readonly int length
    cdef public int varied
    cdef public list readings, glued, chunk_heads, here, cuts
    cdef public dict offered_cuts
    cdef list landmarks

    @cython.locals(reading=Reading)
    cpdef Reading reading(self, int word)
    @cython.locals(other=Reading, word=int)
    cpdef void offer(self, int position, Reading reading)
    @cython.locals(other=Reading, word=int)
    cpdef void replace(self, int position, Reading reading)
