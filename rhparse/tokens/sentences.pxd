cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.scene cimport Scene
from rhparse.lexicon.lexicon cimport Lexicon

cdef int READING_BITS


@cython.final
cdef class TextReader:
    cdef int ends_sentence, is_clitic
    cdef Lexicon lexicon
    cdef object tokeniser, program

    @cython.locals(run=str, token=str, first=Py_ssize_t, following=Py_ssize_t, position=Py_ssize_t,
                   spans=list, glued=list, words=list, tokens=tuple, machine=Machine)
    cdef list sentences(self, str text, Py_ssize_t start, Py_ssize_t end, bint split)
    cpdef list find_sentences(self, list words, list glued, list line_starts, bint split)
    @cython.locals(position=Py_ssize_t, forms=list, lexicon=Lexicon)
    cdef Machine machine_over(self, list words, list glued, list line_starts)
    @cython.locals(position=Py_ssize_t)
    cdef list cuts(self, Machine machine, bint split)
