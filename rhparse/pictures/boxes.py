"""A tree as nested boxes, as in Newman's Figure 1. The boxes wrap, so a long sentence needs no scrolling."""

from rhparse.support.markup import element, escape
from rhparse.trees.tree import Tree


def draw_boxes(node: Tree, about: list[str], chunks: set[str], is_folded: bool) -> str:
    """`about` describes each word. `chunks` are the categories that the shallow parser builds.

    Folded, a chunk shows only its words, and a phrase that ends its parent is drawn after it, not under it.
    """
    boxes: list[str] = []
    following: Tree | None = node
    while following:
        box, following = _box(following, about, chunks, is_folded)
        boxes.append(box)
    return element("div", "".join(boxes), class_="spine") if len(boxes) > 1 else boxes[0]


def _box(node: Tree, about: list[str], chunks: set[str], is_folded: bool) -> tuple[str, Tree | None]:
    """The node's box, and the last child if that is to follow it."""
    chain = _chain(node)
    inmost, following = chain[-1], None
    is_chunk = inmost.category in chunks
    if is_chunk and is_folded:
        outermost_chunk = next(depth for depth, each in enumerate(chain) if each.category in chunks)
        chain = chain[: max(1, outermost_chunk)]
    if inmost.token or (is_chunk and is_folded):
        inside = " ".join(_word(each, about) for each in inmost.walk() if each.token)
    else:
        children = list(inmost.children)
        if is_folded and not inmost.robust and _chain(children[-1])[-1].category not in chunks:
            following = children.pop()
        boxes = [draw_boxes(child, about, chunks, is_folded) for child in children]
        inside = element("div", "".join(boxes), class_="children")
    kinds = ["node", *["chunk"] * is_chunk, *["robust"] * inmost.robust]
    heading = element("div", "".join(_label(each, chunks) for each in chain), class_="chain")
    return element("div", heading + inside, class_=" ".join(kinds)), following


def _chain(node: Tree) -> list[Tree]:
    """Phrases with one child share a box, and their labels a line."""
    chain = [node]
    while len(chain[-1].children) == 1 and not chain[-1].robust:
        chain.append(chain[-1].children[0])
    return chain


def _word(node: Tree, about: list[str]) -> str:
    text = escape(node.token.text if node.token else "")
    return element(
        "span", text, class_="word", tabindex=0, data_word=node.start + 1, data_about=about[node.start]
    )


def _label(node: Tree, chunks: set[str]) -> str:
    label = element("b", escape(node.category + "*" * node.is_head))
    if node.score:
        label += " " + element(
            "span", f"({node.score})", class_=f"score {'good' if node.score > 0 else 'bad'}"
        )
    if node.function and not node.is_head:
        label += " " + element("i", escape(node.function))
    if node.confidence is not None:
        label += " " + element("small", f"{node.confidence:.0%}")
    notes = [*node.relaxed, *([] if node.confidence is None else [f"confidence {node.confidence:.2f}"])]
    if node.robust and not notes:
        notes = ["not licensed by the grammar"]
    is_shallow = all(each.category in chunks for each in node.children)
    return element(
        "span",
        label,
        class_="label",
        data_arc=f"{node.start} {node.end} {node.category} {node.function}",
        data_about="; ".join(notes) or (_bracketed(node) if is_shallow and node.children else None),
    )


def _bracketed(node: Tree) -> str:
    """What folding hides."""
    inside = node.token.text if node.token else " ".join(map(_bracketed, node.children))
    role = "*" if node.is_head else f" {node.function}:" if node.function else ""
    return f"[{node.category}{role} {inside}]"
