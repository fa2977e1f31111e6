cimport cython

from rhparse.core.paths cimport ParsePath

@cython.locals(edge=ParsePath, arriving=list, leaving=list, rivals=list, trail=tuple, cost=tuple, unmet=long,
               penalty=long, distance=long, first=double, second=double, weight=double, rest=double)
cpdef list cheapest_paths(list edges, object weigh, Py_ssize_t n)
