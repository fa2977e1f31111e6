cimport cython
from rhparse.core.machine cimport Machine
from rhparse.core.paths cimport ParsePath

cdef int DIGEST_BITS, MEMORY_WORDS, REGISTER_MASK, NO, YES


@cython.final
cdef class Mask:
    cdef long long words[6]
    cdef int size

    @cython.locals(differences=cython.longlong)
    cdef bint agree(self, ParsePath one, ParsePath other) noexcept
    @cython.locals(bits=cython.longlong)
    cdef int digest(self, ParsePath path) noexcept
    cdef void copy(self, ParsePath source, ParsePath target) noexcept

@cython.final
cdef class Setting:
    cdef readonly int offset, source
    cdef readonly bint is_register

    cdef void apply(self, Machine machine, ParsePath path)

@cython.final
cdef class Tests:
    cdef int size
    cdef list callbacks
    cdef int[::1] addresses

    @cython.locals(highest=int, value=int, index=int)
    cdef int score(self, Machine machine) except -2

@cython.final
cdef class Arc:
    cdef public int number, label, function, target, group, pretest, filter
    cdef public bint takes_content, cut, spliced
    cdef public str strategy
    cdef public Mask inherited
    cdef public list settings
    cdef public Tests independent, dependent

@cython.final
cdef class State:
    cdef public int number, category, final
    cdef public str name
    cdef public list arcs, robust_arcs
    cdef public Mask live, exported

@cython.final
cdef class PatternRule:
    cdef public int number, size, start, condition, category
    cdef public str name, tag
    cdef int[::1] steps
    cdef public bint offered, cuts
    cdef public object facts
    cdef public Mask inherited
    cdef public list settings

@cython.final
cdef class Layer:
    cdef public str name
    cdef public bint repeats
    cdef list rules, rules_by_category
    cdef int quoted_fact, rule_set, shift
    cdef long long bits

    cdef list rules_for(self, ParsePath item, Machine machine)
