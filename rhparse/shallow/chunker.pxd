cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport Path
from rhparse.core.scene cimport Reading, Scene
from rhparse.core.tables cimport Layer, Rule, Setting
from rhparse.shallow.matcher cimport Matcher

cdef int CONTEXT_CHUNKS, MAX_ROUNDS

@cython.final
cdef class Chunker:
    cdef int word_category, taken_position
    cdef list word_layers, chunk_layers, offers
    cdef object lexicon
    cdef set content_functions
    cdef Machine machine
    cdef Matcher matcher
    cdef Rule taken
    cdef bint collecting

    @cython.locals(word=int, position=int, words=list, others=list)
    cpdef tuple chunk(self)
    cpdef list correct_words(self)
    @cython.locals(position=int)
    cdef list words(self)
    cdef Path word(self, int word)
    @cython.locals(item=Path, rule=Rule, rules=list, reading=Reading, index=int)
    cdef void correct(self, Layer layer, list words, list changes)
    @cython.locals(layer=Layer)
    cdef list run_layers(self, list items)
    @cython.locals(item=Path, rule=Rule, rules=list, index=int, following=int, chunks=list, passed_over=bint)
    cdef list run_layer(self, Layer layer, list items)
    @cython.locals(item=Path, chunk=Path, longer=Path, setting=Setting, index=int, takes_content=bint)
    cdef Path build(self, Rule rule, list items, int start, int end)
    @cython.locals(chunk=Path, usual=Path, first=Path, last=Path, window=list, at=int, score=int)
    cdef void vary(self, list best, list words, int position, list others)

@cython.locals(other=Path)
cdef bint is_known(Path chunk, int score, list chunks) except -1
