"""Finds the asterisks and underscores that stand for emphasis in plain text."""

LONGEST_MARK = 4


def emphasis_marks(words: list[str], glued: list[bool]) -> tuple[int, ...]:
    """The positions of the marks that hug a word on one side only."""
    marks = []
    for position, word in enumerate(words):
        if len(word) <= LONGEST_MARK and not word.strip("*_"):
            opens = position + 1 < len(words) and glued[position + 1] and words[position + 1][0].isalnum()
            closes = glued[position] and (not opens or words[position - 1][-1].isalnum())
            if opens != closes:
                marks.append(position)
    return tuple(marks) if len(marks) < len(words) else ()
