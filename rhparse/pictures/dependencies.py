"""Dependencies as arcs over the words. A long sentence takes several lines, and arcs run on between them."""

from collections.abc import Sequence

from attrs import Factory, define

from rhparse.support.markup import element, escape, svg, text_width
from rhparse.trees.tree import Token

LINE_WIDTH, MARGIN, LEVEL, GAP = 820, 14, 17, 14
WORD_SIZE, LABEL_SIZE = 15, 10


@define
class _Line:
    # The middle of each word, by its number.
    places: dict[int, float] = Factory(dict)
    width: float = MARGIN


def draw_dependencies(tokens: Sequence[Token], about: list[str]) -> str:
    lines = [_Line()]
    for number, token in enumerate(tokens, 1):
        width = GAP + max(text_width(token.text, WORD_SIZE), text_width(token.deprel, LABEL_SIZE) + 8)
        if lines[-1].places and lines[-1].width + width > LINE_WIDTH:
            lines.append(_Line())
        lines[-1].places[number] = lines[-1].width + width / 2
        lines[-1].width += width
    return "".join(_draw_line(line, tokens, about) for line in lines)


def _draw_line(line: _Line, tokens: Sequence[Token], about: list[str]) -> str:
    first, last, width = min(line.places), max(line.places), line.width + MARGIN

    def within(number: int) -> int:
        return max(first - 1, min(number, last + 1))

    # An arc that only passes over this line is left out of it.
    arcs = [
        (token.head, n)
        for n, token in enumerate(tokens, 1)
        if token.head > 0 and {token.head, n} & line.places.keys()
    ]
    heights = dict.fromkeys(range(first - 1, last + 1), 0)
    levels = {}
    for arc in sorted(arcs, key=lambda arc: abs(arc[0] - arc[1])):
        gaps = range(*sorted(map(within, arc)))
        levels[arc] = 1 + max(heights[gap] for gap in gaps)
        heights.update(dict.fromkeys(gaps, levels[arc]))
    base = LEVEL * (max(heights.values()) + 1) + 8
    places = {first - 1: 0.0, **line.places, last + 1: width}
    parts = []
    for (head, dependent), level in levels.items():
        side, top = (1 if dependent > head else -1), base - LEVEL * level - 2
        start, end = places[within(head)] + 5 * side, places[within(dependent)]
        path = (
            f"M{start:.0f} {base}V{top + 5}q0 -5 {5 * side} -5"
            if head in line.places
            else f"M{start:.0f} {top}"
        )
        label = ""
        if dependent in line.places:
            path += f"H{end - 5 * side:.0f}q{5 * side} 0 {5 * side} 5V{base}m-3 -5l3 5l3 -5"
            label = tokens[dependent - 1].deprel + (
                "" if head in line.places else f" of {tokens[head - 1].text}"
            )
            # It sits over the arc's end, and is pushed back in where it would leave the picture.
            size = text_width(label, LABEL_SIZE)
            x = max(size / 2, min(end - side * (size / 2 + 2), width - size / 2))
            label = element("text", escape(label), x=x, y=top - 3)
        else:
            path += f"H{end:.0f}"
        parts.append(element("g", element("path", d=path) + label, class_="arc", data_dependent=dependent))
    for number, x in line.places.items():
        token = tokens[number - 1]
        if token.head == 0:
            arrow = element("path", d=f"M{x:.0f} 12V{base}m-3 -5l3 5l3 -5")
            parts.append(element("g", arrow + element("text", "root", x=x, y=9), class_="arc"))
        word = {"class_": "word", "tabindex": 0, "data_word": number, "data_about": about[number - 1]}
        parts.append(element("text", escape(token.text), x=x, y=base + 16, **word))
        parts.append(element("text", escape(token.xpos), x=x, y=base + 29, class_="tag"))
    return svg("".join(parts), width, base + 40, "dependencies", viewBox=f"0 0 {width:.0f} {base + 40}")
