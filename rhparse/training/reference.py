"""Writes the reference of the English grammar's names, from the grammar itself.

python -m rhparse.training.reference > docs/english.md
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rhparse.core.paths import ParsePath
from rhparse.dsl.names import entry_names
from rhparse.dsl.symbols import BUILT_IN_FEATURES
from rhparse.dsl.syntax import Node
from rhparse.pipeline.options import Options
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.training.suggestion.guard import guard_sentences

WORDS_SHOWN, PHRASES_SHOWN = 5, 2
PHRASE_LENGTHS = range(1, 7)
INTRODUCTION = """# The English grammar's names

A rule can mention any name on this page:

```rh
block FN1 VMOD {                 # a function
  test with_a_tool {
    +1 if category is PP         # a category
       and ref is "with"
       and ref.content.artifact  # a feature
  }
}
```

[The rule language](dsl.md) says how. `python -m rhparse.training.reference > docs/english.md` makes this
page from the grammar. The examples are what the parser finds in `corpora/guard/`, so a few are wrong."""


class Reference:
    def __init__(self, pipeline: Pipeline) -> None:
        self._grammar = grammar = pipeline.grammar
        self._declarations = grammar.declarations
        # By the kind of name and the name: how often each word or phrase has it.
        self._uses: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for parse in map(pipeline.analyse, guard_sentences(pipeline)):
            if parse.status == FULL:
                self._note_phrases(parse.roots[0], parse.segment.words)
                for reading in parse.columns.readings:
                    self._uses["tag", reading.tag][reading.spelling] += 1
                    for feature in grammar.symbols.features_of(reading):
                        self._uses["feature", feature][reading.spelling] += 1

    def _note_phrases(self, node: ParsePath, words: list[str]) -> None:
        for step in node.steps():
            child = step.child()
            if child.end - child.start in PHRASE_LENGTHS:
                text = " ".join(words[child.start : child.end])
                self._uses["category", self._grammar.category_names[child.category]][text] += 1
                self._uses["function", self._grammar.function_names[step.function]][text] += 1
            self._note_phrases(child, words)

    def _examples(self, kind: str, name: str, count: int) -> str:
        return " · ".join(text for text, _ in self._uses[kind, name].most_common(count))

    def page(self) -> str:
        return (
            "\n\n".join(
                [INTRODUCTION, *self._categories(), *self._functions(), *self._words(), *self._rest()]
            )
            + "\n"
        )

    def _categories(self) -> Iterator[str]:
        symbols, declarations = self._grammar.symbols, self._declarations
        words = {node.name for node in declarations.all("word")}
        yield "## Categories\n\nA *word category* is what a word is to the chunk rules."
        yield _table(
            ("category", "condition", "examples"),
            [
                (node.name, _code(node), self._examples("category", node.name, WORDS_SHOWN))
                for node in declarations.all("word")
            ],
        )
        yield "A *chunk* is a short run of words that a rule joins. It can also have a word category."
        rules: dict[str, list[str]] = defaultdict(list)
        for rule in declarations.all("rule"):
            for chunk in rule.all("chunk"):
                rules[chunk.name].append(f"`{rule.name}`")
        yield _table(
            ("category", "made by", "examples"),
            [
                (
                    name,
                    ", ".join(rules[name][:WORDS_SHOWN]) + ", …" * (len(rules[name]) > WORDS_SHOWN),
                    self._examples("category", name, PHRASES_SHOWN),
                )
                for name in list(symbols.categories)[: symbols.chunk_count]
                if name in rules and name not in words
            ],
        )
        yield "A *phrase* is built by a network."
        yield _table(
            ("category", "is", "examples"),
            [
                (
                    name.text,
                    _doc(node) if name is node.label else f"An entry to {node.name}.",
                    self._examples("category", name.text, PHRASES_SHOWN),
                )
                for node in (*declarations.all("network"), *declarations.all("extension"))
                for name in entry_names(node)
            ],
        )
        yield "A *union* stands for any of several."
        yield _table(
            ("union", "members"),
            [
                (node.name, " ".join(node.get("alternatives").texts()))
                for node in declarations.all("category")
            ],
        )

    def _functions(self) -> Iterator[str]:
        grammar = self._grammar
        yield (
            "## Functions\n\nA *function* is the role of a child in its parent. Every phrase has one `HEAD`."
            " Where a function is marked *content*, its child heads the phrase in UD, and the relation goes"
            " to the `HEAD`."
        )
        rows = []
        for node in self._declarations.all("function"):
            mapping = grammar.mappings.relations[grammar.symbols.functions[node.name]]
            relations = dict.fromkeys(
                [*reversed(mapping.labels[:-1]), *mapping.offered[len(mapping.labels) :]]
            )
            meaning = _doc(node) + " *Content.*" * bool(node.find("content"))
            rows.append(
                (
                    node.name,
                    meaning,
                    " ".join(relations),
                    self._examples("function", node.name, PHRASES_SHOWN),
                )
            )
        yield _table(("function", "is", "UD relations", "examples"), rows)

    def _words(self) -> Iterator[str]:
        yield "## Tags\n\nA word has one *tag*, which gives it a part of speech and some features."
        yield _table(
            ("tag", "part of speech", "features", "examples"),
            [
                (
                    node.name,
                    node.get("parts").only.text,
                    " ".join(node.get("names").texts()),
                    self._examples("tag", node.name, WORDS_SHOWN),
                )
                for node in self._declarations.all("tag")
            ],
        )
        built_in = ", ".join(f"`{name}`" for name in BUILT_IN_FEATURES)
        yield "## Features\n\nA *feature* is a fact about a word, which an `entry` can give or take away."
        yield f"These are built in: {built_in}. The others are declared:"
        yield _table(
            ("feature", "group", "note", "examples"),
            [
                (name.text, node.name, _comment(name), self._examples("feature", name.text, WORDS_SHOWN))
                for node in self._declarations.all("features")
                for name in node.get("names").children
            ],
        )
        yield "An entry can also have *lists* of lemmas, as in `ref in head.prepositions`."
        lists = (name for node in self._declarations.all("lists") for name in node.get("names").children)
        yield _table(("list", "note"), [(name.text, _comment(name)) for name in lists])

    def _rest(self) -> Iterator[str]:
        declarations = self._declarations
        yield "## Landmarks\n\nA *landmark* is the nearest word of some kind, on one side."
        yield _table(
            ("landmark", "finds"), [(node.name, _code(node)) for node in declarations.all("nearest")]
        )
        yield "## Flags and registers\n\nA path keeps a yes or no in a *flag*, and a word in a *register*."
        fields = (*declarations.all("flag"), *declarations.all("register"))
        yield _table(("name", "kind", "says"), [(node.name, node.kind, _doc(node)) for node in fields])


def _table(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The first cell of a row is a name. Examples are text, whatever marks they hold."""

    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"

    def shown(row: Sequence[str]) -> list[str]:
        return [
            _span(cell) if title in (titles[0], "examples") else cell
            for title, cell in zip(titles, row, strict=True)
        ]

    return "\n".join([line(titles), "|---" * len(titles) + "|", *(line(shown(row)) for row in rows)])


def _span(text: str) -> str:
    return f"``` {text} ```" if "`" in text else f"`{text}`" if text else ""


def _doc(node: Node) -> str:
    doc = node.find("doc")
    return " ".join(doc.texts()) if doc else ""


def _code(node: Node) -> str:
    """What stands after its `=`."""
    text = " ".join(node.source.lines[node.line - 1 : max(node.line, node.end_line)])
    return _span(" ".join(text.partition("=")[2].partition("  #")[0].split()))


def _comment(name: Node) -> str:
    """That at the end of its line, if it stands there alone."""
    code, _, comment = name.place.source_line.partition("#")
    return comment.strip() if code.strip() == name.text else ""


if __name__ == "__main__":
    print(Reference(Pipeline(Project.open(None), Options())).page(), end="")
