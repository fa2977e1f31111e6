"""The results of `explain` as text, and the helpers that the other reports share."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, zip_longest
from textwrap import shorten
from typing import Any

from rhparse.formats.network import columns, signed

# Any part of a command's result.
Record = Mapping[str, Any]


def place(record: Record) -> str:
    return f"{record['file']}:{record['line']}"


def named(record: Record) -> str:
    extended = "".join(f", extended at {place(extension)}" for extension in record.get("extended", ()))
    return f"{record['name']} ({place(record)}{extended})"


def section(title: str, rows: Sequence[Sequence[str]]) -> str:
    return f"\n{title}\n{columns(rows)}" if rows else ""


def explanation(result: Record) -> str:
    return "\n".join("".join(_sentence(sentence)) for sentence in result["sentences"])


def _sentence(sentence: Record) -> Iterator[str]:
    yield f"# {sentence['text']}\n"
    yield f"# status = {sentence['status']}, score = {sentence['score']}, ties = {sentence['ties']}\n"
    yield from (f"# pinned at {place(pin)}\n" for pin in sentence["pins"])
    yield from _verdicts(sentence["wants"])
    yield section("Readings (* marks the one used)", list(_readings(sentence["tokens"])))
    chunks = [
        (
            "" if chunk["best"] else f"or ({chunk['score']})",
            chunk["chunk"],
            named(chunk["rule"]) if chunk["rule"] else "",
        )
        for chunk in sentence["chunks"]
    ]
    yield section("Chunks", chunks)
    yield section(
        "Locator", list(_locator(sentence["locator"], [token["text"] for token in sentence["tokens"]]))
    )
    yield section("Arcs", [("", "TPS", "PS", "CRS", "", "Tests"), *_arcs(sentence["arcs"])])
    yield section(
        "Dependencies",
        [
            (dependency, f"set by the revision {named(token['revision'])}" if token["revision"] else "")
            for dependency, token in zip(sentence["dependencies"], sentence["tokens"], strict=True)
        ],
    )
    if failure := sentence["failure"]:
        found = " or ".join(failure["found"]) or "the end of the sentence"
        title = f"No full parse. The parser read {failure['reached']} words, then met {found}. It expected:"
        yield section(
            title, [(f"in {state}", ", ".join(labels)) for state, labels in failure["expected"].items()]
        )
    if comparison := sentence["comparison"]:
        title = "The best parse beside " + ("the wanted one" if sentence["wants"] else "the next best")
        sides = (list(_side(name, comparison[name])) for name in ("best", "rival"))
        yield section(
            f"{title}, where they differ",
            [(left, "|", right) for left, right in zip_longest(*sides, fillvalue="")],
        )
    others = [(want["want"], named(rule)) for want in sentence["wants"] for rule in want["rules"][1:]]
    yield section("Other rules that bear on it", others)


def _verdicts(wants: list[Record]) -> Iterator[str]:
    for want in wants:
        yield f"\n{want['want']}: {want['description']}\n"
        yield from (f"  {reason}\n" for reason in filter(None, [want["reason"]]))
        yield from (f"  Look at {named(rule)}\n" for rule in want["rules"][:1])
    for repair in dict.fromkeys(filter(None, (want["repair"] for want in wants))):
        yield "\nTo mend it, paste this into a project. `rhparse train suggest` finds more general rules.\n"
        yield f"\n{repair}\n"


def _readings(tokens: list[Record]) -> Iterator[tuple[str, ...]]:
    for number, token in enumerate(tokens, 1):
        for index, reading in enumerate(token["readings"]):
            lists = [f"{name}({' '.join(words)})" for name, words in reading["lists"].items()]
            word = (str(number), token["text"]) if index == 0 else ("", "")
            yield (
                *word,
                reading["tag"] + "*" * reading["used"],
                reading["lemma"],
                " ".join(reading["features"] + lists),
            )
        yield from (("", "", "", "", f"changed by {named(rule)}") for rule in token["rules"])


def _locator(locator: Record, words: list[str]) -> Iterator[tuple[str, ...]]:
    for name, positions in locator["facts"].items():
        runs = _runs([n in positions for n in range(1, len(words) + 1)])
        yield f"here.{name}", ", ".join(f"words {span}" for holds, span in runs if holds) or "nowhere"
    for name, targets in locator["landmarks"].items():
        if any(targets):
            yield (
                name,
                ", ".join(f"{words[target - 1]} for {span}" for target, span in _runs(targets) if target),
            )


def _runs(values: list[int]) -> Iterator[tuple[int, str]]:
    for value, group in groupby(enumerate(values, 1), key=lambda pair: pair[1]):
        first, *rest = (number for number, _ in group)
        yield value, f"{first}-{rest[-1]}" if rest else str(first)


def _tests(arc: Record) -> list[str]:
    return [f"{signed(test['score'])} {named(test)}" for test in arc["tests"]] + ["-1 off-best chunk"] * arc[
        "off_best"
    ]


def _arcs(arcs: list[Record]) -> Iterator[tuple[str, ...]]:
    for arc in arcs:
        first, *rest = _tests(arc) or [""]
        label = f"{'  ' * arc['depth']}{arc['category']} {arc['function']}"
        yield label, signed(arc["tps"]), signed(arc["ps"]), signed(arc["crs"]), _short(arc["text"]), first
        yield from (("", "", "", "", "", test) for test in rest)


def _side(name: str, parse: Record) -> Iterator[str]:
    yield f"{name}: score {parse['score']}, distance {parse['distance']}"
    for arc in parse["arcs"]:
        role = f"as {arc['function']} of '{arc['parent_head']}'"
        yield f"{signed(arc['crs']):>2} {arc['category']} '{_short(arc['text'])}' {role}"
        yield from (f"     {test}" for test in _tests(arc))
    yield from parse["dependencies"]


def _short(text: str) -> str:
    return shorten(text, 32, placeholder=" ...") if " " in text else text[:32]
