"""Gathers the settings of the tokeniser."""

import unicodedata

from attrs import Factory, define

from rhparse.dsl.declarations import Declarations
from rhparse.dsl.regexes import GuardedPattern
from rhparse.dsl.syntax import Node, Report

ANCHORS = {"prefix": r"\A(?:{})", "suffix": r"(?:{})\Z", "infix": "{}", "keep": r"\A(?:{})\Z"}


@define
class TokenRules:
    # spaCy's code for the language whose defaults are the starting point; "xx" is its neutral one.
    language: str = "xx"
    language_node: Node | None = None
    patterns: dict[str, list[GuardedPattern]] = Factory(lambda: {kind: [] for kind in ANCHORS})
    # The pieces into which a string is always cut.
    exceptions: dict[str, list[str]] = Factory(dict)
    substitutions: dict[int, str] = Factory(dict)

    def normalise(self, text: str) -> str:
        """A token as the lexicon and the rules see it."""
        if not text.isascii():
            text = unicodedata.normalize("NFC", text)
        return text.translate(self.substitutions) or text


def compile_token_rules(declarations: Declarations, report: Report) -> TokenRules:
    rules = TokenRules()
    for node in (setting for block in declarations.all("tokeniser") for setting in block.children):
        if node.kind == "language":
            rules.language, rules.language_node = node.name, node.label
        elif node.kind in rules.patterns:
            rules.patterns[node.kind].append(GuardedPattern(node.only, report, ANCHORS[node.kind]))
        elif node.kind == "normalise":
            characters, replacement = node.texts()
            rules.substitutions.update(dict.fromkeys(map(ord, characters), replacement))
        else:
            for string in node.children if node.kind == "whole" else node.only.children:
                pieces = string.text.split()
                if not pieces or (node.kind == "whole" and pieces != [string.text]):
                    report.error(string, "a token is not empty and has no spaces", "Correct the string.")
                else:
                    rules.exceptions["".join(pieces)] = pieces
    return rules
