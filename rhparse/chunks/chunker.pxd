cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.kinds cimport WordKind
from rhparse.core.openings cimport Openings
from rhparse.core.paths cimport ParsePath
from rhparse.core.scene cimport Reading, Scene
from rhparse.core.sieve cimport Sieve
from rhparse.core.tables cimport Layer, PatternRule, Setting, Tests
from rhparse.chunks.matcher cimport Matcher

cdef int RULE_SETS, WORD_BITS
cdef int HEAD, NO_FUNCTION, NO_WORD, READING_BITS, READINGS_PER_TOKEN
cdef int CONTEXT_CHUNKS, MAX_ROUNDS, WITHHELD, OFF_BEST, FAVOURED

@cython.final
cdef class Chunker:
    cdef int word_category, taken_position
    cdef list word_layers, chunk_layers, offers
    cdef object lexicon
    cdef dict offer_tests
    cdef readonly dict origins
    cdef set content_functions
    cdef Machine machine
    cdef Matcher matcher
    cdef Sieve sieve
    cdef PatternRule taken
    cdef Openings anywhere
    cdef bint collecting, takes_all
    cdef readonly list judged

    @cython.locals(word=int, position=int, words=list, others=list)
    cpdef tuple chunk(self)
    @cython.locals(layer=Layer)
    cpdef list correct_words(self)
    @cython.locals(position=int)
    cdef list words(self)
    cdef ParsePath word(self, int word)
    cdef ParsePath sifted(self, ParsePath item)
    @cython.locals(item=ParsePath, anywhere=Openings, following=Openings, openings=Openings, rule_set=int)
    cdef void survey(self, list items)
    @cython.locals(item=ParsePath, likely=cython.longlong)
    cdef long long candidates(self, Layer layer, list items, int index) noexcept
    @cython.locals(likely=cython.longlong, rule=PatternRule, rules=list, reading=Reading, index=int, number=cython.uint)
    cdef void correct(self, Layer layer, list words, list changes)
    @cython.locals(cut=int, chunks=list)
    cdef list run_between(self, list words, int start, int end)
    @cython.locals(layer=Layer, before=list)
    cdef list run_layers(self, list items)
    @cython.locals(item=ParsePath, rule=PatternRule, number=cython.uint, index=int, following=int, chunks=list, passed_over=bint,
                   likely=cython.longlong)
    cdef list run_layer(self, Layer layer, list items)
    @cython.locals(item=ParsePath, chunk=ParsePath, longer=ParsePath, setting=Setting, index=int, takes_content=bint)
    cdef ParsePath build(self, PatternRule rule, list items, int start, int end)
    @cython.locals(chunk=ParsePath, usual=ParsePath, first=ParsePath, last=ParsePath, window=list, at=int, start=int, end=int)
    cdef void vary(self, list best, list words, int position, str name, list others)
    @cython.locals(chunk=ParsePath, halves=list)
    cdef void vary_by_cut(self, list best, list words, int position, str name, list others)
    @cython.locals(tests=Tests, verdict=int, worth=int)
    cdef int judge(self, str name, ParsePath word, ParsePath usual) except 0
    @cython.locals(chunk=ParsePath, score=int, carries=bint)
    cdef void add(self, list chunks, ParsePath word, str name, int worth, list usual, list others)

@cython.locals(other=ParsePath)
cdef bint is_known(ParsePath chunk, int score, list chunks) except -1
