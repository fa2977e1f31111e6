"""Draws a network. Each state is a box with a row for each arc, and has one line that leads into it."""

from collections.abc import Callable
from itertools import count

from attrs import frozen

from rhparse.core.program import NO
from rhparse.core.tables import Arc, State
from rhparse.dsl.compiler import Grammar
from rhparse.support.markup import element, escape, svg

WIDTH, ROW, LANE, BOX_GAP, MARGIN = 400, 17, 12, 10, 8
# As many as the style sheet has.
COLOURS = 8


@frozen
class _Box:
    state: State
    # The arcs that were written as one.
    rows: list[list[Arc]]
    y: int

    @property
    def entrance(self) -> int:
        return self.y + ROW // 2 + 2

    def row_y(self, index: int) -> int:
        return self.entrance + ROW * (index + 1) + 2


def draw_network(grammar: Grammar, category: int, taken: set[int], name_file: Callable[[str], str]) -> str:
    """`taken` are the numbers of the arcs to mark."""
    boxes = _lay_out(grammar, category)
    arcs = [arc for box in boxes for row in box.rows for arc in row if arc.number in taken]
    visited = {arc.target for arc in arcs} | ({grammar.networks.entries[category]} if arcs else set())
    lanes = _lanes(boxes)
    left = MARGIN + LANE * (max(lanes.values(), default=0) + 2)
    by_state = {box.state.number: box for box in boxes}
    colours = {number: f"colour-{index % COLOURS}" for index, number in enumerate(by_state)}
    lines, parts = [], []
    for box in boxes:
        number, is_final = box.state.number, box.state.final != NO
        frame = element("rect", x=left, y=box.y, width=WIDTH, height=ROW * (len(box.rows) + 1) + 6, rx=6)
        title = element("text", escape(box.state.name + " (final)" * is_final), x=left + 8, y=box.y + 14)
        kinds = f"state {colours[number]}" + " final" * is_final + " taken" * (number in visited)
        parts.append(element("g", frame + title, class_=kinds))
        if number in lanes:
            lines.append(_line_into(box, boxes, left, left - LANE * (lanes[number] + 2), colours[number]))
        for index, row in enumerate(box.rows):
            node, y = grammar.networks.arc_sources[row[0].number].node, box.row_y(index)
            label, function, _ = (name.text for name in node.all("NAME"))
            target = row[0].target
            text = f"{label} as {function}" + " ?" * (node.find("when", "filter") is not None)
            inside = element("text", escape(text), x=left + 8, y=y + 4)
            goal = "↺" if target == number else f"→ {by_state[target].state.name}"
            inside += element("text", escape(goal), x=left + WIDTH - 8, y=y + 4, class_="target")
            if target != number:
                lane = left - LANE * (lanes[target] + 2)
                inside += element("path", d=f"M{left} {y}H{lane}V{by_state[target].entrance}H{left}")
            is_taken = any(arc.number in taken for arc in row)
            parts.append(
                element(
                    "g",
                    inside,
                    class_="row"
                    + " taken" * is_taken
                    + " robust" * bool(row[0].strategy)
                    + f" {colours[target]}",
                    tabindex=0,
                    data_about=" ".join(node.place.source_line.split()),
                    data_file=name_file(node.source.name),
                    data_line=node.line,
                )
            )
    height = boxes[-1].row_y(len(boxes[-1].rows)) + MARGIN
    return svg("".join(lines + parts), left + WIDTH + MARGIN, height, "network")


def _lay_out(grammar: Grammar, category: int) -> list[_Box]:
    """From the top down, by the least number of arcs that lead to each state."""
    boxes, order, y = [], [grammar.networks.entries[category]], MARGIN
    for number in order:
        state = grammar.networks.states[number]
        groups: dict[int, list[Arc]] = {}
        for arc in state.arcs + state.robust_arcs:
            groups.setdefault(arc.group, []).append(arc)
            if arc.target not in order:
                order.append(arc.target)
        boxes.append(_Box(state, list(groups.values()), y))
        y += ROW * (len(groups) + 1) + 6 + BOX_GAP
    return boxes


def _departures(target: _Box, boxes: list[_Box]) -> list[int]:
    """The height of each row that leads to a state from another."""
    return [
        box.row_y(index)
        for box in boxes
        for index, row in enumerate(box.rows)
        if row[0].target == target.state.number and box is not target
    ]


def _lanes(boxes: list[_Box]) -> dict[int, int]:
    """The lane of the line into each state. Lines share a lane only where they do not overlap."""
    heights = {box.state.number: [box.entrance, *_departures(box, boxes)] for box in boxes}
    extents = {number: (min(ys), max(ys)) for number, ys in heights.items() if len(ys) > 1}
    lanes: dict[int, int] = {}
    for number, (top, bottom) in sorted(extents.items(), key=lambda item: item[1][1] - item[1][0]):
        used = {lanes[other] for other in lanes if extents[other][0] <= bottom and top <= extents[other][1]}
        lanes[number] = next(lane for lane in count() if lane not in used)
    return lanes


def _line_into(target: _Box, boxes: list[_Box], left: int, lane: int, colour: str) -> str:
    departures = _departures(target, boxes)
    heights = [*departures, target.entrance]
    path = f"M{lane} {min(heights)}V{max(heights)}M{lane} {target.entrance}H{left}m-6 -4l6 4l-6 4"
    branches = element("path", d="".join(f"M{left} {y}H{lane}" for y in departures), class_="branches")
    joints = "".join(element("circle", cx=lane, cy=y, r=2.5) for y in departures)
    return element("g", element("path", d=path) + branches + joints, class_=f"line {colour}")
