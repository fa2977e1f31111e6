cimport cython
from rhparse.core.scene cimport Reading
from rhparse.core.searches cimport End, Relations, Search, Step, bit_of

cdef int ABOVE_ROOT, MISSING, YES, MAX_LINKS_FOLLOWED
cdef int HAS, EXISTS, GLUED, SAME, PRECEDES, FARTHER, LISTED, SAME_LEMMA, SAME_SPELLING, MATCHES
cdef int SLOT, HEAD, NEIGHBOUR, LANDMARK, REQUIRED, OPTIONAL, ABSENT
cdef int TEXT, SPELLING, LEMMA, RELATION, UPOS, MORPHOLOGY, POSSIBLE_TAG


@cython.final
cdef class Links:
    cdef readonly list heads, dependents, relations
    cdef bytearray bits
    cdef long long present

    @cython.locals(one=cython.longlong, link=Py_ssize_t)
    cdef void index(self)

@cython.final
cdef class WordGraph:
    cdef readonly list readings
    cdef readonly int length
    cdef readonly object surroundings
    cdef readonly Links basic
    cdef Links enhanced
    cdef object machine
    cdef list glued

    @cython.locals(relations=Relations)
    cpdef list find(self, Search search)
    cdef Links links(self, bint is_enhanced)
    cdef bint is_glued(self, int word) except -1
    cdef int landmark(self, int word, int number) except -2

@cython.final
cdef class Matcher:
    cdef WordGraph graph
    cdef Search search
    cdef tuple only
    cdef int name_count, budget
    cdef list slots, found

    cdef list run(self)
    @cython.locals(step=Step, head=End, dependent=End, links=Links, link=int, is_there=bint, names_a_word=bint,
                   first=int, following=int)
    cdef void advance(self, int index) except *
    @cython.locals(bound=int, slot=int)
    cdef bint fits(self, Step step, End end, int word) except -1
    cdef void clear(self, Step step) except *
    @cython.locals(search=Search, word=int, answer=bint)
    cdef bint holds(self, int address) except -1
    @cython.locals(root=int, operand=int, word=int)
    cdef int word(self, int subject) except -2
    @cython.locals(reading=Reading, others=Reading, other=int, fact=int)
    cdef bint answer(self, int op, int word, int second, int third) except -1
    @cython.locals(basic=Links, link=int, head=int)
    cdef bint satisfies(self, int word, Reading reading, object predicate, int aspect) except -1

cdef bint has_fact(Reading reading, int fact) noexcept
