"""Offers the names and keywords that are valid at a place.

It reads the declaration with a marker in place of the unfinished word, and sees what the marker stands for.
"""

import re
from collections.abc import Iterable, Iterator

from attrs import frozen

from rhparse.dsl.blocks import INDEPENDENT
from rhparse.dsl.dependency_patterns import UNIVERSAL_RELATIONS
from rhparse.dsl.names import OF_WORDS, SPACES, Use, pattern_variables, uses
from rhparse.dsl.reader import declaration_keywords
from rhparse.dsl.syntax import Node, Source
from rhparse.lsp import vocabulary
from rhparse.lsp.hover import reason_of
from rhparse.lsp.index import Index, nodes_around, walk
from rhparse.lsp.recovery import RecoveringReader, literals

MARKER = "_unfinished_"
# In these, a bare feature is said of some word.
ABOUT_A_WORD = frozenset({"filter", "class", "word", "nearest", "guess", "clitics", "spans", "enhanced"})
ABOUT_A_WORD |= {"upos", "morphology", "agreement"}
# These see one word and nothing around it.
SEE_ONE_WORD = frozenset({"guess", "upos", "morphology", "agreement", "enhanced"})
# These see a path, or may be used where one is seen.
SEE_A_PATH = frozenset({"test", "test_extension", "arc", "state", "class", "condition", "subtypes", "penn"})
SEE_A_PATH |= {"relation", "relation_extension"}
OF_ONE_WORD = ("feature", "part", "tag", "class")


@frozen
class Offer:
    name: str
    kind: str
    reason: str = ""


def unfinished_word(line: str, column: int) -> tuple[int, int]:
    """Its start and end in the line, from 0."""
    before, after = re.search(r"[\w$]*$", line[: column - 1]), re.match(r"[\w$]*", line[column - 1 :])
    return before.start() if before else 0, column - 1 + (after.end() if after else 0)


def complete(index: Index, source: Source, line: int, column: int) -> list[Offer]:
    text = source.lines[line - 1]
    start, end = unfinished_word(text, column)
    if not re.fullmatch(r'(?:[^"#/]|"(?:[^"\\]|\\.)*"|/(?:[^/\\]|\\.)+/)*', text[:start]):
        return []  # In a string, a comment or a regular expression.
    before = _from_declaration([*source.lines[: line - 1], text[:start]])
    reader = RecoveringReader(Source(source.name, before))
    reader.read_lines()
    expected = reader.expected()
    offers: list[Offer] = []
    if expected & {"NAME", "LABEL", "WORD"}:
        after = _until_declaration(source.lines[line:])
        marked = Source(source.name, [*before[:-1], text[:start] + MARKER + text[end:], *after])
        around = nodes_around(RecoveringReader(marked).read().nodes, len(before), start + 1)
        offers += _names(index, around) if around else []
    keywords = sorted(literals()[each] for each in expected if literals().get(each, "").isalpha())
    return list(
        {offer.name: offer for offer in [*(Offer(each, "keyword") for each in keywords), *offers]}.values()
    )


def _begins_declaration(line: str) -> bool:
    return re.split(r"\W", line, maxsplit=1)[0] in declaration_keywords()


def _from_declaration(lines: list[str]) -> list[str]:
    return lines[max((number for number, line in enumerate(lines) if _begins_declaration(line)), default=0) :]


def _until_declaration(lines: list[str]) -> list[str]:
    return lines[: next((number for number, line in enumerate(lines) if _begins_declaration(line)), None)]


def _names(index: Index, around: list[Node]) -> Iterable[Offer]:
    declaration, (owner, marker) = around[0], around[-2:]
    use = next((use for use in uses([declaration]) if use.node is marker), None)
    if owner.kind == "path" and use and use.kinds == OF_WORDS:
        return _in_condition(index, around)
    if use:
        return _of_use(index, use, owner)
    if owner.kind == "block":
        return _described(vocabulary.BLOCK_TYPES, "block")
    if owner.kind in ("rename", "retire") and marker is owner.only:
        return _plain(SPACES, "keyword")
    if owner.kind in ("new_link", "placeholder") and len(around) > 3 and around[-3].kind != "search":
        return _plain(pattern_variables(declaration), "variable")
    if marker.kind == "WORD":
        example = next(node for node in around if node.kind in ("example", "pin"))
        return _plain(["ROOT", *re.findall(r"\w+", example.name)], "word")
    if marker.kind == "LABEL":
        return [*_relations(index), *_declared(index, ("category", "network", "function", "tag"))]
    return _relations(index) if owner.kind in ("label", "placeholder", "contains") else []


