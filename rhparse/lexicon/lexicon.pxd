cimport cython
from rhparse.core.endings cimport Ending
from rhparse.core.machine cimport Machine
from rhparse.core.scene cimport Reading, Scene
from rhparse.lexicon.derived cimport DerivedLexicon, DerivedWord

@cython.final
cdef class WordType:
    cdef readonly str text, lower
    cdef readonly dict lemmas
    cdef Reading bare, usual
    cdef dict others
    cdef object facts
    cdef bytearray matches
    cdef public object described_by
    cdef public bytes attributes, choices

@cython.final
cdef class Lexicon:
    cdef readonly DerivedLexicon derived
    cdef object symbols, program, normalise, fact_bytes
    cdef dict tags, entries, forms, types, known_properties, possible_tags, word_facts, lemma_facts
    cdef dict base_tags, endings, stored_names
    cdef list guesses, suffix_lengths
    cdef tuple no_lists
    cdef bint keeps_ascii

    @cython.locals(word=WordType, text=str, lemmas=dict)
    cpdef WordType word_type(self, str form)
    @cython.locals(reading=Reading)
    cpdef Reading reading(self, WordType word, str tag)
    cpdef list word_types(self, list forms)
    cpdef list readings(self, list words, list tags)
    cpdef Reading with_facts(self, Reading reading, facts)
    cpdef long frequency(self, str lemma, str part) except -2
    @cython.locals(derived=DerivedWord, ending=Ending, length=Py_ssize_t, frequency=long)
    cpdef dict analyse(self, str lower)
    @cython.locals(lemma=str, key=str, tag_name=str, wanted=str)
    cdef Reading build(self, WordType word, str request)
    cdef bint is_unusual(self, WordType word, long frequency) except -1
    cdef str known_part(self, str lemma, list parts)
    # Sets of facts are wider than any C integer.
    @cython.locals(facts=object, item=str)
    cdef tuple properties(self, str text)
    cdef tuple with_entries(self, str lemma, list parts, form, facts, tuple lists)
    @cython.locals(ending=Ending)
    cdef str guess_lemma(self, str lower, str tag_name)
    @cython.locals(facts=object, machine=Machine)
    cdef Reading with_guesses(self, Reading reading)
    cdef bytes as_bytes(self, facts)
