"""Finds each name in a syntax tree, and says what it declares or what it may stand for."""

from collections.abc import Iterable, Iterator

from attrs import frozen

from rhparse.dsl.syntax import Node

# The kinds of name that stand in conditions.
OF_WORDS = ("feature", "part", "tag", "class", "condition", "landmark", "list", "flag", "register")
CATEGORIES = ("category", "network")
CAN_BE_DISABLED = ("test", "rule", "guess", "boundary", "network", "suite", "revision", "pattern")
OTHER_KINDS = ("function", "layer", "arcs", "fact", "group", "state")
# Two names clash only if their kinds have the same space.
SPACES = (
    {kind: kind for kind in (*CAN_BE_DISABLED, *OTHER_KINDS)}
    | dict.fromkeys(OF_WORDS, "feature")
    | dict.fromkeys(CATEGORIES, "category")
)
# In place of a category: a chunk that keeps that of its head.
HEADS_CATEGORY = "same"

# A space and a name in it.
Key = tuple[str, str]


@frozen
class Use:
    """A name at one place. A mention may stand for any of several kinds, which are tried in order."""

    node: Node
    kinds: tuple[str, ...]
    # The declaration that it names. A mention has none.
    declaration: Node | None = None
    # The network in which it stands, to which a state belongs.
    network: str = ""

    @property
    def keys(self) -> list[Key]:
        spaces = (state_space(self.network) if kind == "state" else SPACES[kind] for kind in self.kinds)
        return [(space, self.node.text) for space in dict.fromkeys(spaces)]

    @property
    def declared_keys(self) -> list[Key]:
        """An entry is a category and a state at once. A state's header may also name an entry."""
        return self.keys[:1] if self.kinds[0] == "state" else self.keys


def state_space(network: str) -> str:
    """Each network has states of its own."""
    return f"state of {network}"


# By the kind of a syntax node: the kind of name that its label declares.
DECLARES = {
    **{kind: kind for kind in ("class", "condition", "flag", "register", "tag", "function", "category")},
    **{kind: kind for kind in ("test", "rule", "guess", "boundary", "network", "suite", "layer", "arcs")},
    **dict.fromkeys(("word", "chunk"), "category"),
    **dict.fromkeys(("allow", "bar"), "fact"),
    "nearest": "landmark",
    "features": "group",
    "revision": "revision",
    "named_pattern": "pattern",
}
# And what the names directly inside it mention.
MENTIONS = {
    **dict.fromkeys(("inflection", "form", "retag", "can_be", "tagged"), ("tag",)),
    **dict.fromkeys(("properties", "removal", "mark", "tagger"), ("feature", "part", "tag")),
    **dict.fromkeys(("role", "relation", "relation_extension", "contains", "seen"), ("function",)),
    **dict.fromkeys(("item", "alternatives", "penn", "root"), CATEGORIES),
    **dict.fromkeys(("entry", "source"), ("part",)),
    "brackets": CATEGORIES,
    "listing": ("list",),
    "derive": ("feature", "list"),
    "before": ("layer",),
    "extension": ("network",),
    "test_extension": ("test",),
    "setting": ("flag", "register"),
    "shares": ("group",),
    "also": ("state", "arcs", "category"),
    "disable": CAN_BE_DISABLED,
}
# A bare list of names, by its kind and its owner's.
LISTS_THAT_DECLARE = {("names", "features"): "feature", ("names", "lists"): "list", ("parts", "tag"): "part"}
LISTS_THAT_MENTION = {
    ("names", "tag"): MENTIONS["properties"],
    ("names", "guess"): MENTIONS["properties"],
    ("names", "subcategorised"): CATEGORIES,
    ("names", "brackets"): ("function",),
    ("parts", "derive"): ("part",),
}
# An arc's label, function and target.
ARC = (CATEGORIES, ("function",), ("state", "category"))
BLOCK_KEYS = {**dict.fromkeys(("FN1", "FN2", "LABEL"), ("function",)), "OFFER": ("rule", "tag")}
AFTER_IS = {"parent": CATEGORIES, "category": CATEGORIES, "function": ("function",)}
HOLD_DECLARATIONS = frozenset({"rule", "test", "state", "chunk", "names", "parts"})


