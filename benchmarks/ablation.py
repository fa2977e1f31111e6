"""Scores a treebank with each part of the parser switched off in turn.

python benchmarks/ablation.py EWT_DEV.conllu
"""

import sys
import tempfile
from pathlib import Path

from rhparse import commands
from rhparse.dsl.blocks import BLOCK_TYPES
from rhparse.project.folders import Project


def overrides() -> dict[str, str]:
    """The rules of a project that switches each part off."""
    declarations = Project.open(None).compile().declarations
    tests = declarations.by_priority("test")
    offers = [f"disable {rule.name}" for rule in declarations.all("rule") if rule.find("offered")]
    locator = [
        "spans end at first exists",
        *(f"allow {node.name} {{ if first exists }}" for node in declarations.all("allow")),
        *(f"bar {node.name} {{ match any unless first exists }}" for node in declarations.all("bar")),
    ]
    return {
        "nothing": "",
        "all preference tests": "\n".join(f"disable {test.node.name}" for test in tests),
        "the revisions": "\n".join(f"disable {node.name}" for node in declarations.all("revision")),
        "the locator's coordination rules": "\n".join(locator),
        "the lattice": "\n".join(["tagger { margin 0 }", *offers]),
        **{
            f"{kind} blocks": "\n".join(
                f"disable {test.node.name}" for test in tests if test.owner.name == kind
            )
            for kind in BLOCK_TYPES
        },
    }


def main(treebank: str) -> None:
    print("| switched off | UAS | LAS | full parses | mean ties |\n|---|---|---|---|---|")
    for part, rules in overrides().items():
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "grammars").mkdir()
            Path(folder, "grammars", "off.rh").write_text("edition 2\n" + rules)
            figures = commands.evaluate([treebank], project=folder)
        print(
            "|",
            " | ".join(
                [part, *(f"{figures[name]:.1f}" for name in ("uas", "las", "full_parses", "mean_ties"))]
            ),
            "|",
        )


if __name__ == "__main__":
    main(sys.argv[1])
