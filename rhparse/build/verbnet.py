"""Evidence from VerbNet's class files.

Each class of a verb counts once. Observations: `verbnet class ID`, `verbnet frame DESCRIPTION`,
`verbnet restriction TYPE` (of a clause or phrase after the verb), `verbnet preposition WORD`,
`verbnet with WORD` (a two-word member).
"""

from pathlib import Path
from xml.etree import ElementTree

from rhparse.build.evidence import Evidence
from rhparse.support.errors import RhparseError

WORD_CLASS = "verbnet verb"


def read_verbnet(folder: Path, evidence: Evidence) -> None:
    files = sorted(folder.glob("*.xml"))
    if not files:
        raise RhparseError(f"{folder} holds no VerbNet class files (*.xml)")
    for file in files:
        try:
            _read_class(ElementTree.parse(file).getroot(), set(), evidence)
        except (ElementTree.ParseError, OSError) as error:
            raise RhparseError(f"cannot read {file}: {error}") from None


def _read_class(element: ElementTree.Element, inherited: set[str], evidence: Evidence) -> None:
    found = inherited | {f"verbnet class {element.get('ID')}"}
    for frame in element.iterfind("FRAMES/FRAME"):
        found |= {f"verbnet frame {node.get('primary')}" for node in frame.iterfind("DESCRIPTION")}
        found |= {f"verbnet restriction {node.get('type')}" for node in frame.iterfind("SYNTAX//SYNRESTR")}
        for preposition in frame.iterfind("SYNTAX/PREP"):
            words = preposition.get("value", "").replace("|", " ").replace("?", "").split()
            found |= {f"verbnet preposition {word}" for word in words}
    for member in element.iterfind("MEMBERS/MEMBER"):
        first, *rest = member.get("name", "").lower().replace(" ", "_").split("_")
        observations = evidence.lemmas[WORD_CLASS, first]
        if len(rest) == 1:
            observations.counts[f"verbnet with {rest[0]}"] += 1
        elif not rest:
            observations.total += 1
            observations.counts.update(found)
    for subclass in element.iterfind("SUBCLASSES/VNSUBCLASS"):
        _read_class(subclass, found, evidence)
