import pytest


def look_up(pipeline, form, tag):
    lexicon, symbols = pipeline.lexicon, pipeline.grammar.symbols
    reading = lexicon.reading(lexicon.word_type(form), tag)
    facts = int.from_bytes(reading.facts, "little")
    return reading, {name for name, fact in symbols.features.items() if facts >> fact & 1}


def test_a_word_has_all_its_readings(pipeline):
    assert pipeline.lexicon.word_type("Leaves").lemmas.items() >= {"NNS": "leaf", "VBZ": "leave"}.items()


@pytest.mark.parametrize(
    ("form", "tag", "lemma"),
    [
        ("hoped", "VBD", "hope"),
        ("fined", "VBN", "fine"),
        ("hopped", "VBD", "hop"),
        ("singing", "VBG", "sing"),
        ("went", "VBD", "go"),
        ("geese", "NNS", "goose"),
        ("happier", "JJR", "happy"),
        ("Mountains", "NNPS", "Mountain"),
        ("n’t", "RB", "not"),
        ("me", "PRP", "I"),
        ("zorbified", "VBD", "zorbify"),
    ],
)
def test_lemmas(pipeline, form, tag, lemma):
    assert look_up(pipeline, form, tag)[0].lemma == lemma


@pytest.mark.parametrize(
    ("form", "tag", "features"),
    [
        ("gave", "VBD", {"verb", "finite", "past", "transitive", "ditransitive"}),
        ("persuades", "VBZ", {"object_control"}),
        ("strolled", "VBD", {"motion"}),
        ("chisels", "NNS", {"plural", "instrument"}),
        ("plumber", "NN", {"human"}),
        ("zorbified", "VBD", {"guessed", "transitive"}),
    ],
)
def test_features(pipeline, form, tag, features):
    found = look_up(pipeline, form, tag)[1]
    assert features <= found
    assert ("guessed" in found) == ("guessed" in features)


def test_words_list_the_prepositions_that_they_expect(pipeline):
    number = pipeline.grammar.symbols.lists["prepositions"]
    assert "on" in look_up(pipeline, "relies", "VBZ")[0].lists[number]
    assert "of" in look_up(pipeline, "aware", "JJ")[0].lists[number]


@pytest.mark.parametrize(
    ("text", "lemma"),
    [
        ("He's taken the early bus.", "have"),
        ("It's never been easy.", "have"),
        ("She's just arrived.", "have"),
        ("Who's got my keys?", "have"),
        ("He's taking the early bus.", "be"),
        ("It's made in Leeds.", "be"),
        ("It's called a trap.", "be"),
        ("It's cleaned every day.", "be"),
        ("She'd left before noon.", "have"),
        ("She'd leave before noon.", "would"),
    ],
)
def test_the_lemma_of_a_contracted_auxiliary(english, text, lemma):
    assert english.parse(text)[0].tokens[1].lemma == lemma
