cimport cython
from rhparse.lexicon.lexicon cimport WordType
from rhparse.tags.traits cimport Traits

# Where the system can choose at run time, the busiest methods are also compiled for wider vector registers.
cdef extern from *:
    """
    #if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
    #define WIDE __attribute__((target_clones("avx2", "default")))
    #define NETWORK struct __pyx_obj_7rhparse_4tags_7network_Network
    #define LAYER struct __pyx_obj_7rhparse_4tags_7network_Layer
    NETWORK;
    LAYER;
    WIDE static void __pyx_f_7rhparse_4tags_7network_7Network_apply(NETWORK *, LAYER *);
    WIDE static void __pyx_f_7rhparse_4tags_7network_7Network_sweep(NETWORK *, LAYER *, Py_ssize_t, Py_ssize_t);
    WIDE static void __pyx_f_7rhparse_4tags_7network_7Network_lay_out(NETWORK *, Py_ssize_t, Py_ssize_t);
    #endif
    """

cdef int VALUE_BITS, WEIGHT_BITS, VECTOR_BITS, EMPTY, LOWEST, MAX_OFFERS
cdef Py_ssize_t BLOCK
cdef int NO_CAPITALS, FEW_CAPITALS, MANY_CAPITALS, ALL_CAPITALS
cdef int UNKNOWN_SPACING, SPACED, GLUED_BEFORE, GLUED_AFTER, SPACINGS

@cython.locals(word=WordType, initial=Py_UCS4, capitalised=int, lower_case=int, style=int, position=Py_ssize_t)
cpdef list contexts_of(list words, list glued)

@cython.locals(rest=int, size=int)
cdef inline int _squash(int value) noexcept
cdef inline int _gated(int gate, int value) noexcept
cdef inline int _rectified(int value) noexcept
cdef inline int _rescaled(int weighted) noexcept

@cython.final
cdef class Vectors:
    cdef readonly Py_ssize_t size
    cdef Py_ssize_t mask
    cdef signed char[::1] values
    cdef short[::1] contexts
    cdef int[::1] slots

    @cython.locals(slot=Py_ssize_t)
    cdef inline Py_ssize_t slot(self, int key) noexcept

@cython.final
cdef class Layer:
    cdef readonly Py_ssize_t inputs, outputs
    cdef Py_ssize_t start
    cdef short[::1] weights
    cdef int[::1] biases

@cython.final
cdef class Network:
    cdef Traits traits
    cdef Vectors vectors
    cdef list recurrent
    cdef Layer hidden, output
    cdef Py_ssize_t state_size, width
    cdef short[::1] rows, inputs, vector, word_vectors
    cdef int[::1] sums, cells
    cdef object vector_array

    @cython.locals(traits=Traits, vectors=Vectors, size=Py_ssize_t, number=Py_ssize_t, index=Py_ssize_t, start=Py_ssize_t)
    cpdef bytes vector_of(self, WordType word)
    @cython.locals(
        length=Py_ssize_t, number=Py_ssize_t, position=Py_ssize_t, word=WordType, layer=Layer, choices=bytes,
        tags=list, offers=list, best=int, rival=int, highest=int,
    )
    cpdef tuple tag(self, list words, list glued, int margin)
    @cython.locals(vectors=Vectors, size=Py_ssize_t, row=Py_ssize_t, index=Py_ssize_t, total=int, scale=int)
    cdef void lay_out(self, Py_ssize_t position, Py_ssize_t context) noexcept
    @cython.locals(
        size=Py_ssize_t, read=Py_ssize_t, target=Py_ssize_t, source=Py_ssize_t, index=Py_ssize_t, step=Py_ssize_t,
        row=Py_ssize_t, new=int, cell=int,
    )
    cdef void sweep(self, Layer layer, Py_ssize_t number, Py_ssize_t length) noexcept
    @cython.locals(size=Py_ssize_t, states=Py_ssize_t, index=Py_ssize_t)
    cdef void score(self, Py_ssize_t position) noexcept
    @cython.locals(index=Py_ssize_t)
    cdef inline void load(self, Py_ssize_t target, Py_ssize_t source, Py_ssize_t count) noexcept
    @cython.locals(
        count=Py_ssize_t, block=Py_ssize_t, output=Py_ssize_t, start=Py_ssize_t, index=Py_ssize_t, value=short,
        first=int, second=int, third=int, fourth=int,
    )
    cdef void apply(self, Layer layer) noexcept
    @cython.locals(best=int, tag=cython.uchar, highest=int)
    cdef int best(self, bytes choices) except -1
