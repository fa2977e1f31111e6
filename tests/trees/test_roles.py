"""The roles of each alternation, against graphs written out here.

They are checked from text, and from given relations, so that no parse is involved.
"""

import pytest
from delphin.codecs import eds
from support import analyse

from rhparse.formats import FORMATS
from rhparse.trees.graph import GraphWord, graph_of

GIVING = "ARG1 She, ARG2 book, ARG3 Bob"


def roles(pipeline, text, predicate):
    (graph,) = eds.loads(FORMATS["eds"](analyse(pipeline, text, "lines"), 1))
    words = {node.id: text[node.cfrom : node.cto] for node in graph.nodes}
    (node,) = [node for node in graph.nodes if node.predicate == predicate]
    return ", ".join(f"{role} {words[target]}" for role, target in sorted(node.edges.items()))


@pytest.mark.parametrize(
    ("text", "verb", "expected"),
    [
        ("She gave Bob a book.", "give", GIVING),
        ("She gave a book to Bob.", "give", GIVING),
        ("He was given a book.", "give", "ARG2 book, ARG3 He"),
        ("He was given it by Ann.", "give", "ARG1 Ann, ARG2 it, ARG3 He"),
        ("A book was given to Bob by Ann.", "give", "ARG1 Ann, ARG2 book, ARG3 Bob"),
        ("The book that she gave him was long.", "give", "ARG1 she, ARG2 book, ARG3 him"),
        ("We lost the book he was given.", "give", "ARG2 book, ARG3 he"),
        ("The man who was given a book left.", "give", "ARG2 book, ARG3 man"),
        ("She sent the box to Paris.", "send", "ARG1 She, ARG2 box"),
        ("She walked to the doctor.", "walk", "ARG1 She"),
        ("The cat was chased by a dog.", "chase", "ARG1 dog, ARG2 cat"),
        ("He wants to be invited.", "invite", "ARG2 He"),
        ("They were caught and punished.", "punish", "ARG2 They"),
        ("We read a letter written by Ann.", "write", "ARG1 Ann, ARG2 letter"),
        ("We saw the stolen car.", "steal", "ARG2 car"),
        ("We met a man carrying a box.", "carry", "ARG1 man, ARG2 box"),
        ("She told him that it rained.", "tell", "ARG1 She, ARG2 rained, ARG3 him"),
        ("He was told that it rained.", "tell", "ARG2 rained, ARG3 He"),
        ("She told him to leave.", "tell", "ARG1 She, ARG2 him, ARG3 leave"),
        ("He was told to leave.", "tell", "ARG2 He, ARG3 leave"),
        ("The problem is that he left.", "leave", "ARG1 he"),
        ("The problem is that he left.", "be", "ARG1 problem, ARG2 left"),
    ],
)
def test_roles_from_text(pipeline, text, verb, expected):
    assert roles(pipeline, text, f"_{verb}_v") == expected


@pytest.mark.parametrize(
    ("dependents", "expected"),
    [
        ("she/nsubj him/iobj book/obj", "she book him"),
        ("book/obj she/nsubj him/iobj", "she book him"),
        ("him/nsubj:pass book/obj she/obl:agent", "she book him"),
        ("book/obj him/nsubj:pass she/obl:agent", "she book him"),
        ("book/nsubj:pass him/iobj she/obl:agent", "she book him"),
        ("him/nsubj:xsubj be/aux:pass book/obj", "- book him"),
        ("she/nsubj him/obj rained/ccomp", "she rained him"),
        ("she/nsubj him/iobj rained/ccomp", "she rained him"),
        ("him/nsubj:pass rained/ccomp", "- rained him"),
        ("it/expl rained/csubj:pass", "- rained -"),
        ("she/nsubj plan/obj clear/xcomp", "she plan clear"),
        ("she/nsubj clear/xcomp plan/obj", "she plan clear"),
        ("plan/nsubj:pass clear/xcomp", "- plan clear"),
        ("she/nsubj him/iobj leave/xcomp", "she him leave"),
        ("she/nsubj leave/xcomp", "she leave -"),
    ],
)
def test_roles_from_relations(dependents, expected):
    pairs = [word.split("/") for word in dependents.split()]
    words = [GraphWord(lemma, "X", 1, relation, [(1, relation)]) for lemma, relation in pairs]
    arguments = graph_of([GraphWord("verb", "VERB", 0, "root", [(0, "root")]), *words]).top.arguments
    filled = {role: words[argument.first - 2].lemma for role, argument in arguments.items()}
    assert filled == {f"ARG{n}": word for n, word in enumerate(expected.split(), 1) if word != "-"}
