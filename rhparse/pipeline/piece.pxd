cimport cython


@cython.final
cdef class Piece:
    cdef readonly object offset, scene, ties, steps, guide
    cdef readonly list corrections, chunks, off_best_chunks, offers, derivations, networks
    cdef readonly dict origins, pinned_marks
    cdef readonly str status, strategy
