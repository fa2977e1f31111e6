"""Records reviewed parses, wanted dependencies and pins under a project's `corpora/`."""

import re
import textwrap
from hashlib import sha256
from pathlib import Path

from attrs import evolve, frozen

from rhparse.dsl.examples import Claim, quoted
from rhparse.dsl.reader import read_rules
from rhparse.dsl.syntax import Source
from rhparse.inputs.segment import Segment, spaced
from rhparse.pipeline.constraints import Constraints, Dependency
from rhparse.pipeline.pipeline import Pipeline
from rhparse.support.errors import RhparseError
from rhparse.support.files import atomic_write, make_folder, read_text
from rhparse.training.arcs import Record
from rhparse.training.corpus import Item
from rhparse.training.examples import holds
from rhparse.training.explanation import constraints_of, dependencies


@frozen
class _Entry:
    kind: str
    name: str
    text: str


def accept(
    pipeline: Pipeline, items: list[Item], claims: list[Claim], suite: str, known: bool, pin: bool
) -> Record:
    """With no claims, a sentence is recorded with its gold tree, or else with the parse that it has now."""
    folder = pipeline.project.own_folder
    if folder is None:
        raise RhparseError("name the project to record in with --project; `rhparse init DIR` makes one")
    if not re.fullmatch(r"\w[\w-]*", suite):
        raise RhparseError(f"'{suite}' cannot name a suite. Use letters, digits, - and _.")
    if claims and len(items) != 1:
        raise RhparseError(f"--want and --lacks are about one sentence, and the input has {len(items)}")
    if pin and (known or not all(claim.wanted for claim in claims)):
        raise RhparseError("a pin says what a parse has, so --pin goes with neither --known nor --lacks")
    entries, records = [], []
    for item in items:
        entry, is_met = _entry(pipeline, item, claims, known, pin)
        entries.append(entry)
        records.append(
            {"id": entry.name, "text": item.segment.text, "known_failure": not (is_met or pin) or known}
        )
    declarations = pipeline.grammar.declarations
    files = {
        (kind, node.name): Path(node.source.name)
        for kind in ("case", "pin")
        for node in declarations.all(kind)
    }
    own_files = {key: file for key, file in files.items() if file.is_relative_to(folder)}
    default = make_folder(folder / "corpora") / f"{suite}.rh"
    # An id stays in the file that has it, so that it is never declared twice.
    targets = [own_files.get((entry.kind, entry.name), default) for entry in entries]
    for target in dict.fromkeys(targets):
        _write(target, [entry for entry, file in zip(entries, targets, strict=True) if file == target])
    return {"accepted": [record | {"file": str(file)} for record, file in zip(records, targets, strict=True)]}


def stable_id(segment: Segment) -> str:
    """From the text, so that it outlasts any reordering or renumbering of the input."""
    return sha256("".join("".join(segment.words).split()).encode("utf-8", "replace")).hexdigest()[:12]


def _entry(
    pipeline: Pipeline, item: Item, claims: list[Claim], known: bool, pin: bool
) -> tuple[_Entry, bool]:
    segment = item.segment
    if segment.stand_ins and not (pin or claims):
        # A case has no markup, so it records what stood in for inline code and for mended words.
        forms = segment.forms
        segment = evolve(
            segment, words=forms, text=spaced(forms, segment.glued), stand_ins=None, originals=None
        )
    if any(len(word.split()) != 1 for word in segment.words):
        where = segment.place or segment.file
        raise RhparseError(f"{where}: a word with a space in it cannot be recorded: {segment.text[:60]!r}")
    analysis = pipeline.analyse(segment)
    if claims:
        constraints = constraints_of(claims, segment, pipeline) if pin else Constraints()
        is_met = all(holds(claim, [analysis]) == claim.wanted for claim in claims)
        groups = [
            (word, [str(claim) for claim in claims if claim.wanted == wanted])
            for word, wanted in (("has", True), ("lacks", False))
        ]
    else:
        wanted: list[Dependency] = item.gold or dependencies(analysis)
        constraints = Constraints(wanted)
        is_met = all(map(analysis.meets, wanted))
        groups = [("has", [dependency.written(segment.words) for dependency in wanted])]
    as_text = [line.words for line in pipeline.segments(segment.text, "lines")] == [segment.words]
    name = segment.text if as_text else " ".join(segment.words)
    sentence = quoted(name) if as_text else f"tokens {quoted(name)}"
    body = "".join(_wrapped(word, written) for word, written in groups if written)
    if pin:
        steered = pipeline.steer(segment, evolve(constraints, are_pins=True))
        sentence += " known" * (not all(map(steered.meets, constraints.dependencies)))
        return _Entry("pin", " ".join(name.split()), f"pin {sentence}\n{body}"), is_met
    name = stable_id(segment)
    text = f"case {quoted(name)}{' known' * (known or not is_met)} {{\n  example {sentence}\n{body}}}\n"
    return _Entry("case", name, text), is_met


def _wrapped(keyword: str, claims: list[str]) -> str:
    # NUL stands in for the spaces at which no line may break.
    text = ", ".join(claim.replace(" ", "\0") for claim in claims)
    lines = textwrap.wrap(
        text,
        110,
        initial_indent=f"  {keyword} ",
        subsequent_indent=" " * 6,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return "\n".join(lines).replace("\0", " ") + "\n"


def _write(file: Path, entries: list[_Entry]) -> None:
    """Replace the entries that the file has already, add the rest, and leave every other line alone."""
    text = read_text(file) if file.exists() else ""
    lines, nodes = Source.of("", text).lines, read_rules(str(file), text)
    new = {(entry.kind, entry.name): entry.text for entry in entries}
    for node in reversed(nodes):
        if node.kind in ("case", "pin") and (node.kind, node.name) in new:
            if any(
                other is not node and other.line <= node.end_line and node.line <= other.end_line
                for other in nodes
            ):
                raise RhparseError(
                    f"{node.place}: put this {node.kind} on lines of its own, so that it can be replaced"
                )
            lines[node.line - 1 : node.end_line] = new.pop((node.kind, node.name)).splitlines()
    text = "\n".join(part for part in ("\n".join(lines).rstrip("\n") + "\n", *new.values()) if part.strip())
    read_rules(str(file), text)
    with atomic_write(file) as stream:
        stream.write(text.encode("utf-8"))
