"""A tree as nested boxes, as in Newman's Figure 1. The boxes wrap, so a long sentence needs no scrolling."""

from rhparse.support.markup import element, escape
from rhparse.trees.tree import Tree


def draw_boxes(node: Tree, about: list[str], chunks: set[str]) -> str:
    """`about` describes each word. `chunks` are the categories that the shallow parser builds."""
    notes = [*node.relaxed, *([] if node.confidence is None else [f"confidence {node.confidence:.2f}"])]
    label = element("b", escape(node.category + "*" * node.is_head))
    if node.score:
        label += " " + element(
            "span", f"({node.score})", class_=f"score {'good' if node.score > 0 else 'bad'}"
        )
    if node.function and not node.is_head:
        label += " " + element("i", escape(node.function))
    if node.confidence is not None:
        label += " " + element("small", f"{node.confidence:.0%}")
    if node.token:
        word = escape(node.token.text)
        inside = element(
            "span", word, class_="word", tabindex=0, data_word=node.start + 1, data_about=about[node.start]
        )
    else:
        inside = element(
            "div", "".join([draw_boxes(child, about, chunks) for child in node.children]), class_="children"
        )
    kinds = ["node", *["chunk"] * (node.category in chunks), *["robust"] * node.robust]
    heading = element(
        "div",
        label,
        class_="label",
        data_arc=f"{node.start} {node.end} {node.category} {node.function}",
        data_about="; ".join(notes) or ("not licensed by the grammar" if node.robust else None),
    )
    return element("div", heading + inside, class_=" ".join(kinds))
