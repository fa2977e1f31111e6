cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.scene cimport Reading, Scene
from rhparse.lexicon.lexicon cimport Lexicon

cdef int ATTACH, BREAK, READING_BITS


@cython.final
cdef class Paragraph:
    cdef str text
    cdef Py_ssize_t start, end
    cdef list words, readings, spans, glued, after_gaps
    cdef bint has_emphasis_marks

    @cython.locals(end=Py_ssize_t)
    cdef Py_ssize_t add(self, str word, Py_ssize_t start, bint is_glued) except -1
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t)
    cdef str gap_before(self, Py_ssize_t position)
    @cython.locals(index=Py_ssize_t, position=Py_ssize_t, gaps=dict)
    cdef object segment(self, Py_ssize_t first, Py_ssize_t following, part_number)
    cdef void attach(self, Py_ssize_t position)
    @cython.locals(position=Py_ssize_t, kept=list)
    cdef void close_up(self, list removed)
    cdef void finish(self, Py_ssize_t end)


@cython.final
cdef class TextReader:
    cdef int ends_sentence, is_clitic
    cdef Lexicon lexicon
    cdef readonly object tokeniser
    cdef object program
    cdef dict known_runs

    @cython.locals(run=str, own=str, tokens=tuple, index=Py_ssize_t, paragraph=Paragraph)
    cdef Paragraph paragraph(self, str text, Py_ssize_t start, Py_ssize_t end)
    cdef tuple cut(self, str run)
    cdef Reading bare_reading(self, str word)
    @cython.locals(first=Py_ssize_t, following=Py_ssize_t, position=Py_ssize_t, glued=list, machine=Machine)
    cdef list sentences(self, Paragraph paragraph, bint split)
    cpdef list find_sentences(self, list words, list glued, list line_starts, bint split)
    @cython.locals(position=Py_ssize_t)
    cdef Machine machine_over(self, list readings, list glued, list line_starts)
    @cython.locals(position=Py_ssize_t, glued=list, decision=int, is_stop=bint)
    cdef list cuts(self, Machine machine, list words, bint split, list stops)


@cython.locals(text=str)
cdef Py_ssize_t _find(Paragraph paragraph, str run, Py_ssize_t start) except -2
cdef list _bounded(list cuts)
