cimport cython
from rhparse.core.scene cimport Reading

@cython.locals(reading=Reading, position=Py_ssize_t, words=list, readings=list, labels=list, heads=list,
               relations=list, lines=list, spacing=list)
cpdef str render(analysis, number)
