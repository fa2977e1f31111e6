cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.outlooks cimport Outlooks
from rhparse.core.paths cimport ParsePath
from rhparse.core.tables cimport Arc, Setting, State
from rhparse.overlay.guide cimport Guide
from rhparse.overlay.pruning cimport Agenda

cdef int NO_FUNCTION, NO_WORD, REGISTER_BITS, NO, YES, LABEL, GROUP, PRETEST, FUNCTION, ROW_SIZE
cdef bytes LOWEST_BIT
cdef int MAX_DEPTH, NO_HEADS, MAX_TOKENS, ANSWER_SLOTS, PLACE_FACTOR

@cython.final
cdef class Overlay:
    cdef readonly Machine machine
    cdef Outlooks networks
    cdef list agendas, nothing
    cdef readonly list cache
    cdef ParsePath candidate
    cdef readonly int category_count, length
    cdef int root, mode, keep
    cdef public long long steps, max_steps
    cdef bint like_the_paper, preferences
    cdef public bint caching, limited, obeys_cuts, counts_scores
    cdef public Guide guide
    cdef public dict trail, offered
    # MAX_TOKENS + 1
    cdef long long present[1001]
    cdef int answers[1024]

    @cython.locals(chunk=ParsePath, known=list, key=int)
    cdef void take_in(self, list lattice)
    @cython.locals(path=ParsePath)
    cpdef list full_parses(self)
    @cython.locals(finals=list, key=int, agenda=Agenda)
    cpdef list invoke(self, int category, int start, int depth)
    @cython.locals(path=ParsePath, state=State, finals=list, first=ParsePath, arrived=ParsePath, is_alone=bint,
                   final=int, end=int)
    cdef list traverse(self, int category, int start, Agenda agenda, int depth)
    @cython.locals(networks=Outlooks, arc=Arc, references=list, cutting=int, pretested=int, passes=bint, keys=int,
                   block=int, arcs=cython.ulonglong, number=int, row=int, label=int, group=int, pretest=int)
    cdef void extend(self, ParsePath path, Agenda agenda, int depth)
    @cython.locals(question=int, slot=int, result=int)
    cdef bint passes(self, ParsePath path, int pretest, int function) except -1
    @cython.locals(chunks=cython.ulonglong, arcs=cython.longlong)
    cdef long long outlook(self, int block, int position) noexcept
    @cython.locals(reference=ParsePath, target=State, can_end=bint, awaited=cython.longlong, score=int, independent_score=int,
                   scored_head=int, scored_content=int, succeeded=bint)
    cdef bint cross(self, ParsePath path, Arc arc, list references, Agenda agenda) except -1
    @cython.locals(setting=Setting)
    cdef void build(self, ParsePath longer, ParsePath path, Arc arc, ParsePath reference, int score)
    cpdef ParsePath force(self, ParsePath path, Arc arc, ParsePath reference)

@cython.locals(path=ParsePath, grouped=list, key=int, following=int, own=int, count=Py_ssize_t)
cdef list grouped_by_head(list finals)
cdef int heads(ParsePath path) noexcept
