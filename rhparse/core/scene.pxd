cimport cython

cdef int NO_WORD, READING_BITS, READINGS_PER_TOKEN


@cython.final
@cython.no_gc
cdef class Reading:
    cdef readonly str text, tag, lemma, key, spelling
    cdef readonly bytes facts
    cdef readonly tuple lists
    cdef readonly dict labels
    cdef bytearray matches, landmarks
    cdef const unsigned char* bits
    cdef dict openings

@cython.final
cdef class Scene:
    cdef readonly int length
    cdef public int varied
    cdef public list readings, glued, chunk_heads, here, cuts
    cdef public dict offered_cuts
    cdef readonly dict landmarks

    @cython.locals(reading=Reading)
    cpdef Reading reading(self, int word)
    @cython.locals(other=Reading, word=int)
    cpdef void offer(self, int position, Reading reading)
    @cython.locals(other=Reading, word=int)
    cpdef void replace(self, int position, Reading reading)
