"""Dependencies as arcs over the words. A long sentence takes several lines.

An arc from another line is only a stub, whose label names the head.
"""

from collections.abc import Collection, Sequence
from math import copysign

from attrs import Factory, define

from rhparse.support.markup import element, escape, svg, text_width
from rhparse.trees.tree import Token

LINE_WIDTH, MARGIN, LEVEL, GAP = 850, 14, 15, 13
WORD_SIZE, LABEL_SIZE = 14, 10
CORNER = 5


@define
class _Line:
    # The middle of each word, by its number.
    places: dict[int, float] = Factory(dict)
    width: float = MARGIN


def draw_dependencies(tokens: Sequence[Token], about: list[str], revised: Collection[int] = ()) -> str:
    """`revised` are the numbers of the words whose dependency a revision set."""
    lines = [_Line()]
    for number, token in enumerate(tokens, 1):
        width = GAP + max(text_width(token.text, WORD_SIZE), text_width(token.deprel, LABEL_SIZE) + 8)
        if lines[-1].places and lines[-1].width + width > LINE_WIDTH:
            lines.append(_Line())
        lines[-1].places[number] = lines[-1].width + width / 2
        lines[-1].width += width
    return "".join(_draw_line(line, tokens, about, revised) for line in lines)


def _draw_line(line: _Line, tokens: Sequence[Token], about: list[str], revised: Collection[int]) -> str:
    first, last, width = min(line.places), max(line.places), line.width + MARGIN

    places = {first - 1: 0.0, **line.places, last + 1: width}
    labels, origins = {}, {}
    for number in line.places:
        head, labels[number] = tokens[number - 1].head, tokens[number - 1].deprel
        if head in line.places:
            origins[number] = places[head] + (CORNER if number > head else -CORNER)
        elif head > 0:
            labels[number] += f" of {tokens[head - 1].text}"
            reach = text_width(labels[number], LABEL_SIZE) + CORNER
            # A stub points toward its head, unless there is no room for its label on that side.
            is_leftward = places[number] > reach if head < number else places[number] + reach > width
            origins[number] = places[number] + (-reach if is_leftward else reach)
    # By the word on its left, the height of what passes over each gap.
    heights = dict.fromkeys(range(first - 1, last + 1), 0)
    levels = {}
    by_length = sorted(origins, key=lambda number: abs(origins[number] - places[number]))
    # Stubs go on top, where no arc runs through their labels.
    for number in sorted(by_length, key=lambda number: tokens[number - 1].head not in line.places):
        left, right = sorted((origins[number], places[number]))
        gaps = [gap for gap in heights if places[gap] < right and left < places[gap + 1]]
        levels[number] = 1 + max(heights[gap] for gap in gaps)
        heights.update(dict.fromkeys(gaps, levels[number]))
    has_root = any(tokens[number - 1].head == 0 for number in line.places)
    base = LEVEL * (max(heights.values()) + 1 + has_root)
    parts = []
    for dependent, level in levels.items():
        start, end, top = origins[dependent], places[dependent], base - LEVEL * level - 2
        side = CORNER if end > start else -CORNER
        path = f"M{start:.0f} {top}"
        if tokens[dependent - 1].head in line.places:
            path = f"M{start:.0f} {base}V{top + CORNER}q0 {-CORNER} {side} {-CORNER}"
        path += f"H{end - side:.0f}q{side} 0 {side} {CORNER}V{base}m-3 -5l3 5l3 -5"
        # The label sits over the arc's end, and is pushed back in where it would leave the picture.
        size = text_width(labels[dependent], LABEL_SIZE)
        x = max(size / 2, min(end - copysign(size / 2 + 2, side), width - size / 2))
        arc = element("path", d=path) + element("text", escape(labels[dependent]), x=x, y=top - 3)
        parts.append(
            element("g", arc, class_="arc" + " revised" * (dependent in revised), data_dependent=dependent)
        )
    for number, x in line.places.items():
        token = tokens[number - 1]
        if token.head == 0:
            arrow = element("path", d=f"M{x:.0f} 12V{base}m-3 -5l3 5l3 -5")
            arrow += element("text", "root", x=x, y=9)
            parts.append(
                element("g", arrow, class_="arc" + " revised" * (number in revised), data_dependent=number)
            )
        half = text_width(token.text, WORD_SIZE) / 2 + 4
        parts.append(
            element("rect", x=x - half, y=base + 2, width=2 * half, height=19, rx=4, data_behind=number)
        )
        word = {"class_": "word", "tabindex": 0, "data_word": number, "data_about": about[number - 1]}
        parts.append(element("text", escape(token.text), x=x, y=base + 16, **word))
        parts.append(element("text", escape(token.xpos), x=x, y=base + 29, class_="tag", data_tag=number))
    return svg("".join(parts), width, base + 34, "dependencies", viewBox=f"0 0 {width:.0f} {base + 34}")
