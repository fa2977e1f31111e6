cimport cython

@cython.final
cdef class DerivedWord:
    cdef readonly dict frequencies, properties, forms

@cython.final
cdef class DerivedLexicon:
    cdef readonly object lines
    cdef dict decoded
    cdef readonly str name
    cdef DerivedWord absent

    @cython.locals(word=DerivedWord, line=str, field=str, kind=str, rest=str, value=str)
    cpdef DerivedWord get(self, str text)
