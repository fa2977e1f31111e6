import pytest
from delphin.codecs import eds
from support import analyse

from rhparse.formats import FORMATS
from rhparse.inputs.conllu import read_conllu
from rhparse.training.dependency_scores import DependencyScores, gold_rows


def enhanced(sentence):
    words = ["ROOT", *(token.text for token in sentence.tokens)]
    pairs = ((token, edge.partition(":")) for token in sentence.tokens for edge in token.deps.split("|"))
    return {f"{relation}({words[int(head)]}, {token.text})" for token, (head, _, relation) in pairs}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The man who called left.", {"nsubj(called, man)", "ref(man, who)"}),
        ("The book I wanted to read was long.", {"obj(read, book)", "nsubj:xsubj(read, I)"}),
        ("The house in which we live is old.", {"obl:in(live, house)", "ref(house, which)"}),
        ("What did she try to sell?", {"obj(sell, What)", "nsubj:xsubj(sell, she)"}),
        ("She persuaded him to leave.", {"nsubj:xsubj(leave, him)"}),
        ("She promised him to leave.", {"nsubj:xsubj(leave, She)"}),
        ("It seems to work.", {"nsubj:xsubj(work, It)"}),
        ("They were caught and fined.", {"nsubj:pass(fined, They)", "conj:and(caught, fined)"}),
        (
            "We packed tents, ropes or maps.",
            {"obj(packed, ropes)", "obj(packed, maps)", "conj:or(tents, ropes)"},
        ),
        ("We left because of the rain.", {"obl:because_of(left, rain)"}),
    ],
)
def test_enhanced_dependencies(english, text, expected):
    assert expected <= enhanced(english.parse(text)[0])


def graph(pipeline, text):
    (loaded,) = eds.loads(FORMATS["eds"](analyse(pipeline, text, "lines"), 1))
    return loaded


def test_eds_has_predicates_spans_and_arguments(pipeline):
    text = "Ann Lee tried to open the old gate with a key."
    loaded = graph(pipeline, text)
    words = {node.id: text[node.cfrom : node.cto] for node in loaded.nodes}
    assert (words[loaded.top], loaded[loaded.top].predicate) == ("tried", "_try_v")
    assert {(words[source], role, words[target]) for source, role, target in loaded.edges} == {
        ("tried", "ARG1", "Ann Lee"),
        ("tried", "ARG2", "open"),
        ("open", "ARG1", "Ann Lee"),
        ("open", "ARG2", "gate"),
        ("the", "BV", "gate"),
        ("old", "ARG1", "gate"),
        ("with", "ARG1", "open"),
        ("with", "ARG2", "key"),
        ("a", "BV", "key"),
    }


@pytest.mark.parametrize(
    "text", ["of the ) and , went because", "!", 'Say a"b\\c <0:1> {x} [y], z:w.', "The, the cat and and"]
)
def test_eds_is_connected_across_fragments_and_keeps_odd_words(pipeline, text):
    loaded = graph(pipeline, text)
    reached = {loaded.top}
    for _ in loaded.nodes:
        reached |= {
            end
            for source, _, target in loaded.edges
            if {source, target} & reached
            for end in (source, target)
        }
    assert reached == {node.id for node in loaded.nodes}


def test_quotes_in_a_constant_are_read_back(pipeline):
    (loaded,) = eds.loads(FORMATS["eds"](analyse(pipeline, 'a"b\\c', "tokens"), 1))
    # PyDelphin leaves the escapes in.
    assert loaded.nodes[0].carg == r"a\"b\\c"


def test_enhanced_scores_by_hand():
    def sentence(subject):
        rows = [
            ("cats", "NOUN", 2, "nsubj", subject),
            ("try", "VERB", 0, "root", "0:root"),
            ("it", "VERB", 2, "xcomp", "2:xcomp"),
        ]
        lines = (
            f"{n}\t{w}\t{w}\t{upos}\t_\t_\t{h}\t{r}\t{deps}\t_\n"
            for n, (w, upos, h, r, deps) in enumerate(rows, 1)
        )
        return next(read_conllu("".join(lines), ""))

    gold, parse, scores = sentence("2:nsubj|3:nsubj:xsubj"), sentence("2:nsubj"), DependencyScores()
    scores.add([gold], [(parse.segment, gold_rows(parse))])
    # Three edges of four. The graph has a top, three names and three arguments, of which one is missed.
    assert (scores.figures()["elas"], scores.figures()["edm"]) == (round(600 / 7, 2), round(1200 / 13, 2))
