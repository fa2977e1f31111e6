cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport Path
from rhparse.core.tables cimport Arc, Setting, State
from rhparse.overlay.guide cimport Guide
from rhparse.overlay.pruning cimport Agenda

cdef int MAX_DEPTH

@cython.final
cdef class Outlook:
    cdef bytes viable
    cdef str strategy
    cdef bytearray goes_on
    cdef list arcs_by_state

    @cython.locals(arcs=list, arc=Arc)
    cdef list arcs(self, State state)
    cdef bint is_dead_end(self, State state) except -1

@cython.final
cdef class Overlay:
    cdef Machine machine
    cdef list states, entries, first_chunks, agendas, outlooks, nothing
    cdef readonly list cache
    cdef dict known_outlooks
    cdef Path candidate
    cdef readonly int category_count, length
    cdef int depth_in_use, root, mode, keep, margin
    cdef public long long steps, max_steps
    cdef bint like_the_paper, preferences
    cdef public bint caching, limited, obeys_cuts, counts_scores
    cdef public Guide guide
    cdef public dict trail, offered
    cdef readonly str strategy

    @cython.locals(chunk=Path)
    cpdef void begin(self, list chunks, long long max_steps)
    @cython.locals(path=Path)
    cpdef list full_parses(self)
    cdef Outlook outlook(self, present)
    @cython.locals(finals=list, outlook=Outlook, agenda=Agenda)
    cpdef list invoke(self, int category, int start, int depth)
    @cython.locals(path=Path, state=State, finals=list, paths=list)
    cdef list traverse(self, int category, int start, Agenda agenda, int depth)
    @cython.locals(state=State, arc=Arc, references=list, outlook=Outlook, cutting=int)
    cdef void extend(self, Path path, Agenda agenda, int depth)
    @cython.locals(reference=Path, outlook=Outlook, score=int, independent_score=int,
                   scored_head=int, scored_content=int, succeeded=bint)
    cdef bint cross(self, Path path, Arc arc, State target, list references, Agenda agenda) except -1
    @cython.locals(setting=Setting)
    cdef void build(self, Path longer, Path path, Arc arc, Path reference, int score)
    cpdef Path force(self, Path path, Arc arc, Path reference)

@cython.locals(first=Path, path=Path)
cdef void group_by_head(list finals)
cpdef long long heads(Path path)