def _of_use(index: Index, use: Use, owner: Node) -> Iterator[Offer]:
    kinds = use.kinds
    if owner.kind == "state":
        # A line of a network begins with a state's header or an arc's label.
        yield from _declared(index, ("state",), use.network)
        kinds = ("category", "network")
    elif kinds[0] == "state":
        kinds = ("state", "arcs") if owner.kind == "also" else ("state",)
    elif use.declaration and kinds[0] not in ("layer", "group", "part") and owner.kind != "chunk":
        return  # A new name.
    elif owner.kind == "constituent":
        yield from _relations(index)
    offers = [*_declared(index, kinds, use.network)]
    if owner.kind in ("item", "chunk", "brackets"):
        offers = [offer for offer in offers if _is_shallow(index, offer.name)]
    yield from offers
    if owner.kind != "also":
        yield from _described(vocabulary.UNDECLARED.get(kinds[0], {}), kinds[0])


def _is_shallow(index: Index, category: str, within: frozenset[str] = frozenset()) -> bool:
    """Whether it stands for words and chunks alone."""
    declared = index.declarations.get((SPACES["category"], category))
    node = declared[-1].declaration if declared and category not in within else None
    if node and node.kind == "category":
        return all(_is_shallow(index, name, within | {category}) for name in node.get("alternatives").texts())
    return node is None or node.kind in ("word", "rule")


def _in_condition(index: Index, around: list[Node]) -> Iterator[Offer]:
    declaration, (owner, path, marker) = around[0], around[-3:]
    kinds, steps = {node.kind for node in around}, path.texts()[: path.children.index(marker)]
    in_pattern, sees_path, sees_sentence = (
        "search" in kinds,
        bool(kinds & SEE_A_PATH),
        not kinds & SEE_ONE_WORD,
    )
    sees_length = not (declaration.kind == "block" and declaration.name in INDEPENDENT)
    if owner.kind == "listed" and path is owner.children[-1] and steps:
        yield from _declared(index, ("list",))
        return
    after_is = any(node.kind == "is" and node.children[-1] in around for node in around)
    has_topic = bool(steps) or after_is or bool(kinds & ABOUT_A_WORD)
    # As in `X precedes Y`, where only a word can stand.
    needs_word = owner.kind in ("same", "precedes", "shares", "distance", "exists", "target", "listed")
    if has_topic and not needs_word:
        yield from _declared(index, OF_ONE_WORD)
        yield from _described(vocabulary.FEATURES, "feature")
    words = ["previous", "next"] if has_topic or sees_length else ["previous"]
    if in_pattern:
        words = [*words, "head", "relation"] if has_topic else []
        yield from _plain(() if steps else pattern_variables(declaration) - {"_"}, "variable")
    elif not steps:
        words += ["ref", "first", "nothing", *["last"] * sees_length]
        words += ["head", "content"] * (sees_path or "rule" in kinds)
        if not needs_word:
            words += ["parent", "category", "function", "here"] * sees_path
            yield from _declared(index, ("condition",))
    elif steps == ["ref"]:
        words.append("content")
    if owner.kind == "target" and not steps:
        yield from _described(vocabulary.ONLY_TARGETS, "word")
    if not steps and declaration.kind in ("upos", "morphology", "agreement", "enhanced"):
        yield from _described(vocabulary.OF_THE_TREE | {"relation": vocabulary.CONTEXT["relation"]}, "word")
    if sees_sentence:
        yield from _described({name: (vocabulary.WORDS | vocabulary.CONTEXT)[name] for name in words}, "word")
        yield from _declared(index, ("landmark",) if has_topic or not in_pattern else ())
    if not in_pattern and (steps == ["ref"] and sees_length if steps else sees_path):
        yield from _declared(index, ("register",) if needs_word else ("flag", "register"))


def _declared(index: Index, kinds: Iterable[str], network: str = "") -> Iterator[Offer]:
    for kind in kinds:
        for name, use in index.of_kind(kind, network).items():
            if use.node.kind == "NAME":
                yield Offer(name, kind, reason_of(use))


def _relations(index: Index) -> Iterator[Offer]:
    mappings = (node for nodes in index.files.values() for node in nodes if node.kind.startswith("relation"))
    choices = (choice for node in mappings for choice in walk(node) if choice.kind == "choice")
    return _plain(
        {*UNIVERSAL_RELATIONS, *(each.text for choice in choices for each in choice.all("STRING"))},
        "relation",
    )


def _described(meanings: dict[str, str], kind: str) -> Iterator[Offer]:
    return (Offer(name, kind, meaning) for name, meaning in meanings.items())


def _plain(names: Iterable[str], kind: str) -> Iterator[Offer]:
    return (Offer(name, kind) for name in sorted(names) if name not in ("", MARKER))
