cimport cython

from rhparse.chunks.brackets cimport Bracketer
from rhparse.chunks.chunker cimport Chunker
from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport ParsePath
from rhparse.core.scene cimport Scene
from rhparse.lexicon.lexicon cimport Lexicon
from rhparse.locator.locator cimport Locator
from rhparse.overlay.control cimport Overlay
from rhparse.overlay.guide cimport Guide
from rhparse.pipeline.piece cimport Piece

cdef double MAX_TIES

@cython.locals(lexicon=Lexicon, scene=Scene, words=list)
cpdef Scene tagged_scene(stages, segment)


@cython.final
cdef class Run:
    cdef readonly object stages, segment, constraints
    cdef readonly Scene scene
    cdef readonly Machine machine
    cdef Guide guide
    cdef Chunker chunker
    cdef list corrections, chunks, off_best, lattice

    @cython.locals(chunk=ParsePath, are_rivals=bint)
    cdef tuple shallow_parse(self)
    @cython.locals(piece=Piece, best=ParsePath, parse=ParsePath, ties=double)
    cpdef Piece finish(self, offset=*)
    cpdef Overlay attempt(self)
    cdef void _bracket(self, Machine machine, list lattice)
    cdef Overlay _overlay(self, prune, keep, max_steps)
