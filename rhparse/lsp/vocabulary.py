"""The names that the rule language has without any declaration, and what each stands for."""

WORDS = {
    "ref": "The head of the reference: the chunk or phrase that is being added.",
    "head": "The head of the path so far, or of the match. In a dependency pattern, a word's head.",
    "content": "The word that heads the phrase in UD: in 'with a knife', 'knife'.",
    "first": "The first word of the reference or the match.",
    "last": "The last word of the reference or the match.",
    "previous": "The word before.",
    "next": "The word after.",
    "nothing": "No word.",
}
ONLY_TARGETS = {"above": "The head of the parent's head."}
FEATURES = {
    "guessed": "The lexicon does not know the lemma.",
    "unusual": "Another reading of the form has a lemma ten times as common.",
    "line_start": "The word begins a line. Only sentence rules see it.",
    "letters": "The word has nothing but letters.",
    "capitalised": "The word begins with a capital.",
    "glued": "No space comes before the word.",
}
CONTEXT = {
    "parent": "The category of the path.",
    "category": "The category of the reference.",
    "function": "The function of the reference.",
    "relation": "The word's UD relation.",
    "here": "The facts that the locator grants at the reference's first word.",
}
# What a word's UD labels can ask of the finished tree.
OF_THE_TREE = {
    "dependent": "The relation of any dependent of the word.",
    "sibling": "The relation of any dependent of its head, itself included.",
    "governor": "The relation of its head.",
    "upos": "Its UPOS.",
    "marker": "The subtype that is in question, in `enhanced`.",
}
BLOCK_TYPES = {
    "FN1": "Tests of arcs with these functions. They cannot see the reference's length.",
    "FN2": "Tests of arcs with these functions. They see the whole reference.",
    "TAG1": "Tests of references of these categories. They cannot see the reference's length.",
    "TAG2": "Tests of references of these categories. They see the whole reference.",
    "COORD": "Tests of the conjuncts of these categories.",
    "SUBCAT": "Tests of dependents whose category is subcategorised.",
    "OFFER": "Tests of the alternatives that these rules, or these tags, add to the lattice.",
    "LABEL": "Tests that choose among the labels on offer for these functions.",
}
# By the kind of name among which they stand.
UNDECLARED = {
    "function": {"HEAD": "The head of a phrase.", "FRAGMENT": "A piece that the robust stage has joined on."},
    "category": {"WORD": "A word that no `word` declaration takes."},
    "state": {"end": "A final state with no arcs.", "same": "The arc's own state."},
    "group": {name: f"The same {name}." for name in ("tag", "part", "lemma", "spelling")},
}
