"""Words the kept rules for people to read, and writes them into a project."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, groupby
from pathlib import Path

from attrs import evolve

from rhparse.dsl.compiler import Grammar
from rhparse.dsl.editions import CURRENT_EDITION
from rhparse.dsl.examples import quoted
from rhparse.dsl.syntax import Node
from rhparse.pipeline.analysis import Analysis
from rhparse.pipeline.constraints import Dependency
from rhparse.pipeline.piece import FULL
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import DATA_FOLDERS, Project
from rhparse.support.files import write_new_files
from rhparse.training.arcs import dependencies
from rhparse.training.examples import is_own
from rhparse.training.results import SuggestedRule
from rhparse.training.suggestion import proposals
from rhparse.training.suggestion.facts import NAMING_WORDS
from rhparse.training.suggestion.proposals import FOLDERS, KINDS, REVISION, Proposal

FILE_PREFIX = "suggested-"
AFTER_SUGGESTED = f"{FILE_PREFIX}~"
WIDTH = 110
# A set of this many words is declared as a class.
CLASS_SIZE = 4
HEADINGS = {
    proposals.ENTRY: "Words",
    proposals.TAG: "Tags",
    proposals.CHUNK: "Chunks",
    proposals.TEST: "Tests",
    proposals.EXCEPTION: "Exceptions to tests",
    proposals.LABEL: "Labels",
    proposals.REVISION: "Revisions, which run in this order",
}
_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')


class Writer:
    """Gives each rule a name that is not in use, since one that is would replace that rule."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._taken = _names_in_use(pipeline.grammar)

    def named(self, proposal: Proposal) -> Proposal:
        return evolve(proposal, name=self._free(proposal.name))

    def text(self, proposal: Proposal, example: str) -> str:
        text, classes = proposal.text("\0" * bool(example)), []
        for fact in proposal.facts:
            if fact.kind in NAMING_WORDS and len(fact.values) >= CLASS_SIZE and fact.words in text:
                name = self._free(proposals.as_name("words like", fact.values[0]))
                text = text.replace(fact.words, name)
                classes.append(f"class {name} = {fact.words}")
        return "\n".join(map(_wrapped, [*classes, *text.replace("\0", example).split("\n")]))

    def record(self, rules: Sequence[Proposal], text: str) -> SuggestedRule:
        """One rule, or the few of one offer, before anything has been measured."""
        return {
            "name": rules[0].name,
            "kind": rules[0].kind,
            "reason": " ".join(rule.reason for rule in rules),
            "folder": self._folder(rules),
            "text": text,
            "support": 0,
            "fixed": 0,
            "broken": 0,
            "gain": 0,
            "held_out": {"fixed": 0, "broken": 0, "gain": 0},
            "builds_on": [],
        }

    def _folder(self, rules: Sequence[Proposal]) -> str:
        """A revision was tried after the project's own, and so must be read after them."""
        if all(rule.kind != REVISION for rule in rules):
            return FOLDERS[rules[-1].kind]
        project = self._pipeline.project
        own = (each.node for each in self._pipeline.grammar.revisions if is_own(each.node, project))
        after = [
            folder + (name > AFTER_SUGGESTED) for folder, name in (place_of(node, project) for node in own)
        ]
        return DATA_FOLDERS[min(max([DATA_FOLDERS.index(FOLDERS[REVISION]), *after]), len(DATA_FOLDERS) - 1)]

    def example(self, parse: Analysis, has: Sequence[str], lacks: Sequence[str]) -> str:
        """Without a full parse it can only say what is absent. No word may be markup or hold a space."""
        segment = parse.segment
        if segment.forms != segment.words or any(len(word.split()) != 1 for word in segment.words):
            return ""
        as_text = [each.words for each in self._pipeline.segments(segment.text, "text")] == [segment.words]
        sentence = quoted(segment.text) if as_text else f"tokens {quoted(' '.join(segment.words))}"
        keyword, claims = ("has", has) if parse.status == FULL else ("lacks", lacks)
        return f"example {sentence} {keyword} {', '.join(claims)}" if claims else ""

    def _free(self, name: str) -> str:
        names = (f"{name}_{number}" if number > 1 else name for number in count(1))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        return name


