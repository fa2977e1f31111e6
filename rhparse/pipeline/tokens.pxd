cimport cython
from cpython.object cimport PyObject_GenericSetAttr

from rhparse.core.scene cimport Reading
from rhparse.trees.enhanced cimport written

@cython.locals(reading=Reading, words=list, spans=list, position=Py_ssize_t)
cpdef tuple make_tokens(segment, list readings, list labels, list heads, list relations, list enhanced, doubts)
