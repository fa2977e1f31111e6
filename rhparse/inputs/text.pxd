cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.scene cimport Scene
from rhparse.shallow.lexicon cimport Lexicon

@cython.final
cdef class TextReader:
    cdef int ends_sentence, is_clitic
    cdef Lexicon lexicon
    cdef Machine machine
    cdef object tokeniser

    @cython.locals(run=str, token=str, first=Py_ssize_t, following=Py_ssize_t, position=Py_ssize_t,
                   spans=list, glued=list, words=list, tokens=tuple)
    cdef list sentences(self, str text, Py_ssize_t start, Py_ssize_t end, bint split)
    @cython.locals(position=Py_ssize_t, forms=list, lexicon=Lexicon, machine=Machine)
    cpdef list find_sentences(self, list words, list glued, list line_starts, bint split)
