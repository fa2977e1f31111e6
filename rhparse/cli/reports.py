"""The results of `eval`, `check` and the `train` commands as text."""

from collections.abc import Iterator

from rhparse.cli.views import Record, named, section
from rhparse.formats.network import columns
from rhparse.support.errors import Place, Problem
from rhparse.training.suggestion.writing import grouped
from rhparse.training.verdicts import STAGES

SENTENCES_SHOWN = 10
PATTERNS_SHOWN = 20
FIGURES = {
    "sentence_count": "Sentences",
    "word_count": "Words",
    "full_parses": "Full parses (%)",
    "limit_reached": "Limit reached (%)",
    "sentences": "Sentences F1",
    "tokens": "Tokens F1",
    "words": "Words F1",
    "labelled_f1": "Labelled bracket F1",
    "unlabelled_f1": "Unlabelled bracket F1",
    "exact_match": "Exact match (%)",
    "no_crossing": "No crossing (%)",
    "elas": "Enhanced LAS",
    "edm": "EDM F1",
    **{name: name.upper() for name in ("upos", "xpos", "uas", "las")},
}
LAS_TITLES = {
    "training": "LAS on the gold",
    "held_out": "LAS on its last quarter, by rules learned from the rest",
}
PROBLEMS = {
    "outscored": "Wrong best parse, outscored",
    "lost_tie": "Wrong best parse, lost on a tie",
    "many_ties": "Many tied parses",
    "no_parse": "No parse within the limits",
}


def evaluation(figures: Record) -> str:
    titled = (
        (FIGURES.get(name, name.replace("_", " ").capitalize()), value) for name, value in figures.items()
    )
    text = columns([(title, str(value)) for title, value in titled if title != "Relations"], "")
    if "relations" in figures:
        details = [(name, *map(str, values.values())) for name, values in figures["relations"].items()]
        text += "\n" + columns([("Relation", "Gold", "Precision", "Recall", "F1"), *details], "")
    return text


def check(result: Record) -> str:
    problems = [
        Problem(**each | {"place": Place(**each["place"])}) for each in result["problems"] + result["notes"]
    ]
    passed = result["examples"] - result["failed_examples"] - result["known_failures"]
    summary = f"Problems: {len(result['problems'])}. Examples that pass: {passed} of {result['examples']}."
    known = f" Known failures: {result['known_failures']}." if result["known_failures"] else ""
    return "\n".join([*map(str, problems), summary + known, ""])


def written(result: Record) -> str:
    return "".join(f"Wrote {file}\n" for file in result["files"])


def accepted(result: Record) -> str:
    return "".join(
        f"Recorded in {each['file']}{', as a known failure' * each['known_failure']}: {each['text']}\n"
        for each in result["accepted"]
    )


def review(result: Record) -> str:
    return (
        f"Sentences: {result['sentence_count']}. The shortest of each kind are shown; --json has them all.\n"
        + "".join(_review(result))
    )


def _review(result: Record) -> Iterator[str]:
    doubtful = sorted(
        (each for each in result["sentences"] if "doubt" in each), key=lambda each: -each["doubt"]
    )
    yield section(
        "Most in doubt",
        [
            (f"{each['doubt']:.2f}", each["doubtful"], f"{each['text']}  [{each['id']}]")
            for each in doubtful[:SENTENCES_SHOWN]
        ],
    )
    for problem, title in PROBLEMS.items():
        found = [sentence for sentence in result["sentences"] if problem in sentence["problems"]]
        shortest = sorted(found, key=lambda sentence: sentence["length"])[:SENTENCES_SHOWN]
        yield section(f"{title}: {len(found)}", [(f"{each['text']}  [{each['id']}]",) for each in shortest])
    for kind, suspects in result["suspects"].items():
        counts = [
            (each["form"], f"{each['failed']} of {each['seen']}") for each in suspects[:SENTENCES_SHOWN]
        ]
        yield section(f"{kind.capitalize()} that go with failed parses", counts)
    if "las" not in result:
        return
    yield f"\nLAS {result['las']}. The oracle's is {result['oracle_las']}.\n"
    budget = [
        (STAGES[stage], str(each["errors"]), str(each["las"])) for stage, each in result["budget"].items()
    ]
    yield section("Error budget", [("Stage", "Errors", "LAS points"), *budget])
    rows: list[tuple[str, ...]] = []
    for pattern in result["patterns"][:PATTERNS_SHOWN]:
        rows.append((str(pattern["count"]), f"{pattern['pattern']} ({STAGES[pattern['stage']]})"))
        rows += [
            ("", f"  {each['wanted']}, not {each['found']}: {each['text']}") for each in pattern["examples"]
        ]
    yield section("Commonest errors", rows)
    tests = [
        (str(test["fired"]), str(test["helped"]), str(test["hurt"]), named(test)) for test in result["tests"]
    ]
    yield section("Tests", [("Fired", "Helped", "Hurt", ""), *tests])


def difference(result: Record) -> str:
    kinds, parts = ("fixed", "broken", "changed", "slower"), []
    for kind in kinds:
        rows: list[tuple[str, ...]] = []
        for entry in result[kind]:
            rows.append((entry["text"] + (f"  [{entry['id']}]" if entry["id"] else ""),))
            details = ("steps",) if kind == "slower" else ("was", "now")
            rows += [(f"  {name}: {', '.join(map(str, entry[name]))}",) for name in details if entry[name]]
        parts.append(section(kind.capitalize(), rows))
    counts = ", ".join(f"{kind} {len(result[kind])}" for kind in kinds)
    las = " LAS {} -> {}.".format(*result["las"]) if "las" in result else ""
    compared = f"Compared {result['sentence_count']} sentences and {result.get('example_count', 0)} examples"
    return f"{''.join(parts)}\n{compared}: {counts}.{las}\n".lstrip("\n")


def suggestions(result: Record) -> str:
    """All but the rules is a comment, so that any stretch of it can be pasted."""
    offers = result.get("offers", [])
    lines = [line for number, offer in enumerate(offers, 1) for line in _offer(number, offer)]
    if result["rules"] and not offers:
        lines.append(grouped(result["rules"]))
    if "note" in result or not offers:
        lines.append(
            "# " + result.get("note", f"Tried {result['tried']} candidates and kept {len(result['rules'])}.")
        )
    lines += [f"# {LAS_TITLES[part]}: {old} -> {new}" for part, (old, new) in result["las"].items()]
    if offers and result["rules"] and not result["files"]:
        lines.append("# --apply writes the recommended offer into the project.")
    return "\n".join([*lines, *(f"# Wrote {file}" for file in result["files"]), ""])


def _offer(number: int, offer: Record) -> Iterator[str]:
    standing = "recommended" if offer["recommended"] else "safe" if offer["safe"] else "not safe"
    yield f"# Offer {number}: {offer['kind']}, {standing}"
    yield offer["text"]
    if offer["side_effects"]:
        yield f"# In this sentence it also gives {', '.join(offer['side_effects'])}."
    count = len(offer["changed"])
    amount = f"{'' if offer['changed_is_complete'] else 'at least '}{count}" if count else "no"
    yield f"# It changes {amount} other sentence{'s' * (count > 1)}{':' if count else '.'}"
    for each in offer["changed"][:SENTENCES_SHOWN]:
        yield f"#   {each['verdict']}: {' '.join(each['text'].split())}  [{each['source']}]"
        if each["now"]:
            yield f"#     {', '.join(each['was'])} -> {', '.join(each['now'])}"
    yield ""