def place_of(node: Node, project: Project) -> tuple[int, str]:
    """What decides when a declaration of the project is read: its folder's number, and its name in there."""
    folder, name, *_ = Path(node.source.name).relative_to(project.folders[-1]).parts
    return DATA_FOLDERS.index(folder), name


def _names_in_use(grammar: Grammar) -> set[str]:
    kinds = ("test", "rule", "revision")
    return {*grammar.symbols.kinds, *(node.name for kind in kinds for node in grammar.declarations.all(kind))}


def tag_claim(tag: str, position: int, words: list[str]) -> str:
    word = words[position]
    return (
        f"{tag}[{quoted(word if words.count(word) == 1 and '@' not in word else f'{word}@{position + 1}')}]"
    )


def replaced(before: Analysis, wanted: Iterable[Dependency]) -> list[str]:
    """What a parse has in place of these."""
    found = dependencies(before)
    return [
        found[each.dependent - 1].written(before.segment.words) for each in wanted if not before.meets(each)
    ]


def _wrapped(line: str) -> str:
    """No string is broken, so a long one stays long."""
    indent = line[: len(line) - len(line.lstrip())]
    if len(line) <= WIDTH or _STRING.fullmatch(line.strip()):
        return line
    whole = _STRING.sub(lambda string: string[0].replace(" ", "\0"), line)
    following = "# " if line.startswith("#") else f"{indent}    "
    lines = textwrap.wrap(
        whole, WIDTH, subsequent_indent=following, break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(lines).replace("\0", " ")


def grouped(rules: Sequence[SuggestedRule]) -> str:
    """By stage under headings, each rule with what it did to the gold."""
    return "\n".join(_grouped(rules))


def _grouped(rules: Sequence[SuggestedRule]) -> Iterator[str]:
    by_stage = sorted(rules, key=lambda rule: KINDS.index(rule["kind"]))
    for kind, group in groupby(by_stage, lambda rule: rule["kind"]):
        if len(rules) > 1:
            yield f"# --- {HEADINGS[kind]}\n"
        for rule in group:
            fixed, broken = (
                rule["fixed"] + rule["held_out"]["fixed"],
                rule["broken"] + rule["held_out"]["broken"],
            )
            yield (
                f"# Sentences fixed {fixed}, broken {broken}.\n" * bool(fixed or broken) + f"{rule['text']}\n"
            )


def apply_rules(rules: Sequence[SuggestedRule], project: Path) -> list[Path]:
    folders = sorted({rule["folder"] for rule in rules})
    texts = {folder: grouped([rule for rule in rules if rule["folder"] == folder]) for folder in folders}
    return write_suggestions(texts, project)


def write_suggestions(texts: Mapping[str, str], project: Path) -> list[Path]:
    """Each run writes files of its own, one for each folder, so nothing that exists is ever changed."""
    # Files are read in order of name, and later rules build on earlier ones, so after 9 comes 90.
    used = [
        file.name for file in project.rglob(f"{FILE_PREFIX}*.rh") if file.stem[len(FILE_PREFIX) :].isdecimal()
    ]
    names = (f"{FILE_PREFIX}{'9' * nines}{digit}.rh" for nines in count() for digit in range(nines == 0, 10))
    name = next(name for name in names if name > max(used, default=""))
    heading = (
        f"# Suggested by `rhparse train suggest`. Edit or delete freely.\n\nedition {CURRENT_EDITION}\n\n"
    )
    files = {
        project / folder / name: (heading + text).encode("utf-8", "replace") for folder, text in texts.items()
    }
    # The rules were verified together, so they stand or fall together.
    write_new_files(files)
    return list(files)
