cimport cython

@cython.locals(char=Py_UCS4, kind=long, previous=long, run=int, shape=list)
cdef str _shape(str text, int longest_run)
@cython.locals(char=Py_UCS4, value=cython.ulonglong)
cdef long _hash(str text) except -1
