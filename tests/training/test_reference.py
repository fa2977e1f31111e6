import re

from support import CHECKOUT

from rhparse.training.reference import Reference


def names_in(page):
    return set(re.findall(r"^\| `+ ?(\S+?) ?`+ \|", page, re.MULTILINE))


def test_the_reference_has_the_grammars_names(pipeline):
    made, symbols = names_in(Reference(pipeline).page()), pipeline.grammar.symbols
    assert {*symbols.categories, *symbols.functions} - made == {"WORD", "HEAD", "FRAGMENT"}
    written = names_in((CHECKOUT / "docs" / "english.md").read_text(encoding="utf-8"))
    assert written == made, "run: python -m rhparse.training.reference > docs/english.md"
