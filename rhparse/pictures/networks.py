"""A network as a diagram. Each state is a box with a row for each arc, and lines to their targets."""

from collections.abc import Callable

from attrs import frozen

from rhparse.core.program import NO
from rhparse.core.tables import Arc, State
from rhparse.dsl.compiler import Grammar
from rhparse.support.markup import element, escape, svg

WIDTH, ROW, COLUMN_GAP, BOX_GAP, MARGIN = 204, 17, 70, 18, 16


@frozen
class _Box:
    state: State
    # The arcs that were written as one.
    rows: list[list[Arc]]
    x: int
    y: int


def draw_network(grammar: Grammar, category: int, taken: set[int], name_file: Callable[[str], str]) -> str:
    """`taken` are the numbers of the arcs to mark."""
    boxes = _lay_out(grammar, category)
    arcs = [arc for box in boxes.values() for row in box.rows for arc in row if arc.number in taken]
    visited = {arc.target for arc in arcs} | ({grammar.networks.entries[category]} if arcs else set())
    frames, rows = [], []
    for number, box in boxes.items():
        title = escape(box.state.name + (" (final)" if box.state.final != NO else ""))
        frame = element("rect", x=box.x, y=box.y, width=WIDTH, height=ROW * (len(box.rows) + 1) + 6, rx=6)
        kinds = "state" + " final" * (box.state.final != NO) + " taken" * (number in visited)
        frames.append(element("g", frame + element("text", title, x=box.x + 8, y=box.y + 14), class_=kinds))
        for index, row in enumerate(box.rows):
            node, y = grammar.networks.arc_sources[row[0].number].node, box.y + ROW * (index + 2)
            label, function, _ = (name.text for name in node.all("NAME"))
            has_condition = node.find("when", "filter") is not None
            text = f"{label} as {function}" + " ?" * has_condition + " ↺" * (row[0].target == number)
            line = (
                "" if row[0].target == number else element("path", d=_curve(box, y - 4, boxes[row[0].target]))
            )
            is_taken = any(arc.number in taken for arc in row)
            rows.append(
                element(
                    "g",
                    line + element("text", escape(text), x=box.x + 8, y=y),
                    class_="row" + " taken" * is_taken + " robust" * bool(row[0].strategy),
                    tabindex=0,
                    data_about=" ".join(node.place.source_line.split()),
                    data_file=name_file(node.source.name),
                    data_line=node.line,
                )
            )
    width = max(box.x for box in boxes.values()) + WIDTH + COLUMN_GAP
    height = max(box.y + ROW * (len(box.rows) + 2) for box in boxes.values()) + MARGIN
    return svg("".join(frames + rows), width, height, "network")


def _lay_out(grammar: Grammar, category: int) -> dict[int, _Box]:
    """A state's column is the least number of arcs that lead to it."""
    boxes: dict[int, _Box] = {}
    column, x = [grammar.networks.entries[category]], MARGIN
    while column:
        y = MARGIN
        for number in column:
            state = grammar.networks.states[number]
            groups: dict[int, list[Arc]] = {}
            for arc in state.arcs + state.robust_arcs:
                groups.setdefault(arc.group, []).append(arc)
            boxes[number] = _Box(state, list(groups.values()), x, y)
            y += ROW * (len(groups) + 1) + 6 + BOX_GAP
        targets = (row[0].target for number in column for row in boxes[number].rows)
        column, x = (
            [target for target in dict.fromkeys(targets) if target not in boxes],
            x + WIDTH + COLUMN_GAP,
        )
    return boxes


def _curve(source: _Box, y: int, target: _Box) -> str:
    start, end_y, bend = source.x + WIDTH, target.y + 10, COLUMN_GAP // 2
    if target.x > source.x:
        return f"M{start} {y}C{start + bend} {y} {target.x - bend} {end_y} {target.x} {end_y}m-6 -4l6 4l-6 4"
    end = target.x + WIDTH
    start, pull = (start, bend) if target.x == source.x else (source.x, -bend)
    return f"M{start} {y}C{start + pull} {y} {end + bend} {end_y} {end} {end_y}m6 -4l-6 4l6 4"
