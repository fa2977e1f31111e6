"""A tree as a drawing that needs no style sheet, for notebooks."""

from typing import TYPE_CHECKING

from rhparse.support.markup import element, escape, svg, text_width

if TYPE_CHECKING:
    from rhparse.trees.tree import Tree

LEVEL, GAP, SIZE = 46, 10, 12
ROBUST_COLOUR, QUIET_COLOUR = "#c2410c", "#78808c"


def draw_tree(tree: "Tree") -> str:
    parts: list[str] = []
    width, _, bottom = _draw(tree, GAP, 18, parts)
    paper = element("rect", width="100%", height="100%", fill="white")
    style = {"font_family": "sans-serif", "font_size": SIZE, "text_anchor": "middle"}
    return svg(paper + "".join(parts), width + 2 * GAP, bottom + GAP, "tree", **style)


def _draw(node: "Tree", left: float, y: float, parts: list[str]) -> tuple[float, float, float]:
    """Returns the node's width, the middle of its label, and its lowest point."""
    label = node.category + "*" * node.is_head + (f" ({node.score})" if node.score else "")
    function, word = "" if node.is_head else node.function, node.token.text if node.token else ""
    colour = ROBUST_COLOUR if node.robust else "black"
    width, middles, bottom = 0.0, [], y + 34
    for child in node.children:
        child_width, middle, child_bottom = _draw(child, left + width, y + LEVEL, parts)
        width, bottom = width + child_width, max(bottom, child_bottom)
        middles.append(middle)
    width = max(width, GAP + max(text_width(text, SIZE) for text in (label, function, word)))
    x = (middles[0] + middles[-1]) / 2 if len(middles) > 1 else left + width / 2
    dashes = "4 3" if node.robust else None
    for middle in middles:
        line = f"M{x:.0f} {y + (16 if function else 4):.0f}L{middle:.0f} {y + LEVEL - SIZE:.0f}"
        parts.append(
            element("path", d=line, stroke=colour if node.robust else QUIET_COLOUR, stroke_dasharray=dashes)
        )
    parts.append(element("text", escape(label), x=x, y=y, fill=colour))
    parts.append(
        element("text", escape(function), x=x, y=y + 12, fill=QUIET_COLOUR, font_size=10) if function else ""
    )
    parts.append(
        element("text", escape(word), x=x, y=y + 30, font_weight="bold", font_size=13) if word else ""
    )
    return width, x, bottom
