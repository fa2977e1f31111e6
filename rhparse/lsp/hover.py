"""Says what is under the pointer: a name's reason and declaration, or a word's features."""

import re
from pathlib import Path

from attrs import frozen

from rhparse.core.scene import Reading
from rhparse.dsl.examples import read_example
from rhparse.dsl.names import Use
from rhparse.dsl.syntax import Node
from rhparse.lsp import vocabulary
from rhparse.lsp.index import Index
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import RhparseError

MAX_LINES = 14
MAX_DECLARATIONS = 3
# A string directly in one of these is a word or a lemma.
HOLD_WORDS = frozenset({"strings", "lemma_of", "listing", "item", "word_set", "lemma", "dependency"})
HOLD_WORDS |= {"is", "filter", "any_of", "all_of", "not", "class", "word", "nearest", "until", "when"}


@frozen
class Paragraph:
    text: str
    is_code: bool = False

    def as_markdown(self) -> str:
        if not self.is_code:
            return re.sub(r"[\\`*_\[\]<>&#|~!]", r"\\\g<0>", self.text)
        fence = "`" * max(3, 1 + max(map(len, re.findall("`+", self.text)), default=0))
        return f"{fence}rh\n{self.text}\n{fence}"


def is_about_words(around: list[Node]) -> bool:
    *_, owner, node = around
    return node.kind in ("STRING", "WORD") and owner.kind in (*HOLD_WORDS, "example", "pin")


def describe_name(index: Index, around: list[Node]) -> list[Paragraph]:
    name = around[-1]
    use = index.uses.get(name)
    declarations = [use] if use and use.declaration else index.definitions(use) if use else []
    if declarations:
        return [part for each in declarations[:MAX_DECLARATIONS] for part in _describe_declaration(each)]
    meanings = vocabulary.BLOCK_TYPES if around[-2].kind == "block" else {}
    if use:
        meanings = vocabulary.UNDECLARED.get(use.kinds[0], vocabulary.WORDS | vocabulary.FEATURES)
    if around[-2].kind == "path":
        meanings = meanings | vocabulary.CONTEXT | vocabulary.ONLY_TARGETS | vocabulary.OF_THE_TREE
    return [Paragraph(meanings[name.text])] if name.text in meanings else []


def reason_of(use: Use) -> str:
    """A declaration's reason, or else the comment at its side or just above it."""
    node = use.declaration
    if node and node.kind != "features" and (doc := node.find("doc")):
        return doc.name
    lines, line = use.node.source.lines, use.node.line
    if beside := re.fullmatch(r'(?:[^"#/]|"(?:[^"\\]|\\.)*")*#(.*)', lines[line - 1]):
        return beside[1].strip()
    above: list[str] = []
    while node and node.line == use.node.line and line > 1 and lines[line - 2].lstrip().startswith("#"):
        line -= 1
        above.insert(0, lines[line - 1].strip(" #"))
    return " ".join(above)


def _describe_declaration(use: Use) -> list[Paragraph]:
    name, node = use.node, use.declaration or use.node
    is_whole = use.kinds[0] not in ("feature", "list", "part", "state", "layer")
    lines = node.source.lines[node.line - 1 : node.end_line] if is_whole else [name.place.source_line]
    indent = len(lines[0]) - len(lines[0].lstrip())
    shown = [line.removeprefix(" " * indent) for line in lines[:MAX_LINES]] + ["…"] * (len(lines) > MAX_LINES)
    group = f" of the group {node.name}" if use.kinds[0] == "feature" else ""
    title = f"{use.kinds[0]}{group}, at {Path(name.source.name).name}:{name.line}"
    parts = [Paragraph(reason_of(use)), Paragraph("\n".join(shown), True), Paragraph(title)]
    return [part for part in parts if part.text]


def describe_word(pipeline: Pipeline, around: list[Node], column: int) -> list[Paragraph]:
    """In an example, the reading that its parse uses. Elsewhere, all that the lexicon has."""
    *_, owner, node = around
    try:
        if owner.kind in ("example", "pin"):
            before = node.place.source_line[node.column : column - 1]
            offset = len(re.sub(r'\\(["\\])', r"\1", before))
            return _in_example(pipeline, owner, around[-3] if owner.kind == "example" else owner, offset)
        lexicon = pipeline.lexicon
        word = lexicon.word_type(re.sub(r"@\d+$", "", node.text))
        readings = [_reading(pipeline, lexicon.reading(word, tag)) for tag in word.lemmas]
    except RhparseError as error:
        return [Paragraph(str(error))]
    return (
        [Paragraph("\n".join(readings), True)] if readings else [Paragraph("The lexicon does not know it.")]
    )


def _in_example(pipeline: Pipeline, node: Node, owner: Node, offset: int) -> list[Paragraph]:
    example = read_example(node, owner)
    parser = pipeline.using(example.strategy)
    for segment in parser.segments(example.text, example.mode):
        analysis = parser.analyse(segment)
        for token, reading in zip(analysis.tokens, analysis.columns.readings, strict=True):
            if token.start <= offset < token.end:
                head = analysis.tokens[token.head - 1].text if token.head > 0 else "ROOT"
                return [
                    Paragraph(f"{token.deprel}({head}, {token.text})\n{_reading(pipeline, reading)}", True)
                ]
    return []


def _reading(pipeline: Pipeline, reading: Reading) -> str:
    symbols = pipeline.grammar.symbols
    lists = [
        f"{name}({' '.join(sorted(words))})"
        for name, words in zip(symbols.lists, reading.lists, strict=True)
        if words
    ]
    return f"{reading.tag} {reading.lemma}: {' '.join([*symbols.features_of(reading), *lists])}"
