# cython: boundscheck=True, wraparound=True
"""What the built-in tagger sees of a sentence. A model is valid only for these templates."""

import re
from array import array
from zlib import crc32

from rhparse.dsl.compiler import Grammar
from rhparse.lexicon.lexicon import Lexicon, WordType
from rhparse.tags.perceptron import MARGIN_ROWS, Perceptron

# `back` and `tag` are the two passes' decisions; `style` is how the whole sentence is capitalised.
COLUMNS = (
    *("back", "back_watched", "back_watched_word", "tag", "watched", "watched_word", "style"),
    *("word", "cased", "shape", "brief", "tags", "likeliest", "sense"),
    *("end1", "end2", "end3", "end4", "end5", "start1", "start2", "start3", "start4", "sure"),
)
_WORD_TEMPLATES = """
    style  word  cased  shape  tags  likeliest  sense  end1  end2  end3  end4  end5
    start1  start2  start3  start4
    brief,style,brief-1  brief,tags  brief,sense  brief-1,brief,brief+1  brief,end2  word,brief,style
    word-1  word+1  word-2  word+2  end3-1  end3+1  likeliest-1  likeliest+1  tags+1  likeliest+2  shape+1
    word-1,word  word,word+1  word-1,word+1  word,likeliest+1  likeliest,word+1  word-1,likeliest
    likeliest-1,likeliest,likeliest+1
"""
_BACKWARD_TEMPLATES = """
    back+1  back+1,back+2  word,back+1  likeliest,back+1  back+1,word-1  likeliest,back_watched  word-2,word-1
"""
_FORWARD_TEMPLATES = """
    tag-1  tag-1,tag-2  tag-1,tag-2,tag-3  word,tag-1  likeliest,tag-1  tag-2,word-1  tags,tag-1
    back  back+1  back+1,back+2  word,back+1  word,back+1,back+2  tag-1,back+1,likeliest  tag-1,back,back+1
    likeliest,watched  likeliest,watched_word  likeliest,watched,back_watched  likeliest,watched,tag-1
    word,back_watched  word,watched_word  word,tag-1,back+1
"""
TEMPLATE_VERSION = crc32(
    " ".join((*COLUMNS, *f"{_WORD_TEMPLATES}/{_BACKWARD_TEMPLATES}/{_FORWARD_TEMPLATES}".split())).encode()
)

FNV_START, FNV_PRIME, LOW_32_BITS = 2166136261, 16777619, 0xFFFFFFFF
_STYLE = COLUMNS.index("style")
_EMPTY_ROWS = array("i", [0] * (MARGIN_ROWS * len(COLUMNS)))


def passes(watched: list[bool]) -> tuple[Perceptron, Perceptron]:
    """The two untrained passes. The second sees the first's tags on its right."""
    backward, forward = (
        Perceptron(
            _cells(_WORD_TEMPLATES + templates),
            len(COLUMNS),
            COLUMNS.index(own),
            COLUMNS.index("word"),
            watched,
        )
        for templates, own in ((_BACKWARD_TEMPLATES, "back"), (_FORWARD_TEMPLATES, "tag"))
    )
    return backward, forward


def templates_naming_the_word(perceptron: Perceptron) -> list[int]:
    """The templates that a word never seen in training cannot match."""
    own = {COLUMNS.index("word"), COLUMNS.index("cased")}
    cells = list(perceptron.templates)
    return [
        number for number in range(perceptron.template_count) if own & {*cells[3 * number : 3 * number + 3]}
    ]


def _cells(templates: str) -> list[list[int]]:
    return [
        [
            COLUMNS.index(name) + len(COLUMNS) * int(offset or 0)
            for name, offset in re.findall(r"(\w+)([+-]\d)?", template)
        ]
        for template in templates.split()
    ]


class Sheets:
    """Lays out the attributes of a sentence's words for the passes."""

    def __init__(self, grammar: Grammar, lexicon: Lexicon, sure_words: dict[str, int]) -> None:
        self.lexicon = lexicon
        self.parts = {name: tag.parts[0] for name, tag in grammar.lexical.tags.items()}
        self.sure_words = sure_words

    def of(self, words: list[WordType]) -> "array[int]":
        sheet = _EMPTY_ROWS[:]
        capitalised = 0
        lower_case = 0
        for word in words:
            if word.attributes is None:
                word.attributes = self.describe(word)
            sheet += word.attributes
            initial = word.text[0]
            capitalised += initial.isupper()
            lower_case += initial.islower()
        style = 1 if not capitalised else 2 if capitalised <= lower_case else 3 if lower_case else 4
        sheet[len(_EMPTY_ROWS) + _STYLE :: len(COLUMNS)] = array("i", [style]) * len(words)
        sheet += _EMPTY_ROWS
        return sheet

    def describe(self, word: WordType) -> "array[int]":
        lower = word.lower
        size = len(lower)
        tags = sorted(word.lemmas)
        frequencies = [self.lexicon.frequency(word.lemmas[tag].lower(), self.parts[tag]) for tag in tags]
        highest = max(frequencies) if tags else 0
        likeliest = " ".join([tags[n] for n in range(len(tags)) if 4 * frequencies[n] >= highest])
        sense = f"{tags[frequencies.index(highest)]} {int.bit_length(min(highest, 16))}" if tags else ""
        row = [0] * (_STYLE + 1)
        for value in (lower, word.text, _shape(word.text, 3), _shape(word.text, 1)[:3], " ".join(tags)):
            row.append(_hash(value, 0, len(value)))
        row.append(_hash(likeliest, 0, len(likeliest)) if likeliest else _hash(lower, size - 2, size))
        row.append(_hash(sense, 0, len(sense)))
        for length in range(1, 6):
            row.append(_hash(lower, size - length, size))
        for length in range(1, 5):
            row.append(_hash(lower, 0, length))
        row.append(self.sure_words.get(word.text, -1) + 1)
        return array("i", row)


def _shape(text: str, longest_run: int) -> str:
    shape = []
    previous = -1
    run = 0
    for char in text:
        kind = (
            ord("X")
            if char.isupper()
            else ord("x")
            if char.isalpha()
            else ord("d")
            if char.isdigit()
            else ord(char)
        )
        run = run + 1 if kind == previous else 1
        previous = kind
        if run <= longest_run:
            shape.append(chr(kind))
    return "".join(shape)


def _hash(text: str, start: int, end: int) -> int:
    """32-bit FNV-1a of a slice, less one bit. Unlike `hash`, it is the same in every process."""
    value = FNV_START
    for index in range(max(0, start), min(end, len(text))):
        value = ((value ^ ord(text[index])) * FNV_PRIME) & LOW_32_BITS
    return value >> 1
