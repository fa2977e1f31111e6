import re

from support import CHECKOUT, analyse

from rhparse.formats import network
from rhparse.pipeline.options import Options
from rhparse.project.folders import Project
from rhparse.training.checking import check


def outline(tree):
    """The phrases of a tree, down to its chunks."""
    label = tree.category + ("*" if tree.is_head else f":{tree.function}")
    inner = [child for child in tree.children if tree.category not in ("NP", "FV", "ADVP")]
    return f"[{label} {' '.join(map(outline, inner))}]" if inner else label


def test_the_grammar_is_clean_and_every_example_passes():
    result = check(Project.open(None), Options())
    assert "\n".join(map(str, result.problems)) == ""
    assert result.examples > 100


def test_figure_1(english):
    (sentence,) = english.parse("Rumsfeld micromanaged daily briefings and rode roughshod over people.")
    assert outline(sentence.tree) == (
        "[ROOT: [GNP:SUBJ NP*] [VPFINC* [VPFINS* FV* [GNP:OBJ NP*]] CONJ:COORDINATOR "
        "[VPFINS:CONJUNCT FV* ADVP:VMOD [PP:VMOD P* [GNP:PMOD NP*]]]] STOP:PUNCT]"
    )


def test_figure_2(pipeline):
    tables = network.render(analyse(pipeline, "The park in Paris"), 1).split("\n\n")
    table = next(table for table in tables if table.startswith("GNP net at word 1"))
    assert [" ".join(line.split()) for line in table.splitlines()[1:]] == [
        "From To Cat Synfun Reference",
        "OS0 OS1 NP HEAD NP chunk (The park)",
        "OS1 OS2 PP NMOD Final state of PP net for (in Paris)",
        "States Score Final?",
        "OS0 0 No",
        "OS1 0 Yes",
        "OS2 +1 Yes",
    ]


def test_the_engine_names_no_english_tag_or_category(pipeline):
    symbols = pipeline.grammar.symbols
    names = {name for name in (*symbols.tags, *symbols.categories) if name.isalpha() and len(name) > 1}
    # ROOT is also UD's name for the head of a root, and the scorer follows evalb's treatment of particles.
    # The rest are universal parts of speech, a role of EDS, and two of spaCy's attributes.
    allowed = {"WORD", "ROOT", "ADJ", "ADV", "DET", "NUM", "PRON", "BV", "POS", "TAG"}
    # The labels of noun chunks are part of the released interface, whatever the grammar calls them.
    conventions = {"bracket_scores.py": {"PRT", "ADVP"}, "noun_chunks.py": {"NP", "WHPRON"}}
    for file in (CHECKOUT / "rhparse").rglob("*.py"):
        found = names.intersection(re.findall(r'"(\w+)"', file.read_text(encoding="utf-8"))) - allowed
        assert found == conventions.get(file.name, set()), file
