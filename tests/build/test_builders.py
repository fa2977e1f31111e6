import pytest
from support import conllu

import rhparse
from rhparse.build.commands import build_lexicon, build_tagger

WORDNET = {
    "data.noun": "  licence text\n00000001 06 n 01 implement 0 000 | a\n"
    "00000002 06 n 01 adze 0 001 @ 00000001 n 0000 | b\n"
    "00000003 05 n 02 goose 0 adze_goose 0 000 | c\n",
    "data.verb": "00000001 38 v 02 amble 0 amble_off 0 000 01 + 02 00 | a\n",
    "data.adj": "",
    "data.adv": "",
    "noun.exc": "geese goose\nadzes adze\n",
    **dict.fromkeys(["verb.exc", "adj.exc", "adv.exc"], ""),
    "cntlist.rev": "adze%1:06:00:: 1 7\n",
}
VERBNET = """<VNCLASS ID="x-1"><MEMBERS/><FRAMES><FRAME><DESCRIPTION primary="NP V NP PP"/>
<SYNTAX><PREP value="onto | upon"/></SYNTAX></FRAME></FRAMES>
<SUBCLASSES>
<VNSUBCLASS ID="x-1-1"><MEMBERS><MEMBER name="heap"/></MEMBERS></VNSUBCLASS></SUBCLASSES></VNCLASS>"""
TREEBANK = """\
1\tmuse\tmuse\tVERB\tVB\t_\t0\troot\t_\t_
2\tover\tover\tADP\tIN\t_\t3\tcase\t_\t_
3\tit\tit\tPRON\tPRP\t_\t1\tobl\t_\t_

"""


def test_the_lexicon_is_derived_from_each_source(tmp_path):
    for name, text in {**WORDNET, "x-1.xml": VERBNET}.items():
        (tmp_path / name).write_text(text)
    built = build_lexicon(None, [("t", TREEBANK * 3)], tmp_path, tmp_path, tmp_path / "out.tsv")
    lines = (line.split("\t") for line in built.read_text().splitlines()[1:])
    words = {word: set(fields.split()) for word, fields in lines}
    assert words["adze"] >= {"noun", "7", "artifact", "instrument"}
    assert words["amble"] >= {"motion", "mostly_intransitive", "particles=off"}
    assert words["heap"] >= {"transitive", "prepositions=onto,upon"}
    assert words["muse"] >= {"verb", "3", "prepositions=over", "usual_prepositions=over"}
    assert "modifiers=adze" in words["goose"]
    assert words["geese"] == {"=NNS", "goose"}
    assert "adzes" not in words


def test_a_project_trains_its_own_tagger_reproducibly(toy_project):
    folder = toy_project()
    treebank = [
        ("t", conllu("the/d fish/n swim/v", "we/n fish/v", "the/d cats/n fish/v in/p the/d pond/n") * 10)
    ]
    first = build_tagger(folder, treebank, None).read_bytes()
    assert build_tagger(folder, treebank, None).read_bytes() == first
    (sentence,) = rhparse.load(folder).parse("we fish in the pond", input="tokens")
    assert [token.xpos for token in sentence.tokens] == list("nvpdn")


def test_the_built_in_files_are_never_overwritten_by_default():
    with pytest.raises(rhparse.RhparseError, match="say where"):
        build_tagger(None, [], None)
