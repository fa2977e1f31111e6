cimport cython

from rhparse.core.machine cimport Machine
from rhparse.core.scene cimport Scene
from rhparse.overlay.dependencies cimport Converter
from rhparse.pipeline.columns cimport Columns
from rhparse.pipeline.piece cimport Piece
from rhparse.trees.enhanced cimport Enhancer


@cython.final
cdef class Analysis:
    cdef readonly object stages, grammar, segment, rank, score, ties
    cdef public object revisions, wanted
    cdef readonly list pieces, imposed, roots
    cdef readonly str status, strategy
    cdef readonly bint has_tree
    cdef Columns _derived, _revised, _columns
    cdef list _labels, _enhanced
    cdef tuple _tokens
    cdef object _tree

    cpdef Machine machine(self, Piece piece=*)
    cpdef Columns revise(self, Columns columns, revisions)
    cpdef Converter converter(self, Piece piece)
    cpdef Columns punctuated(self, Columns columns)
    @cython.locals(piece=Piece, number=Py_ssize_t)
    cdef Columns _convert(self)