def declared_names(nodes: Iterable[Node]) -> Iterator[Use]:
    """The declaring uses alone, which is much faster than `uses`."""

    def inside(node: Node, owner: Node, network: str) -> Iterator[Use]:
        yield from _declared(node, owner, network)
        for child in node.children:
            if child.kind in HOLD_DECLARATIONS:
                yield from inside(child, node, network)

    for node in nodes:
        yield from inside(node, node, _network(node))


def uses(nodes: Iterable[Node]) -> Iterator[Use]:
    for node in nodes:
        yield from declared_names([node])
        yield from _mentions(node, node, _network(node), OF_WORDS, pattern_variables(node))


def pattern_variables(declaration: Node) -> frozenset[str]:
    """The names that a dependency pattern gives to words. They hide any declared name."""
    parts = [part for search in declaration.all("search") for part in search.children]
    return frozenset(
        word.name for part in parts for word in (part, *part.children) if word.kind == "placeholder"
    )


def entry_names(network: Node) -> list[Node]:
    """The categories that a network, or an extension of one, declares."""
    entries = [state.label for state in network.all("state") if state.find("entering")]
    return [network.label, *entries] if network.kind == "network" else entries


def _network(node: Node) -> str:
    return node.name if node.kind in ("network", "extension") else ""


def _declared(node: Node, owner: Node, network: str) -> Iterator[Use]:
    if kind := LISTS_THAT_DECLARE.get((node.kind, owner.kind)):
        yield from (Use(name, (kind,), owner) for name in node.children)
    elif node.kind == "state":
        kinds = ("category", "state") if node.find("entering") else ("state", "category")
        yield Use(node.label, kinds, node, network)
    elif node.kind in DECLARES and (node.kind, node.name) != ("chunk", HEADS_CATEGORY):
        yield Use(node.label, (DECLARES[node.kind],), owner if node.kind == "chunk" else node, network)


def _mentions(
    node: Node, owner: Node, network: str, bare: tuple[str, ...], variables: frozenset[str]
) -> Iterator[Use]:
    """`bare` is what a name in a condition stands for at this place."""
    if node.kind == "path":
        first, *steps = node.children
        # In `v is noun`, `noun` is the feature even if a pattern has a word of that name.
        is_said_of_a_word = not steps and owner.kind in ("is", "filter") and node is owner.children[-1]
        is_variable = first.text in variables and not is_said_of_a_word
        if first.text == "here":
            yield from (Use(step, ("fact",)) for step in steps)
        else:
            yield from (Use(name, bare) for name in (steps if is_variable else node.children))
        return
    if node.kind == "is" and len(node.only.children) == 1 and node.only.only.text in AFTER_IS:
        yield from _mentions(node.children[1], node, network, AFTER_IS[node.only.only.text], variables)
        return
    if node.kind == "arc":
        yield from (
            Use(name, kinds, None, network) for name, kinds in zip(node.all("NAME"), ARC, strict=True)
        )
    elif node.kind == "contains" and variables:
        pass  # In a pattern, what a word has is a relation.
    elif node.kind == "constituent":
        yield Use(node.only, (*CATEGORIES, "function", "tag"))
    elif (node.kind, owner.kind) == ("names", "block"):
        yield from (Use(name, BLOCK_KEYS.get(owner.name, CATEGORIES)) for name in node.children)
    elif mentioned := MENTIONS.get(node.kind) or LISTS_THAT_MENTION.get((node.kind, owner.kind)):
        names = node.all("NAME", "STRING") if mentioned == ("tag",) else node.all("NAME")
        yield from (Use(name, mentioned, None, network) for name in names)
    for child in node.children:
        if child.children:
            yield from _mentions(child, node, network, bare, variables)
