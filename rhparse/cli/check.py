"""`rhparse check`"""

import json

from attrs import asdict
from typer import Exit

from rhparse.cli import options as shared
from rhparse.engine import DEFAULT_PRUNE, Options
from rhparse.project import Project
from rhparse.training.checking import check


def check_command(
    project: shared.ProjectFolder = None,
    tagger: shared.Tagger = "builtin",
    prune: shared.Prune = DEFAULT_PRUNE,
    as_json: shared.Json = False,
) -> None:
    """Lint the grammar, and run its examples and suites."""
    result = check(Project.open(project), Options(tagger, prune))
    if as_json:
        shared.emit(json.dumps(asdict(result)) + "\n")
    else:
        passed = result.examples - result.failed_examples
        summary = f"Problems: {len(result.problems)}. Examples that pass: {passed} of {result.examples}."
        shared.emit("\n".join([*map(str, result.problems), summary, ""]))
    if result.problems:
        raise Exit(1)
