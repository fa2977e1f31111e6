from html.parser import HTMLParser
from xml.etree import ElementTree

from support import analyse, run

from rhparse.formats import FORMATS

MARKUP = "<script>alert(1)</script> <img/src=x> \"&amp;'"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.words = [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        if self.tags and self.tags[-1][1].get("class") == "word":
            self.words.append(data)


def test_html_is_one_page_that_loads_nothing_and_keeps_markup_as_text():
    page = Page(run("parse", "--format", "html", "--input", "tokens", "-t", f"We left .\n{MARKUP}").stdout)
    names = [name for name, _ in page.tags]
    assert (names.count("html"), names.count("section"), names.count("script"), names.count("img")) == (
        1,
        2,
        1,
        0,
    )
    assert not any({"src", "href"} & attributes.keys() for _, attributes in page.tags)
    assert page.words == ["We", "left", "."] * 2 + MARKUP.split() * 2


def test_robust_nodes_look_different(pipeline):
    def classes(text):
        return {
            attributes.get("class")
            for _, attributes in Page(FORMATS["html"](analyse(pipeline, text), 1)).tags
        }

    assert "node robust" in classes("of of ) the") - classes("We left .")


def test_a_notebook_gets_a_drawing(english):
    (sentence,) = english.parse(MARKUP + " \x01", input="tokens")
    texts = [each.text for each in ElementTree.fromstring(sentence._repr_svg_()).iter()]
    assert {"ROOT", *MARKUP.split()} <= {text.split(" (")[0] for text in texts if text}


def test_trees_are_walked_and_searched(english):
    tree = english.parse("The dog saw a cat in the park.")[0].tree
    assert [node.token.text for node in tree.walk() if node.token][:3] == ["The", "dog", "saw"]
    assert tree.find(function="SUBJ").text == "The dog"
    assert [node.text for node in tree.find_all("NP")] == ["The dog", "a cat", "the park"]
    assert (tree.find("GNP", "PMOD").text, tree.find("PP", "SUBJ")) == ("the park", None)


def test_texttree(toy):
    lines = FORMATS["texttree"](analyse(toy(), "d n v n p n"), 1).splitlines()[2:-1]
    assert lines == ["  d n  [SUBJ]", "v", "  n  [OBJ]", "    p  [MOD]", "      n  [PMOD]"]
