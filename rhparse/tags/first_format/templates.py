"""The features of the perceptrons, as templates over the columns of a sheet. The models depend on them."""

from rhparse.tags.first_format.perceptron import Perceptron

COLUMNS = (
    # The decisions of the two passes.
    *("back", "back_watched", "back_watched_word", "tag", "watched", "watched_word"),
    # How the sentence is capitalised.
    "style",
    # The word alone.
    *("word", "cased", "shape", "brief", "tags", "likeliest", "sense"),
    *("end1", "end2", "end3", "end4", "end5", "start1", "start2", "start3", "start4", "sure"),
)
# A template is up to three cells, with commas between them. `word-1` is that column of the word before.
_SHARED = """
    style  word  cased  shape  tags  likeliest  sense  end1  end2  end3  end4  end5
    start1  start2  start3  start4
    brief,style,brief-1  brief,tags  brief,sense  brief-1,brief,brief+1  brief,end2  word,brief,style
    word-1  word+1  word-2  word+2  end3-1  end3+1  likeliest-1  likeliest+1  tags+1  likeliest+2  shape+1
    word-1,word  word,word+1  word-1,word+1  word,likeliest+1  likeliest,word+1  word-1,likeliest
    likeliest-1,likeliest,likeliest+1
"""
_BACKWARD = """
    back+1  back+1,back+2  word,back+1  likeliest,back+1  back+1,word-1  likeliest,back_watched  word-2,word-1
"""
_FORWARD = """
    tag-1  tag-1,tag-2  tag-1,tag-2,tag-3  word,tag-1  likeliest,tag-1  tag-2,word-1  tags,tag-1
    back  back+1  back+1,back+2  word,back+1  word,back+1,back+2  tag-1,back+1,likeliest  tag-1,back,back+1
    likeliest,watched  likeliest,watched_word  likeliest,watched,back_watched  likeliest,watched,tag-1
    word,back_watched  word,watched_word  word,tag-1,back+1
"""


def passes(watched: list[bool]) -> tuple[Perceptron, Perceptron]:
    """The two passes, without their weights. The second sees the first's tags on its right."""
    backward, forward = (
        Perceptron(_cells(_SHARED + text), len(COLUMNS), COLUMNS.index(own), COLUMNS.index("word"), watched)
        for text, own in ((_BACKWARD, "back"), (_FORWARD, "tag"))
    )
    return backward, forward


def _cells(templates: str) -> list[list[int]]:
    return [[_cell(cell) for cell in template.split(",")] for template in templates.split()]


def _cell(text: str) -> int:
    name, place = (text[:-2], int(text[-2:])) if text[-2] in "+-" else (text, 0)
    return COLUMNS.index(name) + len(COLUMNS) * place
