cimport cython
from rhparse.core.scene cimport Reading

cdef list NUMERALS

@cython.locals(reading=Reading, position=Py_ssize_t, words=list, readings=list, labels=list, heads=list,
               relations=list, enhanced=list, edges=list, lines=list, misc=list, numerals=list, ranges=dict,
               has_tree=bint, upos=str, feats=str, head=str, deps=str, text=str)
cpdef str render(analysis, number)
@cython.locals(lines=list)
cdef list _comments(analysis, number)
@cython.locals(glued=list, misc=list, position=Py_ssize_t)
cdef list _misc(segment)
cdef str _escaped(str space)
