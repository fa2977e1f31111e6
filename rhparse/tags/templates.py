"""The features of the built-in tagger, as templates over the columns of a sheet.

A model holds the text of its own templates, so these can change. What a column means must not.
"""

import re

from attrs import frozen

from rhparse.tags.perceptron import MARGIN_ROWS, Perceptron

COLUMNS = (
    # The decisions of the two passes.
    *("back", "back_watched", "back_watched_word", "tag", "watched", "watched_word"),
    # How the sentence is capitalised, how it ends, and the spaces round a word.
    *("style", "ending", "spacing"),
    # The word alone.
    *("word", "cased", "shape", "brief", "tags", "likeliest", "sense", "odds", "lemma"),
    *("end1", "end2", "end3", "end4", "end5", "start1", "start2", "start3", "start4", "sure"),
)
_CELL = re.compile(rf"({'|'.join(COLUMNS)})([+-][1-{MARGIN_ROWS}])?")
_MAX_CELLS = 3


@frozen
class Templates:
    """Each is up to three cells, with commas between them. `word-1` is that column of the word before."""

    backward: str
    forward: str

    def check(self) -> None:
        _cells(self.backward)
        _cells(self.forward)

    def passes(self, watched: list[bool]) -> tuple[Perceptron, Perceptron]:
        """The two untrained passes. The second sees the first's tags on its right."""
        backward, forward = (
            Perceptron(_cells(text), len(COLUMNS), COLUMNS.index(own), COLUMNS.index("word"), watched)
            for text, own in ((self.backward, "back"), (self.forward, "tag"))
        )
        return backward, forward


def naming_the_word(perceptron: Perceptron) -> list[bool]:
    """For each template, whether a word never seen in training cannot match it."""
    own = {COLUMNS.index(name) for name in ("word", "cased", "lemma")}
    cells = list(perceptron.templates)
    return [not own.isdisjoint(cells[at : at + _MAX_CELLS]) for at in range(0, len(cells), _MAX_CELLS)]


def _cells(templates: str) -> list[list[int]]:
    found = [[_CELL.fullmatch(cell) for cell in template.split(",")] for template in templates.split()]
    if not found or not all(all(cells) and len(cells) <= _MAX_CELLS for cells in found):
        raise ValueError("it was built for other features")
    return [
        [COLUMNS.index(cell[1]) + len(COLUMNS) * int(cell[2] or 0) for cell in cells if cell]
        for cells in found
    ]


_FIRST_SHARED = """
    style  word  cased  shape  tags  likeliest  sense  end1  end2  end3  end4  end5
    start1  start2  start3  start4
    brief,style,brief-1  brief,tags  brief,sense  brief-1,brief,brief+1  brief,end2  word,brief,style
    word-1  word+1  word-2  word+2  end3-1  end3+1  likeliest-1  likeliest+1  tags+1  likeliest+2  shape+1
    word-1,word  word,word+1  word-1,word+1  word,likeliest+1  likeliest,word+1  word-1,likeliest
    likeliest-1,likeliest,likeliest+1
"""
# Those of every model of format 1, whose files do not hold them.
FIRST_TEMPLATES = Templates(
    _FIRST_SHARED
    + """
    back+1  back+1,back+2  word,back+1  likeliest,back+1  back+1,word-1  likeliest,back_watched  word-2,word-1
    """,
    _FIRST_SHARED
    + """
    tag-1  tag-1,tag-2  tag-1,tag-2,tag-3  word,tag-1  likeliest,tag-1  tag-2,word-1  tags,tag-1
    back  back+1  back+1,back+2  word,back+1  word,back+1,back+2  tag-1,back+1,likeliest  tag-1,back,back+1
    likeliest,watched  likeliest,watched_word  likeliest,watched,back_watched  likeliest,watched,tag-1
    word,back_watched  word,watched_word  word,tag-1,back+1
    """,
)

# Templates about one word alone are nearly free, since their sums are kept. The others belong in the second
# pass where possible, which scores a quarter as many words as the first.
_SHARED = """
    odds  odds,brief  lemma  odds-1  odds+1  sense+1  brief-2  brief+2  likeliest-2  shape-1  lemma-1
    spacing,word  spacing,brief
"""
TEMPLATES = Templates(
    FIRST_TEMPLATES.backward + _SHARED,
    FIRST_TEMPLATES.forward
    + _SHARED
    + """
    spacing,brief-1,brief+1  ending,style,brief  brief,brief+1,brief+2  brief,brief-1,brief-2
    word,word+1,word+2  word-1,word,word+1  odds,tag-1  odds,back+1  odds,tag-1,back+1
    likeliest,tag-1,tag-2  likeliest,back+1,back+2  word,tag-1,tag-2  likeliest,word-1,tag-2
    likeliest,word-1,watched  brief,tag-1,back+1  end2,tag-1,back+1  tag-1,word+1
    likeliest,back_watched,tag-1  back,word-1  back,watched,back_watched  back+2,word+1
    """,
)
# In training, these follow the others for the sentences of a treebank with other conventions. They take up
# the differences, and are then thrown away. Each has a cell of the sentence, which keeps it last in order.
CONVENTION_TEMPLATES = ("style", "style,word", "style,likeliest,brief", "style,shape")
