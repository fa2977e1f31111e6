"""The same prose in every container."""

import csv
import html
import io
import json
import re
from random import Random

import pytest
from support import CHECKOUT

from rhparse.inputs.sources import InputOptions, Source
from rhparse.pipeline.streams import read_sentences

MORE = ["The \"café\" isn't open & we can't wait.", "Zoë paid $5 <twice> for a well-known 🎉 game."]


def decorated(random, paragraph, escape, styles, breaks):
    """Some words, and some parts of words, get markup."""
    words = []
    for word in paragraph.split():
        if word.isalpha() and random.random() < 0.3:
            start = random.choice([0, 0, len(word) // 2])
            word = word[:start] + random.choice(styles).format(word[start:])
        else:
            word = escape(word)
        words.append(word + random.choice([" "] * 5 + breaks))
    return "".join(words).strip()


def as_markdown(random, paragraphs):
    blocks, styles = [], ["**{}**", "*{}*", "[{0}](<{0}> '{0}')", "<b>{}</b>", "~~{}~~"]
    for paragraph in paragraphs:
        frame, breaks = random.choice(
            [
                ("{}", ["\n", "\n  "]),
                ("> {}", ["\n> "]),
                ("1.\t{}", ["\n\t"]),
                ("## {} ##", []),
                ("| {} |\n|-|", []),
            ]
        )
        escaped = decorated(
            random, paragraph, lambda word: re.sub(r"[<>*_&\[\]]", r"\\\g<0>", word), styles, breaks
        )
        blocks.append(frame.format(escaped) + "\n\n```\ncode\n```\n\n")
    return "".join(blocks).replace("\n", random.choice(["\n", "\r\n"]))


def as_html(random, paragraphs):
    def escape(word):
        return html.escape(word).encode("ascii", "xmlcharrefreplace").decode()

    styles = ["<em>{}</em>", '<a title="{0}">{0}</a>', "<!-- {0} -->{0}"]
    frames = ["<p>{}", "<h2>{}</h2>\r\n", "<ul><li>\n{}</ul>", "<div>{}<script>x</script></div>"]
    return "".join(
        random.choice(frames).format(decorated(random, each, escape, styles, ["\n\n "]))
        for each in paragraphs
    )


def as_jsonl(random, paragraphs):
    records = [{"note": each, "id": number, "text": each} for number, each in enumerate(paragraphs)]
    return "\n".join(json.dumps(record, ensure_ascii=random.random() < 0.5) for record in records)


def as_csv(random, paragraphs):
    stream = io.StringIO()
    writer = csv.writer(
        stream, delimiter=random.choice(",;\t"), quoting=random.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    )
    writer.writerows([("note", "text"), *((each, each) for each in paragraphs)])
    return stream.getvalue()


def without_tags(written):
    return re.sub(r"<!--.*?-->|<[^<>]*>", "", written)


CONTAINERS = {
    "markdown": (as_markdown, lambda written: re.sub(r"\\(.)|</?b>|[*~\[]", r"\1", written)),
    "html": (as_html, lambda written: html.unescape(without_tags(written))),
    "jsonl": (as_jsonl, lambda written: json.loads(f'"{written}"')),
    "csv": (as_csv, lambda written: written.replace('""', '"')),
}


@pytest.mark.parametrize("mode", CONTAINERS)
def test_tokens_and_dependencies_are_the_same_and_offsets_lead_back(english, mode):
    random, (pack, unpack) = Random(mode), CONTAINERS[mode]
    sample = (CHECKOUT / "corpora" / "sample.txt").read_text(encoding="utf-8")
    sentences = [sentence.text for sentence in english.parse(sample)] + MORE * 4
    for _ in range(25):
        paragraphs = [" ".join(random.sample(sentences, random.randint(1, 2))) for _ in range(3)]
        source = pack(random, paragraphs)
        plain, packed = english.parse("\n\n".join(paragraphs)), english.parse(source, input=mode)
        assert [[(t.text, t.lemma, t.head, t.deprel) for t in each.tokens] for each in packed] == [
            [(t.text, t.lemma, t.head, t.deprel) for t in each.tokens] for each in plain
        ]
        tokens = [token for sentence in packed for token in sentence.tokens]
        assert [unpack(source[token.start : token.end]) for token in tokens] == [
            token.text for token in tokens
        ]
        assert [token.start for token in tokens] == sorted({token.start for token in tokens})


@pytest.mark.parametrize("mode", CONTAINERS)
def test_any_string_is_read_or_refused_and_offsets_stay_inside_it(pipeline, mode):
    random, words = Random(mode), 0
    pieces = [
        *'ab \n\r\t<>&;#*_`[]()|\\"-:,{}!\0é\xa0',
        "<p>",
        "<code>",
        "</code>",
        "<br>",
        "&amp;",
        "\n\n",
        "|-|\n",
        "\\u00e9",
    ]
    frame = {"jsonl": '{{"text": "{}"}}', "csv": "id,text\n1,{}"}.get(mode, "{}")
    for _ in range(1500):
        source = frame.format("".join(random.choices(pieces, k=random.randint(0, 14))))
        for segment in read_sentences(pipeline, [Source("f", source)], InputOptions(mode), str):
            for word, (start, end) in zip(segment.words, segment.spans, strict=True):
                assert 0 <= start < end <= len(source), source
                assert word not in ("a", "b") or source[start:end] == word, source
                words += 1
    assert words > 500
