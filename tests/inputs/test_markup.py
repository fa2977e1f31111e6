"""Markdown and HTML."""

from pathlib import Path

import pytest
from support import CHECKOUT, dependencies

import rhparse
from rhparse.inputs import html, markdown
from rhparse.inputs.sources import InputOptions, Source, refuse
from rhparse.pipeline.streams import read_sentences

SAMPLES = Path(__file__).with_name("samples")


def read(pipeline, text, mode):
    return list(read_sentences(pipeline, [Source("page", text)], InputOptions(mode), refuse))


def texts(pipeline, text, mode):
    return [segment.text for segment in read(pipeline, text, mode)]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "---\ntitle: No\n---\n# Pumps #\nCheck them\n\nValves\n===\nShut them",
            "Pumps|Check them|Valves|Shut them",
        ),
        ("+++\ntitle = 'No'\n+++\nYes\n\n---\n\nAlso this\n\n---\n", "Yes|Also this"),
        ("- one\n- [x] two\n  1. three\n\n> four\nfive\n> > six", "one|two|three|four five|six"),
        ("a | b\n--|--\nit \\| that | it\n| | last |", "a|b|it | that|it|last"),
        ("Run it:\n```\nno\n```\n\n    no\n\n~~~\nno", "Run it:"),
        (
            "See [the *guide*](a.md 'no'), [this][x] and ![no](b.png) <https://example.org>\n\n[x]: c.md",
            "See the guide, this and https://example.org",
        ),
        (
            "un**believ**able ~~old~~ snake_case 2 \\* 3 &amp; caf&eacute;",
            "unbelievable old snake_case 2 * 3 & café",
        ),
        ("A <b>bold</b> move<!-- no --> it was[^1]\n\n[^1]: A note", "A bold move it was|A note"),
        ("<div>\n<p>One</p><p>Two\nlines</p>\n<script>no</script></div>\n\nThree", "One|Two lines|Three"),
        ("> [!NOTE]\n> Mind it\n\n## Title {#id .x}\n\nTerm\n: Its sense", "Mind it|Title|Term|Its sense"),
        ("Use the <code> tag\n\nNext part", "Use the tag|Next part"),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_markdown_gives_its_prose(pipeline, source, expected, line_end):
    assert "|".join(texts(pipeline, source.replace("\n", line_end), "markdown")) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "<!DOCTYPE html><head><title>No</title><style>p {}</style><body><h1>Pumps</h1>Check them",
            "Pumps|Check them",
        ),
        (
            "<ul><li>one<li>two<ul><li>three</ul></ul><table><tr><td>a<td>b<tr><th>c</table>",
            "one|two|three|a|b|c",
        ),
        ("<p>un<b>believ</b>a<!-- no -->ble\n\n  <a href='x>y' title=no>news</a>", "unbelievable news"),
        (
            "AT&T &amp; caf&eacute;&nbsp;&#8220;x&#x201D; &lt;b&gt; 1 < 2 &bogus;",
            "AT&T & café “x” <b> 1 < 2 &bogus;",
        ),
        ("<script>if (a<b) x='<p>no'</script><pre>no</pre><svg><text>no</text></svg>Yes", "Yes"),
        ("<p hidden>no<p>Yes <span style='display: none'>no<b>no</b></span>indeed", "Yes indeed"),
        ("<ul><li hidden>no<ul><li>no</ul>no<li>Yes</ul>", "Yes"),
        ("One<br>line<br><br>Two<hr/>Three", "One line|Two|Three"),
        ("<![if !supportLists]>Word<![endif]> <o:p>wrote</o:p> <![bad> it</i></div>", "Word wrote it"),
        ("<P>Upper<P>Case", "Upper|Case"),
    ],
)
def test_html_gives_its_visible_prose(pipeline, source, expected):
    assert "|".join(texts(pipeline, source, "html")) == expected
    in_single_characters = html.read_html(source, "page")
    assert [prose.text for prose in in_single_characters] == [
        prose.text for prose in html.read_html([source], "page")
    ]


@pytest.mark.parametrize("code", ["git commit -m 'Done. Next'", "make", "a.b(c)", "the", "!"])
@pytest.mark.parametrize(("mode", "marked"), [("markdown", "`{}`"), ("html", "<code><i>{}</i></code>")])
def test_inline_code_is_one_noun(english, code, mode, marked):
    source = f"The script calls {marked.format(code)}. {marked.format(code)} deletes the files."
    first, second = english.parse(source, input=mode)
    assert f"obj(calls, {code})" in dependencies(first)
    assert f"nsubj(deletes, {code})" in dependencies(second)
    token = second.tokens[0]
    assert (token.upos, token.lemma, source[token.start : token.end]) == ("NOUN", code, code)


@pytest.mark.parametrize("name", ["pandoc-gfm.md", "pandoc.html"])
def test_what_pandoc_writes_reads_as_its_source_does(english, name):
    source, converted = english.parse(SAMPLES / "harbour.md"), english.parse(SAMPLES / name)
    assert len(source) == 17
    assert list(map(dependencies, converted)) == list(map(dependencies, source))


@pytest.mark.parametrize("window", [1, 50, 300])
def test_long_markdown_is_read_in_parts_with_the_same_result(monkeypatch, window):
    def paragraphs(pieces):
        return [
            (each.text, each.origins.span(0, each.length)) for each in markdown.read_markdown(pieces, "a")
        ]

    source = (SAMPLES / "harbour.md").read_text(encoding="utf-8").partition("# ")[2].replace("\n", "\r\n")
    whole = paragraphs([source])
    monkeypatch.setattr(markdown, "WINDOW", window)
    assert paragraphs(source) == whole


@pytest.mark.parametrize(
    ("source", "mode", "message"),
    [
        (
            "Fine\n\n" + "> " * 10_000 + "deep",
            "markdown",
            "page:3: the Markdown is nested deeper than the limit of 100",
        ),
        ("[^" * 30_000, "markdown", "nested deeper"),
        ("- " * 10_000 + "deep", "markdown", "nested deeper"),
        (
            "<p>Fine\n" + "<div>" * 100_000,
            "html",
            "page:2: the HTML is nested deeper than the limit of 1,000",
        ),
        ("word " * 1_100_000, "markdown", "larger than the limit of 5,000,000"),
        ("<p>" + "word " * 1_100_000, "html", "larger than the limit of 5,000,000"),
        ("<!--" + "word " * 1_100_000, "html", "larger than the limit of 5,000,000"),
    ],
    ids=["quotations", "brackets", "lists", "elements", "block", "paragraph", "comment"],
)
def test_limits_are_named(pipeline, source, mode, message):
    with pytest.raises(rhparse.RhparseError, match=message):
        read(pipeline, source, mode)


def test_unclosed_paragraphs_and_items_do_not_count_as_nesting(pipeline):
    assert len(read(pipeline, "<p>a" * 1500 + "<ul>" + "<li><font>b" * 1500, "html")) == 3000


def test_what_is_never_closed_is_not_skipped_in_silence(pipeline, caplog):
    assert texts(pipeline, "<p>Yes\n<!-- and the rest", "html") == ["Yes"]
    assert "page:2: a tag, a comment or a script is never closed" in caplog.text


def test_the_example_in_the_manual(capsys):
    page = (CHECKOUT / "docs" / "documents.md").read_text(encoding="utf-8")
    code = page.partition("```python\n")[2].partition("```")[0]
    exec(code, {})
    assert capsys.readouterr().out == code.rpartition("# ")[2]
